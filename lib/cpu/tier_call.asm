; Calls from the stage into the 386 tier.

%include "lib/cpu/public.inc"

extern tier_entry

var tier_was_run, 1

cpu 386
; Calls a function of the 386 tier. The macro `tier` calls this.
; In: SI points at its address, AX = its argument. Out: AX = its result. Clobbers: FS, GS.
tier_call:
    pushf
    cli
    pushad
    mov bp, sp
    mov cx, [bp + PUSHAD_SIZE]
    mov byte [tier_dropped], 0
    mov byte [tier_was_run], 1
    movzx edx, ax
    mov ebx, [si]
    movzx esp, sp
    lgdt [gdt_pointer]
    mov eax, cr0
    or al, CR0_PE
    mov cr0, eax
    jmp dword SEL_CODE32:tier_entry

; The tier comes back here, in 16-bit protected mode.
; In: DX = the result. Out: tier_call returns. Clobbers: nothing.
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

