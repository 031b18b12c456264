; Ends a run that cannot go on, and says why on the serial port and the screen. The disk is left alone: what writes
; to it may be what has failed.

%include "boot/public.inc"

ROW_FATAL           equ ROW_WHERE - 1

var fatal_message, 2

%define fatal_byte_port uart_byte_port
%macro fatal_uart 0
    mov dx, [cs:uart_base]
%endmacro
%include "lib/base/fatal.inc"

; The macro `fatal` jumps here.
; In: SI = the record's words and then a message for the screen, DX = the record's value. Out: it does not return.
; Clobbers: everything.
fatal_stop:
    cli
    cmp word [fatal_message], 0
    jne halt                        ; this very report has failed
    mov [fatal_message], si
    in_rom_form
    jne .on_disk
    jmp ROM_SEGMENT:FIRMWARE_START + FIRMWARE_FATAL
.on_disk:
    cmp word [globs_end], 0
    jne .write
    mov byte [serial_port], 1       ; the settings have not been read, so their defaults hold
    mov byte [uart_rate], UART_USUAL_RATE
.write:
    cmp word [uart_address], 0
    jne fatal_write
    call serial_open
    jmp fatal_write

fatal_sent:
    mov di, screen_text
    mov si, FATAL_LINE + 2
    call append
    sub di, RECORD_TAIL
    mov ax, INK_NORMAL << 8 | ROW_FATAL
    call screen_show
    mov di, screen_text
    append_text "pcquirks: "
    mov si, [fatal_message]
    call skip_string
    call append
    mov ax, INK_BRIGHT << 8 | ROW_WHERE
    call screen_show
    mov sp, EARLY_STACK_TOP
    jmp bios_idle

halt:
    hlt
    jmp halt

; Writes a progress code, in the ROM form. On a real board port 80h is the BIOS's, or a DMA page register.
; In: AL = the code. Out: nothing. Clobbers: nothing.
progress_write:
    in_rom_form
    jne .done
    out PROGRESS_PORT, al
.done:
    ret
