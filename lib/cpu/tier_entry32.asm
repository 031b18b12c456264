; The 32-bit copy of the library and of the case bodies, with the 386 tier's entry and traps.

%define WIDTH 32
%include "lib/base/asm.inc"
%include "lib/base/bios_data.inc"
%include "lib/cpu/descriptors.inc"

section .text
%include "lib/common.asm"
%include "tests/all.asm"

extern tier_return, v86_resume, v86_enter, idt32
global tier_entry, tier_leave, trap_stubs, v86_exit_stub, v86_cr0_stub

%macro load_flat 1-*
    mov ax, SEL_DATA32
    %rep %0
        mov %1, ax
        %rotate 1
    %endrep
%endmacro

; From the stage, with a function in EBX, its argument in EDX and the caller's flags in CX.
tier_entry:
    load_flat ds, es, ss, fs, gs
    mov [tier_sp], esp
    lidt [idt32_pointer]
    mov eax, edx
    test cx, FLAGS_INTERRUPTS
    jz .call
    sti
.call:
    call ebx
    mov edx, eax
v86_exit_stub:
; From any depth.
tier_leave:
    cli
    load_flat ds, es
    mov esp, [tier_sp]
    mov eax, cr0
    and eax, ~CR0_PAGING
    mov cr0, eax
    jmp SEL_CODE16:tier_return

v86_cr0_stub:
    push eax
    load_flat ds
    pop eax
    call cr0_set_fpu_bits
    iretd

; A table of the stubs' addresses, by vector.
[section .rodata]
idt32_pointer:
    dw VECTOR_COUNT * DESCRIPTOR_SIZE - 1
    dd idt32
trap_stubs:
__?SECT?__

LAST_EXCEPTION equ 0x13
%assign VECTOR 0
%rep VECTOR_COUNT
    %if VECTOR <= LAST_EXCEPTION || VECTOR == VECTOR_IRQ13 || VECTOR == VECTOR_IRQ15
        stub_%[VECTOR]:
        %if VECTOR >= 0x0A && VECTOR <= 0x0E || VECTOR == 0x11
            mov [esp], eax          ; over the error code
        %else
            push eax
        %endif
        mov al, VECTOR
        jmp trap_entry
    %else
        stub_%[VECTOR] equ 0
    %endif
    [section .rodata]
    dd stub_%[VECTOR]
    __?SECT?__
    %assign VECTOR VECTOR + 1
%endrep

TRAP_FRAME_EIP equ 16

trap_entry:
    pushes edx, ds, es
    mov dx, SEL_DATA32
    mov ds, dx
    mov es, dx
    cld
    mov edx, [esp + TRAP_FRAME_EIP]
    call trap_event
    cmp al, TRAP_RETURN
    jne .leave
    pops eax, edx, ds, es
    iretd
.leave:
    cmp al, TRAP_RESUME
    setne [tier_dropped]
    jne tier_leave
    cmp byte [mode], V86
    jne step_resume
    mov eax, v86_resume
    jmp v86_enter

%include "tests/modes/v86_code32.asm"
%include "tests/reset/init_code32.asm"
