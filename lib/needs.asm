; Turns a need that the machine does not meet into a skip.

for_c needs_check, needs_refuse

; XAX points at four bytes of NEED_ bits. If one is not met, the case's outcome becomes a skip
; that names it.
proc needs_check, xdx
    mov xdx, have
    call needs_compare
endproc

; The same, for a need that turns out to be missing only on trying.
proc needs_refuse, xdx
    text xdx, 0, 0, 0
    call needs_compare
endproc

%macro refuse 1
    [section .rodata]
%%need: dd %1
    __?SECT?__
    mov xax, %%need
    call needs_refuse
%endmacro

proc needs_compare, xbx, xcx, xsi
    mov xsi, xax
    mov xbx, xdx
    xor cl, cl
.byte:
    mov al, [xbx]
    not al
    and al, [xsi]
    jnz .bit
    inc xsi
    inc xbx
    add cl, 8
    cmp cl, 32
    jb .byte
    jmp .done
.next_bit:
    inc cl
.bit:
    shr al, 1
    jnc .next_bit
    mov byte [outcome], OUTCOME_SKIP
    call notes_clear
    note " needs="
    mov al, cl
    choose "ring0", 0, "286", 0, "386", 0, "486", 0, "cpuid", 0, "fpu", 0, "nofpu", 0, \
        "8087", 0, "287", 0, "387", 0, "mmx", 0, "fxsr", 0, "sse", 0, "sse2", 0, "xt", 0, \
        "at", 0, "irq0", 0, "kbc", 0, "port92", 0, "pci", 0, "ram", 0, "chipset", 0, \
        "apic", 0, "smp", 0, "smram", 0, "a20", 0, "ldt", 0, \
        "extra set=extra=on in=PCQUIRKS.CFG", 0, "journal", 0, "32bit", 0, "whole"
endproc
