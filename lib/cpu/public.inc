; What the files of lib/cpu offer to others. Any name that is not here is private to its file.

%ifndef CPU_PUBLIC
%define CPU_PUBLIC

%include "lib/chips/public.inc"
%include "lib/cpu/descriptors.inc"
%include "lib/cpu/state.inc"

; ---- cr0.asm
CR0_CACHE_BITS      equ 0x60        ; CD and NW, in the top byte
extern cr0_restore_boot_bits
extern cr0_adopt, cr0_baseline, cr0_set_fpu_bits, cr4_set_osfxsr

; ---- fpu.asm
extern fpu_write_port
FCW_INITIAL         equ 0x037F
FSW_ERROR_SUMMARY   equ 0x0080
extern fpu_pace, fpu_settle, fpu_acknowledge, fpu_read_acknowledge, fpu_reset_by_port
extern fpu_clear_error, fpu_read_status, fpu_clear, fpu_invalid_unmasked, clean_state, fpu_clean

%macro paced 1+
    %1
    call fpu_pace
%endmacro

; ---- fpu_identify.asm
%if WIDTH == 16
    extern infinity, fpu_identify, fpu_try_frstor, fpu_kind, fpu_site, fpu_site_evidence, boot_fcw
    extern fpu_find_site
%endif

; ---- generation.asm
CLASS_186           equ 2
CLASS_286           equ 3
MSRS_PRESENT        equ 2
EFLAGS_AC_BIT       equ 18
EFLAGS_ID_BIT       equ 21
%if WIDTH == 16
    extern flags_readback, mul_keeps_zf, cpu_identify, cpu_find_msrs, cpu_msrs, cpu_class
    extern cpu_drops_iopl
    extern cpu_is_cyrix, cpu_has_id_flag, cpu_family, shift_by_32, flags_after_divide, eflags_toggles
%endif

; ---- pm16.asm
%if WIDTH == 16
    extern gdt_pointer, real_idt_pointer, empty_idt_pointer, pm16_enter, fpu_has_modes
    extern fpu_leave_protected, protected_leave, pm16_prepare
%endif

%macro load_data_segments 1
    mov ax, %1
    mov ds, ax
    mov es, ax
    mov ss, ax
%endmacro

; ---- tier_call.asm
%if WIDTH == 16
    extern tier_call, tier_return, tier_was_run
%endif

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

; ---- tier_entry32.asm

%macro load_flat 1-*
    mov ax, SEL_DATA32
    %rep %0
        mov %1, ax
        %rotate 1
    %endrep
%endmacro

; ---- trap_entry16.asm
%if WIDTH == 16
    extern trap_diversion, vectors_hook, vector_of_bios, each_vector, vectors_unhook
    extern vectors_open, vector_divert_ud, vectors_verify
%endif

; ---- traps.asm
extern trap_event, drop_for_fault, watchdog_tick

%endif
