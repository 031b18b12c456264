; What the files of boot offer to others. Any name that is not here is private to its file.
; All of it is 16-bit code of the stage.

%ifndef BOOT_PUBLIC
%define BOOT_PUBLIC

%include "lib/steps/public.inc"
%include "boot/checkpoint.inc"
%include "boot/disk_state.inc"

; ---- alarm.asm
ALARM_UNUSABLE      equ 0xFF        ; there is no clock, or its owner uses the alarm
ALARM_FREE          equ 0xFE
extern alarm_load, alarm_confirm, alarm_save, alarm_give_back, alarm_fit_steps

; ---- clean_up.asm
extern machine_arm, machine_disarm, chore_failed

; ---- disk.asm
extern disk_read, disk_write, payload_sum

; ---- facts.asm
extern facts_write_opening, facts_write, fact_disk, note_damage, facts_digest_opening, facts_digest

; ---- fatal.asm
extern fatal_stop, progress_write

; fatal {WORDS}, MESSAGE: ends the run, with the record's value in DX.
%macro fatal 2
    text si, %1, 0, %2
    jmp fatal_stop
%endmacro

; progress CODE: changes AL.
%macro progress 1
    mov al, %1
    call progress_write
%endmacro

; ZF if the ROM form's firmware has started the stage. This is known before the settings are.
%macro in_rom_form 0
    cmp word [BOOT_HOME], FIRMWARE_MARK
%endmacro

; ---- integrity.asm
extern integrity_open, integrity_after_skip, integrity_after_case, integrity_check, integrity_leave_bank
extern integrity_check_code, integrity_check_vectors, sum_blocks

; ---- journal.asm and journal_*.asm, which share more in journal.inc
extern journal_locate, journal_open, journal_confirm, journal_new_run, journal_append, journal_save
extern journal_is_on, journal_disown, journal_is_behind_try, journal_resend
extern journal_state, journal_met_damage, journal_was_in_use

; ---- kept.asm
extern kept_open, kept_clear, kept_is_wanted, kept_add, kept_fetch

; ---- log.asm
extern record_write, record_commit, record_announce, record_try, record_send
extern digest_start, digest_add, digest_add_records

; record KIND, ROUTINE: makes a record of the notes. Changes AX.
%macro record 1-2 record_write
    text ax, %1
    call %2
%endmacro

; ---- payload.asm
extern tier_reserve, tier_load, bank_load, bank_in_window, bank_window

; ---- recap.asm
HEADLINES_AT_RISK   equ (1 << RISKY_HEADLINES_MAX) - 1
extern recap_run, headline_bit

; ---- resume.asm
; What to do about a start-up step.
STEP_TAKE           equ 0
STEP_IS_FATAL       equ 1           ; the run has died in it before, so leave it out
STEP_START_OVER     equ 2           ; the last boot died in it, so begin the start-up again

; What to do about a case.
NEXT_REPLAYED       equ 0           ; nothing: its records are out
NEXT_RUN            equ 1
NEXT_LOST           equ 2           ; log that the last boot ended in it
NEXT_REBOOTED       equ 3           ; the same, after its `try` and by a restart of the machine

; What to do about sending a record.
SEND_NOW            equ 0
SEND_LATER          equ 1           ; once it is on the disk
SEND_NEVER          equ 2           ; an earlier boot has

extern resume_when_to_send, resume_note_sent
extern resume_note_boot, resume_open, resume_confirm, resume_take_record, resume_save, resume_close
extern resume_next_step, resume_begin_cases, resume_begin_resets, resume_next_case, resume_next_try
extern resume_note_how, resume_note_by, resume_begin_recap, resume_headline_gone, resume_headline_back

; ---- runner.asm
RESULT_KIND_SIZE    equ 5           ; "case", "skip" or "lost", and the byte after it
extern runner_count, runner_run, case_check, case_execute, outcome_kind, cases_total, cases_begun

; ---- settings.asm
BIOS_IS_ROM         equ 2           ; among the words of the setting `bios`
GLOB_USED           equ 0x80        ; in its first byte, once it has matched a case
BAD_TEXT_MAX        equ 30
BAD_LINE_SIZE       equ 2 + BAD_TEXT_MAX + 2
extern settings_read, settings_select, globs, globs_end, bad_lines, bad_lines_end
extern setting_label, setting_note, setting_extra, setting_journal, setting_emulated, setting_bios
extern setting_host_keeps, setting_resume, setting_lost, setting_without
extern setting_emulated_words, setting_bios_words, setting_lost_words

; ---- start.asm
extern start_run, step_names

; ---- summary.asm
ROW_WHERE           equ 23
extern summary_clear, summary_title, summary_take, summary_step, summary_progress, summary_where
extern summary_finish

; ---- walk.asm
PASS_SAFE           equ 0
PASS_RISKY          equ 1
PASS_RESETS         equ 2
PASS_LAST           equ 3           ; only in the ROM form

; A line of lib/steps/mode_list.inc.
struc mode_entry
    .needs:     resb NEEDS_SIZE
    .run:       resw 1
    .suffix:    resb MODE_SUFFIX_MAX + 1
endstruc

extern walk_all, walk_pass, walk_survey, case_row, case_body, case_mode, case_marks, case_needs

%endif
