; The 8086 stage: everything that runs on every machine. The boot sector enters it at its first
; byte, with CS = DS = ES = SS = 0.

%define WIDTH 16
%define OWNS_SHARED
%include "lib/asm.inc"
%include "lib/bios.inc"
%include "lib/descriptors.inc"

extern stage_data_end
global stage_header

section .text
; harness/image.c fills in the rest of the header.
stage_header:
    jmp strict near stage_start
    times STAGE_TIER_SUM + 4 - ($ - $$) db 0

%include "lib/common.asm"
%include "lib/guard.asm"
%include "lib/bios.asm"
%include "boot/transfer.inc"
%include "lib/strings.asm"
%include "lib/uart.asm"
%include "lib/screen.asm"
%include "lib/record.asm"
%include "lib/cmos.asm"
%include "lib/fat.asm"
%include "lib/cpu.asm"
%include "lib/fpuid.asm"
%include "lib/board.asm"
%include "lib/vectors.asm"
%include "lib/pm16.asm"
%include "lib/tier.asm"
%include "lib/reset.asm"
%include "lib/machine.asm"
%include "boot/settings.asm"
%include "boot/journal.asm"
%include "boot/place.asm"
%include "boot/summary.asm"
%include "boot/facts.asm"
%include "tests/all.asm"
%include "boot/runner.asm"

stage_start:
    cli
    mov sp, STACK_TOP
    cld
    xor ax, ax
    mov es, ax
    mov di, STAGE_DATA
    mov cx, stage_data_end
    sub cx, di
    rep stosb
    ; A translating emulator checks every store to a page that has held code, until that code is
    ; overwritten. The boot sector's shares a page with our busiest variables.
    mov di, BOOT_HOME + BOOT_CODE
    mov cx, BOOT_STAGE_LBA - BOOT_CODE
    rep stosb
    mov byte [mode], REAL
    grant NEED_RING0
    grant NEED_A20                  ; these two until a case finds otherwise
    grant NEED_WHOLE
    xor ax, ax
    call pit_start
    call vectors_hook
    call cpu_identify
    call board_identify
    call bios_take_over
    call screen_open
    cmp word [BDA_MEMORY_KIB], STAGE_RAM_KIB
    text si, "pcquirks: this needs 128 KiB of RAM"
    jb stage_fail

    mov ax, BUFFER_SEGMENT
    mov es, ax
    call fat_open
    call settings_read
    call journal_locate
    push ds
    pop es
    call summary_title
    call uart_open
    call tier_load
    cmp byte [setting_extra], 0
    je .identify
    grant NEED_EXTRA

.identify:
    has NEED_AT
    jz .gate
    call board_find_kbc
    call board_find_port92
    call board_find_pci
.gate:
    call a20_wraps
    mov [a20_boot_wraps], al
    call fpu_identify
    call reset_forget
    call pm16_prepare
    has NEED_RAM
    jz .watchdog
    mov al, [pci_mechanisms]
    tier tier_start
    cmp al, CLASS_NUMBER_486
    jbe .watchdog
    has NEED_FPU
    jz .watchdog
    mov byte [fpu_kind], KIND_ON_CHIP
.watchdog:
    guard board_find_irq0
    call machine_disarm

    call facts_fingerprint
    call place_open
    call summary_where
    call runner_run
    call summary_finish
    jmp bios_idle

CLASS_NUMBER_486    equ 4           ; CPUID's family

; SI says why.
stage_fail:
    push ds
    pop es
    mov di, screen_text
    call append
    mov ax, INK_BRIGHT << 8 | ROW_WHERE
    call screen_show
    jmp bios_idle
