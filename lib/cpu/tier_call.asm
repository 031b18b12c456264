; The stage's side of the 386 tier: loading it, calling it, and the code that it runs in V86 mode.

extern tier_entry

; tier FUNCTION: calls a C function with the argument in AX.
%macro tier 1
    extern %1
    [section .rodata]
%%function: dd %1
    __?SECT?__
    push si
    mov si, %%function
    call tier_call
    pop si
%endmacro

; Grants NEED_RAM if the tier could be loaded. Its sectors follow the stage's.
proc tier_load, bx, cx, dx, si, es
    has NEED_386
    jz .done
    cmp word [BDA_MEMORY_KIB], TIER_RAM_KIB
    jb .done
    mov ax, TIER_BASE >> 4
    mov es, ax
    call .try
    je .sound
    mov byte [disk_single], 1
    call .try
    je .sound
    text si, "pcquirks: the 386 part of PCQUIRKS.SYS is unreadable or damaged"
    jmp stage_fail
.try:
    mov ax, [BOOT_HOME + BOOT_STAGE_LBA]
    add ax, [BOOT_HOME + BOOT_STAGE_SECTORS]
    mov cx, [STAGE_BASE + STAGE_TIER_SECTORS]
    xor bx, bx
    call disk_read
    xchg cl, ch
    xor si, si
    call payload_sum
    cmp dx, [STAGE_BASE + STAGE_TIER_SUM]
    jne .summed
    cmp bx, [STAGE_BASE + STAGE_TIER_SUM + 2]
.summed:
    ret
.sound:
    grant NEED_RAM
endproc

; These are steps of the start-up.
tier_open:
    has NEED_CR0
    jz .done
    has NEED_RAM
    jz .done
    cli                             ; it has no IDT yet
    tier tier_start
    sti
    tier tier_rehearse
.done:
    ret

cpu_read_features:
    cmp byte [cpu_has_id_flag], 0
    je .done
    has NEED_PROTECTED
    jz .done
    tier tier_read_features
    mov [cpu_family], al
    xor al, al
    jmp cr4_set_osfxsr
.done:
    ret

tier_find_chipset:
    mov al, [pci_mechanisms]
    test al, al
    jz .done
    has NEED_PROTECTED
    jz .done
    tier tier_open_chipset
.done:
    ret

tier_find_apic:
    has NEED_CPUID
    jz .done
    tier tier_open_apic
.done:
    ret

cpu 386
; Calls the function whose address is at SI with the argument in AX, and returns its result in AX.
tier_call:
    pushf
    cli
    pushad
    mov bp, sp
    mov cx, [bp + PUSHAD_SIZE]
    mov byte [tier_dropped], 0
    movzx edx, ax
    mov ebx, [si]
    movzx esp, sp
    lgdt [gdt_pointer]
    mov eax, cr0
    or al, CR0_PE
    mov cr0, eax
    jmp dword SEL_CODE32:tier_entry

global tier_return
tier_return:
    call protected_leave
    cmp byte [tier_dropped], 0
    jne guard_drop
    mov bp, sp
    mov [bp + PUSHAD_EAX], dx
    popad
    popf
    ret
PUSHAD_EAX          equ 28
PUSHAD_SIZE         equ 32

; (function, word)
step_call_c:
    has NEED_PROTECTED
    jz .absent
    mov ax, [si + 4]
    call tier_call
.absent:
    add si, 6
    ret

global v86_start, v86_resume
; The monitor enters here with the list in AX.
v86_start:
    call engine_run
    int VECTOR_V86_EXIT
v86_resume equ step_resume

; The SMM entry point jumps here. It puts the firmware's own first bytes back and goes on there,
; so that the firmware ends the SMI as its chipset wants.
global smm_handler
smm_handler:
    load_data_segments 0
    mov esp, SMM_STACK_TOP
    cld
    mov byte [smm_entered], 1
    cmp byte [smm_action], SMM_TEST_WRAP
    jne .fpu
    call a20_wraps
    mov [smm_wrapped], al
.fpu:
    cmp byte [smm_action], SMM_SAVE_FPU
    jne .chain
    fnsave [image]
    frstor [image]
.chain:
    push SMM_ENTRY_SEGMENT
    pop es
    mov si, smm_original
    mov di, SMM_ENTRY_OFFSET
    mov cx, SMM_PATCH_SIZE
    rep movsb
    jmp SMM_ENTRY_SEGMENT:SMM_ENTRY_OFFSET
cpu BASE_CPU
