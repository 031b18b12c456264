; Turns a need that the machine does not meet into a skip.

%include "lib/base/public.inc"

KEY_SIZE            equ 7           ; of " needs=", which is stored in place because most records of a bare core have it

for_c needs_check, needs_refuse

; Checks needs against `have`.
; In: XAX points at a set of NEED_ bits. Out: if one is not met, `outcome` is a skip and the notes name
; it. Clobbers: XAX.
proc needs_check, xdx
    mov xdx, have
    call needs_compare
endproc

; The same, for a need that turns out to be missing only on trying.
; In: XAX points at the need. Out: `outcome` is a skip. Clobbers: XAX.
proc needs_refuse, xdx
    mov xdx, no_needs
    call needs_compare
endproc

proc needs_compare, xbx, xcx, xsi
    mov xsi, xax
    mov xbx, xdx
    mov xcx, NEEDS_SIZE
.byte:
    mov al, [xbx]
    not al
    and al, [xsi]
    jnz .missing
    inc xsi
    inc xbx
    loop .byte
    jmp .done
.missing:
    sub xbx, xdx
    mov cl, 4 + POINTER_SIZE / 4    ; eight pointers for each byte
    shl xbx, cl
.bit:
    add xbx, POINTER_SIZE
    shr al, 1
    jnc .bit
    mov byte [outcome], OUTCOME_SKIP
    mov word [notes], ' n'
    mov word [notes + 2], 'ee'
    mov word [notes + 4], 'ds'
    mov byte [notes + 6], '='
    mov word [notes_length], KEY_SIZE
    mov xsi, [need_names + xbx - POINTER_SIZE]
    call note_inline
endproc

%macro need 3
    [section .rodata.names progbits alloc noexec nowrite align=1]
%%name: db %2, 0
    [section .rodata]
    pointer %%name
%endmacro

[section .rodata]
no_needs: times NEEDS_SIZE db 0
need_names:
%include "lib/base/needs.inc"
__?SECT?__
