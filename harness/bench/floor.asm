; The floors of the benchmark: a floppy whose boot sector makes QEMU exit at once, and, with
; WITH_serial, one that first sends as many bytes as a run does and does nothing else.

QEMU_DEBUG_EXIT equ 0xF4
COM1            equ 0x3F8
RUN_BYTES       equ 36000
FLOPPY_SIZE     equ 1440 * 1024

bits 16
%ifdef WITH_serial
    mov cx, RUN_BYTES
    mov dx, COM1
send:
    out dx, al
    loop send
%endif
    out QEMU_DEBUG_EXIT, al
    times 510 - ($ - $$) db 0
    dw 0xAA55
    times FLOPPY_SIZE - ($ - $$) db 0
