; What the files of boot offer to others. Any name that is not here is private to its file.

%ifndef BOOT_PUBLIC
%define BOOT_PUBLIC

%include "lib/steps/public.inc"
%include "boot/disk_state.inc"

; ---- alarm.asm
ALARM_SEVERAL_STEPS equ 15          ; no room to say which, so every step is left out
%if WIDTH == 16
    extern alarm_in_use, alarm_offset, alarm_open, alarm_confirm, alarm_commit, alarm_close
%endif

; ---- clean_up.asm
%if WIDTH == 16
    extern machine_arm, chore_failed, machine_disarm
%endif

; ---- disk.asm
%if WIDTH == 16
    extern disk_read, disk_write, payload_sum
%endif

; ---- facts.asm
%if WIDTH == 16
    extern fact_disk, opening_fingerprint, facts_known, facts_write_opening, facts_write
    extern facts_digest_opening, facts_digest
%endif

%macro note_setting 2
    mov al, [%1]
    mov dx, %2
    call note_choice
%endmacro

; ---- journal.asm
JOURNAL_ON          equ 1
%if WIDTH == 16
    extern journal_commit, journal_state, journal_lazy, journal_locate, journal_open, journal_confirm
    extern journal_new_run, journal_append
%endif

; ---- log.asm
%if WIDTH == 16
    extern record_write, record_commit, record_announce, fingerprint_add, fingerprint, digesting
    extern record_send
%endif

%macro record 1-2 record_write
    text ax, %1
    call %2
%endmacro

; ---- payload.asm
%if WIDTH == 16
    extern tier_load, bank_load
%endif

; ---- place.asm
PLACE_UNKNOWN       equ 0xFFFF      ; until the walk reaches the resets, from which it is counted
%if WIDTH == 16
    extern place_note_boot, place_open, place_confirm, place_is_kept, place_reach_resets
    extern place_tried_at, note_restart, place_commit, place, place_is_exact, place_lost_how
    extern place_from_host, place_fatal_steps, place_away, place_is_try, boot_time, boot_was_warm
    extern resets_start
%endif

; ---- recap.asm
%if WIDTH == 16
    extern recap_run, recapping
%endif

; ---- runner.asm
%if WIDTH == 16
    extern case_check, note_lost, outcome_kind, case_execute, runner_count, runner_run, case_marks
    extern each_case_of_every_pass
%endif

; ---- settings.asm
BIOS_IS_ROM         equ 2           ; among the words of the setting `bios`
GLOB_USED           equ 0x80        ; in its first byte, once it has matched a case
BAD_TEXT_MAX        equ 30
BAD_LINE_SIZE       equ 2 + BAD_TEXT_MAX + 2
%if WIDTH == 16
    extern setting_label, setting_note, setting_extra, setting_journal, setting_emulated, setting_bios
    extern setting_host_keeps
    extern setting_resume, setting_lost, setting_without, globs, globs_end, bad_lines, bad_lines_end
    extern settings_read, settings_select, setting_emulated_words, setting_bios_words
    extern setting_lost_words
%endif

; ---- stage.asm
%if WIDTH == 16
    extern stage_fail
%endif

; ---- start.asm
%if WIDTH == 16
    extern step_names, start_run
%endif

; ---- summary.asm
ROW_WHERE           equ 23
HEADLINES_AT_RISK   equ (1 << 11) - 1
%if WIDTH == 16
    extern cases_total, cases_begun, headlines_shown, headlines_gone, summary_clear, summary_title
    extern headline_bit, summary_take, summary_step, summary_progress, summary_where, summary_finish
%endif

%endif
