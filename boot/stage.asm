; The 8086 stage: everything that runs on every machine. The boot sector enters it at its first
; byte, with CS = DS = ES = SS = 0.

%include "boot/public.inc"
%include "lib/bios/entry_state.inc"

extern stage_data_end, stage_tables, stage_tables_end
global stage_header

; harness/disk/image.c fills in the rest of the header.
; In: CS = DS = SS = 0. Out: it does not return. Clobbers: everything.
stage_header:
    jmp strict near stage_start
    times STAGE_HEADER_SIZE - ($ - $$) db 0

; Clears the variables, takes the vectors and the timer, and runs the rest under a guard.
stage_start:
    cli
    mov sp, EARLY_STACK_TOP
    cmp word [BDA_MEMORY_KIB], STAGE_RAM_KIB
    jb .stacked                     ; stage_run says so
    mov sp, STACK_TOP
.stacked:
    xor ax, ax
    push ax
    popf
    mov es, ax
    mov [LAST_SENT], ax
    mov [LAST_INTACT], ax
    mov di, STAGE_DATA
    mov cx, stage_data_end
    sub cx, di
    rep stosb
    mov di, stage_tables
    mov cx, stage_tables_end
    sub cx, di
    rep stosb
    ; A translating emulator checks every store to a page that has held code, until that code is
    ; overwritten. The boot sector's shares a page with our busiest variables.
    mov di, BOOT_HOME + BOOT_CODE
    mov cx, BOOT_STAGE_LBA - BOOT_CODE
    rep stosb
    mov byte [mode], REAL
    grant NEED_RING0
    grant NEED_IOAPIC
    grant NEED_DMA
    grant NEED_RTC
    grant NEED_A20                  ; these until a case finds otherwise
    grant NEED_WHOLE
    grant NEED_CLOCK
    grant NEED_DMA_CHIP
    grant NEED_PICS
    xor ax, ax
    call pit_start
    call screen_open
    guard stage_run, 0
    jc .trapped
    progress PROGRESS_END
    jmp bios_idle
.trapped:
    call integrity_check_code       ; if that is the cause, it is the better thing to say
    mov dl, [drop_vector]
    fatal {WHY_TRAP}, "stopped by a trap that it did not expect"

; Until `begin`, only what it takes to send that: the machine's class, the disk and the settings.
stage_run:
    call vectors_open
    mov dx, [BDA_MEMORY_KIB]
    cmp dx, STAGE_RAM_KIB
    jae .fits
    fatal {WHY_RAM}, "this needs 128 KiB of RAM"
.fits:
    call summary_clear
    call summary_title
    text ax, "cpu"
    call summary_step
    guard cpu_identify
    jnc .identified
    cmp byte [drop_vector], VECTOR_UD ; an instruction that the CPU lacks ends the search, and any other trap spoils it
    jne guard_drop
.identified:
    call board_identify
    call bios_take_over
    sti
    call resume_note_boot
    call reset_forget
    in_rom_form                     ; which keeps nothing in the clock, and may have none
    je .reclaimed
    call loans_reclaim_alarm
.reclaimed:
    call pm16_prepare

    progress PROGRESS_SETTINGS
    text ax, "disk"
    call summary_step
    mov ax, BUFFER_SEGMENT
    mov es, ax
    mov ax, disk_read
    call fat_open
    call settings_read
    call journal_locate
    push ds
    pop es
    call summary_title
    call integrity_open
    progress PROGRESS_BEGIN
    call serial_open
    call tier_reserve
    grant NEED_BIOS
    grant NEED_RESET
    cmp byte [setting_bios], BIOS_IS_ROM
    jne .extra
    revoke NEED_BIOS
    revoke NEED_RESET
    grant NEED_ROM
    grant NEED_CLOSED
    grant NEED_ALARM
    grant NEED_JOURNAL              ; each reset comes straight back, so no checkpoint need be kept
    cmp word [entry.kept], ENTRY_KEPT
    jne .extra
    grant NEED_ENTRY
.extra:
    cmp byte [setting_extra], 0
    je .start
    grant NEED_EXTRA
    grant NEED_RESET
    grant NEED_CLOSED
    grant NEED_ALARM
.start:
    call start_run
    call runner_run
    jmp summary_finish
