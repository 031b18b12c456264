; The NMI logic of the PC and XT, where the 8087's interrupt shares a line with parity errors.
; Without NEED_NMI_MASK these routines touch nothing.

%include "lib/chips/public.inc"

; For the running case.
nmi_expect:
    mov byte [nmi_expected], 1
nmi_open:
    mov al, XT_NMI_ENABLE
    jmp nmi_set_mask
nmi_close:
    xor al, al
nmi_set_mask:
    has NEED_NMI_MASK
    jz .done
    out XT_NMI_MASK, al
.done:
    ret

; The parity sources that are active, in AL and ZF.
nmi_parity_sources:
    xor al, al
    has NEED_NMI_MASK
    jz .done
    in al, XT_PORT_C
.done:
    and al, XT_PARITY_SOURCES
    ret
