; Tells the CPU's generation. Each test uses only instructions that the ones before proved safe.

%include "lib/cpu/public.inc"
%include "lib/cpu/wide_push.inc"

CLASS_8086          equ 0
CLASS_V20           equ 1
CLASS_386           equ 4
CLASS_486           equ 5
FLAGS_HIGH_FOUR     equ 0xF000
FLAGS_IOPL_NT       equ 0x7000
FLAGS_ALWAYS_SET    equ 0x02
MSR_IBM_OPERATION   equ 0x1000
MSRS_ABSENT         equ 1

var cpu_msrs, 1                     ; 0 if not asked
var cpu_class, 1
var cpu_is_cyrix, 1
var cpu_drops_iopl, 1               ; a 386 or later, in which it cannot be set
var cpu_has_id_flag, 1
var cpu_family, 1                   ; by CPUID, or 0

; Loads FLAGS with interrupts off, and reads it back.
; In: AX = the value. Out: AX. Clobbers: nothing.
flags_readback:
    pushf
    and ax, ~FLAGS_INTERRUPTS
    push ax
    popf
    pushf
    pop ax
    popf
    ret

; Shifts 1 left by CL = 32. An 80186 takes the count modulo 32.
; In: nothing. Out: AX. Clobbers: nothing.
proc shift_by_32, cx
    mov ax, 1
    mov cl, 32
    shl ax, cl
endproc

; Tests whether ZF outlives a MUL with a product that is not zero, as on a V20 or V30.
; In: nothing. Out: AL = 1 if so. Clobbers: AH.
mul_keeps_zf:
    xor al, al
    mov al, 0x40
    mul al
    mov al, 0
    jnz .done
    inc ax
.done:
    ret

; Divides 5 by 2. A Cyrix leaves the flags as they were.
; In: nothing. Out: AL = the low flags. Clobbers: AH.
proc flags_after_divide, bx
    xor ax, ax
    sahf
    mov ax, 5
    mov bl, 2
    div bl
    lahf
    mov al, ah
endproc

cpu 386
; Tests whether a bit of EFLAGS can be changed.
; In: AL = its number, on a 386 or later. Out: AL = 1 if so. Clobbers: EAX.
proc eflags_toggles, ecx, edx
    pushfd
    cli
    movzx ecx, al
    pushfd
    pop edx
    btc edx, ecx
    push edx
    popfd
    pushfd
    pop eax
    xor eax, edx
    bt eax, ecx
    setnc al
    popfd
endproc
cpu BASE_CPU

; Tells the CPU's class, and grants its needs.
; In: nothing. Out: cpu_class, cpu_has_id_flag, cpu_is_cyrix and cpu_drops_iopl. Clobbers: EAX.
cpu_identify:
    xor ax, ax
    call flags_readback
    not ax
    test ax, FLAGS_HIGH_FOUR
    jnz .from_286
    mov byte [cpu_class], CLASS_186
    call shift_by_32
    test ax, ax
    jnz .done
    call mul_keeps_zf
    mov [cpu_class], al
    ret
.from_286:
    grant NEED_286
    mov byte [cpu_class], CLASS_286
    mov ax, FLAGS_IOPL_NT
    call flags_readback
    test ax, FLAGS_IOPL_NT
    jnz .from_386
    test_wide_push
    jne .done
    inc byte [cpu_drops_iopl]
.from_386:
    grant NEED_386
    inc byte [cpu_class]
    mov al, EFLAGS_AC_BIT
    call eflags_toggles
    test al, al
    jz .done
    grant NEED_486
    inc byte [cpu_class]
    mov al, EFLAGS_ID_BIT
    call eflags_toggles
    test al, al
    jz .no_cpuid
    mov byte [cpu_has_id_flag], 1
    ret
.no_cpuid:
    call flags_after_divide
    cmp al, FLAGS_ALWAYS_SET
    jne .done
    mov byte [cpu_is_cyrix], 1
.done:
    ret

; Tries RDMSR. Of the 486s that have no CPUID and are no Cyrix, only IBM's SLC and BL have MSRs.
; In: nothing. Out: cpu_msrs. Clobbers: EAX, the top halves of ECX and EDX.
cpu_find_msrs:
    has NEED_486
    jz .done
    mov al, [cpu_has_id_flag]
    or al, [cpu_is_cyrix]
    jnz .done
    guard .read
    mov al, MSRS_PRESENT
    sbb al, 0
    mov [cpu_msrs], al
.done:
    ret
.read:
    cpu 586
    mov ecx, MSR_IBM_OPERATION
    rdmsr
    cpu BASE_CPU
    ret
