; The second test for a 386, for both the stage and the ROM form's firmware. The usual one is whether IOPL can be set in
; real mode, which some cores get wrong.

TABLE_POINTER_SIZE  equ 6

; ZF if the CPU has 32-bit operands. It may take #UD on a core that has less than a 286. A real 286 stores FFh as the last
; byte of SGDT, and so never meets the prefix. Changes AX.
%macro test_wide_push 0
    cpu 386
    push bp
    sub sp, TABLE_POINTER_SIZE
    mov bp, sp
    sgdt [bp]
    cmp byte [bp + TABLE_POINTER_SIZE - 1], 0xFF
    je short %%measure
    push eax
%%measure:
    lea ax, [bp - 4]
    cmp ax, sp
    lea sp, [bp + TABLE_POINTER_SIZE]
    pop bp
    cpu BASE_CPU
%endmacro
