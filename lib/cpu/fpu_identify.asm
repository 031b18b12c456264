; Finds out whether there is an FPU, and which. No instruction here waits: on a PC or XT with an
; empty socket, WAIT never returns.

%include "lib/cpu/public.inc"

KIND_8087           equ 0
KIND_287            equ 1
KIND_387            equ 2
KIND_487            equ 3
KIND_ON_CHIP        equ 4
SITE_UNKNOWN        equ 0
SITE_SEPARATE       equ 1
SITE_CHIP           equ 2
BY_CLASS            equ 1
BY_ID_FLAG          equ 2
BY_DIR0             equ 3
BY_MSR              equ 4
BY_NATIVE_ERROR     equ 5
NATIVE_ERROR_TICKS  equ 3
FAMILY_486          equ 4
; A Cyrix answers these two ports itself, and its register DIR0 names the part.
CYRIX_INDEX         equ 0x22
CYRIX_DATA          equ 0x23
CYRIX_CCR3          equ 0xC3
CCR3_SPARE_BIT      equ 0x80
CYRIX_DIR0          equ 0xFE
DIR0_FIRST_DX       equ 0x1A        ; below it, the SLC, DLC, SRx, DRx and S have no FPU
DIR0_LAST_DX        equ 0x81
FCW_DETECT_MASK     equ 0x1F3F      ; the bits that every FPU sets alike after FNINIT
FCW_DETECT_VALUE    equ 0x033F
FCW_8087_INTERRUPTS_OFF equ 0x0080
FSW_C3              equ 0x4000

var fpu_kind, 1
var fpu_site, 1
var fpu_site_evidence, 1
var boot_fcw, 2                     ; before our first FNINIT: did it outlive a reboot?

[section .rodata]
infinity: dd 0x7F800000
__?SECT?__

; Looks for an FPU, and grants the needs of its kind, or NEED_NOFPU.
; In: nothing. Out: fpu_kind and boot_fcw. Clobbers: AX, `sample`.
fpu_identify:
    call fpu_acknowledge
    guard .first_instruction
    jnc .decoded
    cmp byte [drop_vector], VECTOR_UD ; a core that has no FPU may not decode its instructions either
    jne guard_drop
    jmp .done
.first_instruction:
    paced fnstcw [boot_fcw]
    ret
.decoded:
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
    call cr0_baseline
    jmp fpu_clear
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
    cmp byte [board_has_nmi_mask], 0
    je .done
    grant NEED_NMI_MASK
    jmp nmi_close
.from_287:
    grant NEED_287
    inc byte [fpu_kind]
    paced fninit
    paced fld dword [infinity]
    paced fld st0
    paced fchs
    paced fcompp
    call fpu_read_status
    test word [status_word], FSW_C3
    jnz .done
    grant NEED_387
    inc byte [fpu_kind]
.done:
    ret

; Grants NEED_ON_CHIP. A CPU of the 486 class need not have its FPU on the chip: Cyrix's and IBM's take a
; 387, which has BUSY# and ERROR# where a 486 has FERR#. Until it is known, the guards are those of a 387.
; In: nothing. Out: fpu_site and fpu_site_evidence. Clobbers: AX.
proc fpu_find_site, dx
    call cpu_find_msrs
    has NEED_FPU
    jz .done
    call fpu_weigh_site
    cmp dl, SITE_CHIP
    jne .found
    grant NEED_ON_CHIP
    call fpu_clear
    has NEED_387
    jz .found
    mov byte [fpu_kind], KIND_487
    cmp byte [cpu_family], FAMILY_486
    jbe .found
    mov byte [fpu_kind], KIND_ON_CHIP
.found:
    mov [fpu_site], dl
    mov [fpu_site_evidence], dh
endproc

; The site in DL, and the evidence in DH.
fpu_weigh_site:
    mov dx, BY_CLASS << 8 | SITE_SEPARATE
    has NEED_486
    jz .done
    mov dx, BY_ID_FLAG << 8 | SITE_CHIP
    cmp byte [cpu_has_id_flag], 0
    jne .done
    cmp byte [cpu_is_cyrix], 0
    jne .cyrix
    mov dx, BY_MSR << 8 | SITE_CHIP
    cmp byte [cpu_msrs], MSRS_PRESENT
    jne .done
    mov dl, SITE_SEPARATE
    ret
.cyrix:
    xor dx, dx
    has NEED_AT                     ; on an XT these ports are the PIC's again
    jz .done
    call cyrix_read_dir0
    jc .by_error
    mov dx, BY_DIR0 << 8 | SITE_SEPARATE
    cmp al, DIR0_FIRST_DX
    jb .done
    mov dl, SITE_CHIP
    cmp al, DIR0_LAST_DX
    jbe .done
    xor dx, dx
.by_error:
    guard fpu_native_error, NATIVE_ERROR_TICKS
    jnc .tidy
    cmp byte [drop_vector], VECTOR_MF
    jne .tidy
    mov dx, BY_NATIVE_ERROR << 8 | SITE_CHIP
.tidy:
    call cr0_baseline
    jmp fpu_clear
.done:
    ret

; DIR0 in AL, or CF if the CPU has none and the board would answer in its place. As Linux does, we
; tell by a bit of CCR3, which came with DIR0.
proc cyrix_read_dir0, bx
    pushf
    cli
    outb CYRIX_INDEX, CYRIX_CCR3
    in al, CYRIX_DATA
    mov bl, al
    xor al, CCR3_SPARE_BIT
    call .write
    outb CYRIX_INDEX, CYRIX_CCR3
    in al, CYRIX_DATA
    xor al, bl
    mov bh, al
    mov al, bl
    call .write
    mov al, NO_DEVICE
    test bh, bh
    jz .read
    outb CYRIX_INDEX, CYRIX_DIR0
    in al, CYRIX_DATA
.read:
    popf
    cmp bh, 1
    jmp .done
.write:
    mov ah, al
    outb CYRIX_INDEX, CYRIX_CCR3
    outb CYRIX_DATA, ah
    ret
endproc

; Takes #MF only if NE works. A 387 leaves the CPU waiting, with interrupts on.
fpu_native_error:
    mov al, CR0_MP | CR0_NE
    call cr0_set_fpu_bits
    paced fldcw [fpu_invalid_unmasked]
    paced fadd st0, st0
    fwait
    ret

; Grants NEED_FRSTOR, and tries it out.
; In: nothing. Out: nothing. Clobbers: AX.
fpu_try_frstor:
    has NEED_FPU
    jz .done
    grant NEED_FRSTOR
    jmp fpu_clean
.done:
    ret
