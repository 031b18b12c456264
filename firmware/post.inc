; What all of our firmware has in common: a cold start, and the few BIOS services
; that the suite calls. It has no video and no keyboard.
;
; The file that includes this one first sets ROM_START, and FIRST_IGNORED, the first vector that is left for this
; one to set. It also defines:
;   first_instructions   where the reset vector leads
;   start_board          sets up the PICs and whatever else its board needs; DS is 0
;   boot_system          loads the suite and enters it
;   floppy_service       INT 13h
;   diskette_table       what INT 1Eh points at
; It ends with the macro rom_tail.

%define WIDTH 16
%include "lib/base/asm.inc"
%include "lib/bios/bios_data.inc"
%include "lib/chips/ports.inc"

RESET_ENTRY         equ 0xFFF0
VECTORS             equ 256
BDA_WORDS           equ 128
FIRST_RAM           equ 0x1000      ; bytes that are taken for granted
MEMORY_STEP_KIB     equ FIRST_RAM / 1024
SPARE_WORD          equ 0x0500      ; just behind the BIOS data area
MEMORY_MAX_KIB      equ 640
COM1                equ 0x3F8
EQUIPMENT_BASE      equ 0x0221      ; one floppy, one serial port, 80 columns of colour
PIT_SQUARE_WAVE0    equ 0x36
NOT_SUPPORTED       equ 0x86

org ROM_START

; set_vector NUMBER, HANDLER: for a vector whose segment is ours already.
%macro set_vector 2
    mov word [(%1) * 4], %2
%endmacro

; progress CODE: changes AL.
%macro progress 1
    mov al, %1
    out PROGRESS_PORT, al
%endmacro

; rom_tail MODEL: the reset vector, the date and the model byte, in the ROM's last 16 bytes.
%macro rom_tail 1
    times RESET_ENTRY - ROM_START - ($ - $$) db 0xFF
    jmp ROM_SEGMENT:first_instructions
    db "01/01/26", 0
    db %1, 0
%endmacro

; Sets up the machine and boots it. It does not return.
; In: BX = the warm-boot flag to leave in the BIOS data area.
cold_start:
    cli
    cld
    xor ax, ax
    mov ds, ax
    mov es, ax
    mov ss, ax
    mov sp, FIRST_RAM
    progress PROGRESS_MEMORY
    call fill_low_memory
    call size_memory
    progress PROGRESS_BOARD
    call start_board
    outb PIT_CONTROL, PIT_SQUARE_WAVE0
    outb PIT_COUNTER0, 0
    outb PIT_COUNTER0, 0
    sti
    jmp boot_system

; Fills in the vectors and the BIOS data area.
; In: BX = the warm-boot flag. Out: nothing. Clobbers: AX, CX, DI.
fill_low_memory:
    mov di, 4 * FIRST_IGNORED
    mov cx, VECTORS - FIRST_IGNORED
.vector:
    mov ax, ignore
    stosw
    mov ax, cs
    stosw
    loop .vector
    xor ax, ax
    mov cx, BDA_WORDS
    rep stosw
    mov [BDA_RESET_FLAG], bx
    set_vector VECTOR_IRQ0, tick
    set_vector INT_EQUIPMENT, equipment
    set_vector INT_DISK, floppy_service
    set_vector INT_SYSTEM, unsupported
    set_vector INT_CLOCK, unsupported
    set_vector INT_DISKETTE_TABLE, diskette_table
    mov word [BDA_SERIAL_PORTS], COM1
    mov word [BDA_EQUIPMENT], EQUIPMENT_BASE
    ret

; Counts the RAM, and leaves it as it was. A core may decode too few address bits, so RAM also ends where it repeats.
; In: nothing. Out: BDA_MEMORY_KIB. Clobbers: AX, BX, CL.
proc size_memory, es
    mov bx, MEMORY_STEP_KIB
.block:
    mov ax, bx
    mov cl, 6                       ; KiB to paragraphs
    shl ax, cl
    mov es, ax
    push word [es:SPARE_WORD]
    mov [es:SPARE_WORD], ax
    not word [SPARE_WORD]
    cmp [es:SPARE_WORD], ax
    not word [SPARE_WORD]
    pop word [es:SPARE_WORD]
    jne .sized
    add bx, MEMORY_STEP_KIB
    cmp bx, MEMORY_MAX_KIB
    jb .block
.sized:
    mov [BDA_MEMORY_KIB], bx
endproc

; IRQ0
tick:
    pushes ax, ds
    xor ax, ax
    mov ds, ax
    add word [BDA_TICKS], 1
    adc [BDA_TICKS + 2], ax
    outb PIC1_COMMAND, PIC_END_OF_INTERRUPT
    pops ax, ds
ignore:
    iret

; INT 11h
equipment:
    push ds
    xor ax, ax
    mov ds, ax
    mov ax, [BDA_EQUIPMENT]
    pop ds
    iret

; Any other service.
unsupported:
    mov ah, NOT_SUPPORTED
    stc
; Returns from an interrupt with this CF, and the caller's other flags.
return_carry:
    push bp
    mov bp, sp
    rcr byte [bp + 6], 1            ; the old CF drops out, and ours comes round to its place
    rol byte [bp + 6], 1
    pop bp
    iret
