; How the ROM form ends a run that cannot go on. The stage comes here too, since nothing can overwrite this code.

TEXT_SCREEN         equ 0xB800
FATAL_CELL          equ 23 * 80
FATAL_INK           equ 0x0F
UART_LINE_CONTROL   equ COM1 + 3
UART_DIVISOR_ACCESS equ 0x80
UART_8N1            equ 0x03
UART_IDLE           equ 0x40

%macro fatal_uart 0
    mov bp, [cs:uart_divisor]
    test bp, bp
    jz %%done
    mov dx, COM1 + FATAL_LINE_STATUS
    xor cx, cx
%%drain:                            ; a new divisor would spoil what is on its way
    in al, dx
    test al, UART_IDLE
    loopz %%drain
    mov dx, UART_LINE_CONTROL
    outb dx, UART_DIVISOR_ACCESS
    mov dx, COM1
    mov ax, bp
    outb dx, al
    inc dx
    outb dx, ah
    mov dx, UART_LINE_CONTROL
    outb dx, UART_8N1
    mov dx, COM1
%%done:
%endmacro
%include "lib/base/fatal.inc"

; The record lies before SI, back to the line feed that comes first.
fatal_sent:
    progress PROGRESS_FATAL
    mov ax, TEXT_SCREEN
    mov es, ax
    mov di, 2 * FATAL_CELL
.back:
    dec si
    cmp byte [si], '@'
    jne .back
    mov ah, FATAL_INK
.show:
    lodsb
    stosw
    cmp byte [si], CR
    jne .show
    mov word [ss:REBOOT_MARK], 0    ; the next reset starts a new run
.halt:
    hlt
    jmp .halt

; With no RAM, the assembler has to make the record.
no_ram:
    cld
    mov ax, cs
    mov ds, ax
    mov si, .record
    jmp fatal_send
%define NO_RAM_TEXT "@1 fatal why=ram kib=0"
crc_of NO_RAM_TEXT
.record:
    db NO_RAM_TEXT, " *"
%rep 4
    %substr LETTER "0123456789ABCDEF" (CRC >> 12 & 15) + 1
    db LETTER
    %assign CRC CRC << 4
%endrep
    db CR, LF, 0

; The vectors below IRQ0's, until the stage takes them.
%assign VECTOR 0
%rep VECTOR_IRQ0
trap_%[VECTOR]:
    mov dl, VECTOR
    jmp short stray_trap
    %assign VECTOR VECTOR + 1
%endrep
stray_trap:
    fatal WHY_TRAP

; A CPU that runs overwritten code mostly ends in #UD, and the stage's own handler may be gone by then. A probe's
; instructions lie beyond the stage, and are passed on at once.
look_at_ud:
    pushes ax, cx, si, ds
    mov si, sp
    xor ax, ax
    mov ds, ax
    cmp [ss:si + 10], ax            ; CS
    jne .sum
    mov ah, [BOOT_HOME + BOOT_STAGE_SECTORS]
    add ah, ah
    add ax, STAGE_BASE
    cmp [ss:si + 8], ax             ; IP
    jb .sum
    cmp word [ss:si + 8], STAGE_LIMIT
    jb .pass_on
.sum:
    call sum_stage
    jnz stage_overwritten
.pass_on:
    pops ax, cx, si, ds
    jmp far [ss:STAGE_UD_HANDLER]

; The stage's words for the record are at SI, and their value is in DX. They count only if the stage is intact.
fatal_from_stage:
    mov sp, FATAL_STACK_TOP
    mov di, si
    call sum_stage
    mov si, di
    jnz stage_overwritten
    jmp fatal_write

stage_overwritten:
    mov dx, [LAST_INTACT]
    fatal WHY_OVERWRITTEN("stage")
