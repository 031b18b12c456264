; The 8086 stage: everything that runs on every machine. The boot sector enters it at its first
; byte, with CS = DS = ES = SS = 0.

%define WIDTH 16
%define OWNS_SHARED
%include "lib/base/asm.inc"
%include "lib/base/bios_data.inc"
%include "lib/cpu/descriptors.inc"

extern stage_data_end
global stage_header

section .text
; harness/disk/image.c fills in the rest of the header.
stage_header:
    jmp strict near stage_start
    times STAGE_TIER_SUM + 4 - ($ - $$) db 0

%include "lib/common.asm"
%include "lib/base/guard.asm"
%include "lib/chips/bios_call.asm"
%include "boot/transfer.inc"
%include "lib/base/strings.asm"
%include "lib/chips/uart.asm"
%include "lib/base/screen.asm"
%include "lib/base/record.asm"
%include "lib/chips/rtc.asm"
%include "lib/base/fat.asm"
%include "lib/cpu/generation.asm"
%include "lib/cpu/fpu_identify.asm"
%include "lib/chips/board_class.asm"
%include "lib/chips/bios_date.asm"
%include "lib/cpu/trap_entry16.asm"
%include "lib/cpu/pm16.asm"
%include "lib/cpu/tier_call.asm"
%include "lib/cpu/reset.asm"
%include "boot/clean_up.asm"
%include "boot/settings.asm"
%include "boot/journal.asm"
%include "boot/place.asm"
%include "boot/alarm.asm"
%include "boot/summary.asm"
%include "boot/facts.asm"
%include "tests/all.asm"
%include "boot/start.asm"
%include "boot/runner.asm"
%include "boot/recap.asm"

stage_start:
    cli
    mov sp, STACK_TOP
    xor ax, ax
    push ax
    popf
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
    call screen_open
    guard stage_run, 0
    jnc bios_idle
    call notes_clear
    call note_drop
    xor al, al
    call note_char
    mov di, screen_text
    append_text "pcquirks: stopped:"
    mov si, notes
    jmp stage_fail_at

; Until `begin`, only what it takes to send that: the machine's class, the disk and the settings.
stage_run:
    cmp word [BDA_MEMORY_KIB], STAGE_RAM_KIB
    text si, "pcquirks: this needs 128 KiB of RAM"
    jb stage_fail
    call summary_clear
    call summary_title
    text ax, "cpu"
    call summary_step
    guard cpu_identify
    call board_identify
    call bios_take_over
    sti
    call place_note_boot
    call reset_forget
    call pm16_prepare

    text ax, "disk"
    call summary_step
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
    je .start
    grant NEED_EXTRA
.start:
    call start_run
    call runner_run
    jmp summary_finish

; SI says why.
stage_fail:
    push ds
    pop es
    mov di, screen_text
stage_fail_at:
    call append
    mov ax, INK_BRIGHT << 8 | ROW_WHERE
    call screen_show
    jmp bios_idle
