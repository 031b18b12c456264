; The firmware of the ROM form. A small copy of the boot disk lies in the ROM below this code, which
; loads the stage from there. harness/disk/image.c puts the two together.

%define ROM_START (0x10000 - ROM_FORM_FIRMWARE)
%define FIRST_IGNORED VECTOR_IRQ0   ; the first instructions have set those before it

; fatal WORDS: ends the run, with the record's value in DX.
%macro fatal 1+
    mov si, cs
    mov ds, si
    mov si, %%words
    jmp fatal_write
%%words: db %1, 0
%endmacro

%include "firmware/post.inc"
%include "firmware/single_pic.inc"
%include "firmware/rom_entry.inc"
%include "firmware/rom_board.inc"
%include "firmware/rom_load.inc"
%include "firmware/rom_fatal.inc"

; What the host program and the stage find at fixed places.
    times FIRMWARE_BYTE_PORT - ($ - $$) db 0xFF
fatal_byte_port:
    dw 0
uart_divisor:
    dw 0
    jmp strict near fatal_from_stage
    times FIRMWARE_UD_HANDLER - ($ - $$) db 0xFF
    jmp strict near look_at_ud

    rom_tail MODEL_AT
