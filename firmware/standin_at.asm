; The stand-in BIOS for MAME's IBM 5170 and its 386 clones. MAME cannot ship the vendors' own.
; Besides booting, it comes back from a reset by shutdown codes 05h and 0Ah, and handles IRQ13.

ROM_START           equ 0xE000
FIRST_IGNORED       equ 0

%include "firmware/post.inc"
%include "firmware/floppy.inc"

FDC_RATE            equ 0x3F7
RATE_250_KBIT       equ 2

first_instructions:
    cli
    cld
    xor ax, ax
    mov ds, ax
    outb CMOS_INDEX, CMOS_SHUTDOWN
    in al, CMOS_DATA
    mov ah, al
    outb CMOS_INDEX, CMOS_SHUTDOWN
    outb CMOS_DATA, 0
    cmp ah, SHUTDOWN_JUMP
    je .resume
    cmp ah, SHUTDOWN_EOI_JUMP
    jne .cold
    outb PIC1_COMMAND, PIC_END_OF_INTERRUPT
.resume:
    jmp far [BDA_RESUME]
.cold:
    mov bx, [BDA_RESET_FLAG]
    jmp cold_start

start_board:
    initialise_pics
    outb PIC2_MASK, 0xFF
    outb PIC1_MASK, ~(PIC1_IRQ0 | PIC1_CASCADE) & 0xFF
    set_vector VECTOR_IRQ13, fpu_error
    outb CMOS_INDEX, CMOS_CONTROL_A
    outb CMOS_DATA, CMOS_DIVIDER_RUNNING | CMOS_USUAL_RATE
    outb KBC_COMMAND, KBC_WRITE_OUTPUT_PORT
.busy:
    in al, KBC_STATUS
    test al, KBC_INPUT_FULL
    jnz .busy
    outb KBC_DATA, KBC_PORT_A20_OFF
    ; An AT has no switch for the FPU, and asks it.
    xor ax, ax
    push ax
    mov bp, sp
    fninit
    fnstcw [bp]
    pop ax
    cmp ah, 0x03
    jne .done
    or byte [BDA_EQUIPMENT], EQUIPMENT_FPU
    outb PIC2_MASK, ~PIC2_IRQ13 & 0xFF
.done:
    ret

; IRQ13, which is passed on as the NMI that an XT would have had.
fpu_error:
    push ax
    outb FPU_ACKNOWLEDGE, 0
    outb PIC2_COMMAND, PIC_END_OF_INTERRUPT
    outb PIC1_COMMAND, PIC_END_OF_INTERRUPT
    pop ax
    int VECTOR_NMI
    iret

; The floppy's DMA passes through the second controller, and a 360K disk has its own data rate.
floppy_prepare_board:
    cascade_dma
    mov dx, FDC_RATE
    outb dx, RATE_250_KBIT
    ret

    rom_tail MODEL_AT
