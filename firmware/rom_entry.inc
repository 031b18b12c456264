; The ROM form's first instructions. They keep the state after power-on, or after a reset that the stage
; asks about, and hand any reset of the stage's back to it with all else untouched. They store through
; SS, which is zero both after a reset and in the stage.

%include "lib/bios/entry_state.inc"
%include "lib/cpu/wide_push.inc"

FLAGS_IOPL_NT       equ 0x7000
FLAGS_ID            equ 0x00200000
FCW_HIGHEST         equ 0x1FFF
CPUID_CR4_FEATURES  equ 0x1E        ; VME, DE, PSE and TSC: each has a bit there

%assign UD_NUMBER VECTOR_UD
%assign NM_NUMBER VECTOR_NM

%macro keep 2
    mov [ss:%1], %2
%endmacro

; keep_each PLACE, STEP, REGISTER...
%macro keep_each 3-*
    %assign PLACE %1
    %assign STEP %2
    %rep %0 - 2
        keep PLACE, %3
        %assign PLACE PLACE + STEP
        %rotate 1
    %endrep
%endmacro

; keep_system PLACE, REGISTER...: by way of EAX
%macro keep_system 2-*
    %assign PLACE %1
    %rep %0 - 1
        %rotate 1
        mov eax, %1
        keep PLACE, eax
        %assign PLACE PLACE + 4
    %endrep
%endmacro

first_instructions:
    keep entry.general, sp
    mov sp, entry.flags + 2
    pushf
    mov sp, ENTRY_STACK_TOP
    cmp word [ss:BDA_RESET_FLAG], WARM_BOOT
    jne .cold
    cmp word [ss:entry.wanted], 0
    je .resume
    call keep_general_state
    call keep_286_state
    mov word [ss:entry.wanted], 0
.resume:
    jmp far [ss:BDA_RESUME]
.cold:
    keep entry.general + 4, ax
    mov al, PROGRESS_RESET
    out PROGRESS_PORT, al
    %assign VECTOR 0
    %rep VECTOR_IRQ0
        mov word [ss:4 * VECTOR], trap_%[VECTOR]
        mov [ss:4 * VECTOR + 2], cs
        %assign VECTOR VECTOR + 1
    %endrep
    mov word [ss:LAST_SENT], 0
    mov word [ss:FIRST_RAM - 2], PRESET << 8 | ~PRESET & 0xFF
    mov word [ss:entry.wanted], 0
    mov word [ss:entry.kept], 0
    mov word [ss:entry.is_386], 0   ; and has_no_x87
    cmp word [ss:FIRST_RAM - 2], PRESET << 8 | ~PRESET & 0xFF
    je .has_ram
    jmp no_ram
.has_ram:
    mov ax, [ss:entry.general + 4]
    call keep_general_state
    call is_286
    jne .kept
    mov ax, find_width
    call attempt
    mov ax, keep_286_state
    call attempt
    adc byte [ss:entry.has_no_x87], 0
.kept:
    xor bx, bx
    jmp cold_start

; Calls the routine at AX. CF if it takes #UD or #NM, as it may on a core that lacks an instruction.
attempt:
    keep entry.attempt_sp, sp
    mov word [ss:4 * VECTOR_UD], .trapped
    mov word [ss:4 * VECTOR_NM], .trapped
    call ax
    clc
    jmp .over
.trapped:
    mov sp, [ss:entry.attempt_sp]
    stc
.over:
    mov word [ss:4 * VECTOR_UD], trap_%[UD_NUMBER]
    mov word [ss:4 * VECTOR_NM], trap_%[NM_NUMBER]
    ret

; ZF on a 286 or later.
is_286:
    push sp
    pop ax
    cmp ax, sp
    ret

; Sets entry.is_386, by the same tests as the stage's.
find_width:
    mov ax, FLAGS_IOPL_NT
    push ax
    popf
    pushf
    xor ax, ax
    push ax
    popf
    pop ax
    test ax, FLAGS_IOPL_NT
    jnz .wide
    test_wide_push
    jne .done
.wide:
    inc byte [ss:entry.is_386]
.done:
    ret

cpu 586
; CPUID's feature flags in EDX, or zero.
read_features:
    xor edx, edx
    pushfd
    pushfd
    xor dword [esp], FLAGS_ID
    popfd
    pushfd
    pop eax
    xor eax, [esp]
    popfd
    test eax, FLAGS_ID
    jz .done
    mov eax, 1
    cpuid
.done:
    ret

keep_wide_state:
    mov ax, [ss:entry.general + 4]
    keep_each entry.general + 4, 4, eax, ebx, ecx, esi, edi, ebp
    keep entry.edx, edx
    keep_each entry.segments + 6, 2, fs, gs, ss
    o32 sgdt [ss:entry.gdt]
    o32 sidt [ss:entry.idt]
    keep_system entry.cr0, cr0
    keep_system entry.cr2, cr2, cr3
    keep_system entry.dr, dr0, dr1, dr2, dr3, dr6, dr7
    pushfd
    pop ax
    pop word [ss:entry.flags + 2]
    mov eax, esp
    shr eax, 16
    keep entry.general + 2, ax
    movzx esp, sp
    call read_features
    xor eax, eax
    test dl, CPUID_CR4_FEATURES
    jz .cr4
    mov eax, cr4
.cr4:
    keep entry.cr4, eax
    ret

; A long conditional jump is a 386's instruction, so code that an older CPU runs is assembled as its own.
cpu 286
keep_286_state:
    keep_each entry.segments, 2, ds, es, ss
    smsw [ss:entry.cr0]
    sgdt [ss:entry.gdt]
    sidt [ss:entry.idt]
    cmp byte [ss:entry.is_386], 0
    je .fpu
    call keep_wide_state
.fpu:
    smsw ax
    and al, ~(CR0_EM | CR0_TS)
    lmsw ax
    mov word [ss:entry.fpu], PRESET << 8 | PRESET
    mov word [ss:entry.kept], ENTRY_KEPT
    cmp byte [ss:entry.has_no_x87], 0
    jne .done
    fnstcw [ss:entry.fpu]           ; with no FPU, only the shortest store is safe
    cmp byte [ss:entry.fpu + 1], FCW_HIGHEST >> 8
    ja .done
    cmp word [ss:entry.fpu], 0
    je .done
    fnstenv [ss:entry.fpu]
.done:
    ret
cpu BASE_CPU

keep_general_state:
    keep_each entry.general + 4, 4, ax, bx, cx, si, di, bp
    keep entry.edx, dx
    ret
