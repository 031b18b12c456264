; Finds out whether there is an FPU, and which. No instruction here waits: on a PC or XT with an
; empty socket, WAIT never returns.

KIND_NONE           equ 0
KIND_8087           equ 1
KIND_287            equ 2
KIND_387            equ 3
KIND_487            equ 4
KIND_ON_CHIP        equ 5
FCW_DETECT_MASK     equ 0x1F3F      ; the bits that every FPU sets alike after FNINIT
FCW_DETECT_VALUE    equ 0x033F
FCW_8087_INTERRUPTS_OFF equ 0x0080
FSW_C3              equ 0x4000

var fpu_kind, 1
var boot_fcw, 2                     ; before our first FNINIT: did it outlive a reboot?

%macro paced 1+
    %1
    call fpu_pace
%endmacro

fpu_identify:
    xor al, al
    call cr0_set_fpu_bits
    call nmi_close
    call fpu_acknowledge
    paced fnstcw [boot_fcw]
    mov word [sample], PRESET * 0x0101
    paced fninit
    paced fnstcw [sample]
    mov ax, [sample]
    and ax, FCW_DETECT_MASK
    cmp ax, FCW_DETECT_VALUE
    jne .done
    mov byte [status_word], PRESET
    call fpu_read_status
    cmp byte [status_word], 0
    jne .done
    grant NEED_FPU
    call fpu_classify
    jmp fpu_clean
.done:
    grant NEED_NOFPU
    ret

fpu_classify:
    mov byte [fpu_kind], KIND_8087
    cmp byte [cpu_class], CLASS_186 ; nothing else fits an 8086's bus
    jb .is_8087
    mov word [sample], FCW_INITIAL
    paced fldcw [sample]
    paced fndisi
    paced fnstcw [sample]
    test byte [sample], FCW_8087_INTERRUPTS_OFF
    jz .from_287
.is_8087:
    grant NEED_8087
    ret
.from_287:
    grant NEED_287
    inc byte [fpu_kind]
    paced fninit
    paced fld dword [infinity32]
    paced fld st0
    paced fchs
    paced fcompp
    call fpu_read_status
    test word [status_word], FSW_C3
    jnz .done
    grant NEED_387
    inc byte [fpu_kind]
    has NEED_486
    jz .done
    cmp byte [cpu_is_cyrix], 0      ; a 486SLC or DLC takes a 387
    jne .done
    inc byte [fpu_kind]
.done:
    ret
