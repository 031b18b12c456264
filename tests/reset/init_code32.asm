; What the second CPU runs, from the start of its own page. It stores its state before it has
; touched anything, changes that state, stores it again, and halts. See struct cpu_state in init.c.

%include "lib/cpu/public.inc"

global second_cpu_code, second_cpu_code_end

STATE_BEFORE    equ 0x800
STATE_CHANGED   equ 0x900
STATE_DONE      equ 0xA00
STATE_STACK     equ 0xF00

%macro store_state 1
    %assign OFFSET %1
    store_all eax, ebx, ecx, edx, esi, edi, ebp, esp
    store_all cs, ds, es, ss, fs, gs
    mov ax, cs
    mov ss, ax
    mov sp, STATE_STACK
    pushfd
    pop dword [cs:OFFSET]
    mov eax, cr0
    mov [cs:OFFSET + 4], eax
    mov eax, cr2
    mov [cs:OFFSET + 8], eax
    o32 sgdt [cs:OFFSET + 12]
    o32 sidt [cs:OFFSET + 20]
    fnstenv [cs:OFFSET + 28]
    fldcw [cs:OFFSET + 28]
%endmacro

%macro store_all 1-*
    %rep %0
        mov [cs:OFFSET], %1
        %assign OFFSET OFFSET + 4
        %rotate 1
    %endrep
%endmacro

; fill SOURCE, REGISTER...
%macro fill 2-*
    %xdefine FILL %1
    %rep %0 - 1
        %rotate 1
        mov %1, FILL
    %endrep
%endmacro

bits 16
second_cpu_code:
    store_state STATE_BEFORE
    fninit
    fldcw [cs:.control - second_cpu_code]
    fldpi
    fldz
    mov eax, cr0
    or al, CR0_MP | CR0_NE
    mov cr0, eax
    mov eax, 0x12345678
    mov cr2, eax
    lgdt [cs:.table - second_cpu_code]
    lidt [cs:.table - second_cpu_code]
    fill eax, ebx, ecx, edx, esi, edi, ebp
    fill ax, ds, es, fs, gs
    std
    store_state STATE_CHANGED
    mov byte [cs:STATE_DONE], 1
.halt:
    hlt
    jmp .halt
.control:
    dw 0x0B7F
.table:
    dw 0x03FF, 0, 0
second_cpu_code_end:
bits 32
