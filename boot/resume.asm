; Decides how a run goes on after a reboot. No other file changes this state.
;
; Every boot walks the same start-up steps and cases, and each accounts for a known number of records.
; So a run need remember little more than the number of its last record (boot/checkpoint.inc). A boot
; that finds a checkpoint replays the walk in silence up to that record, and whatever comes next is
; what the machine died in.
;
;   state               the walk is                                      leaves for
;   RESUME_LIVE         past the checkpoint, or in a new run             RESUME_RECAP, at the end
;   RESUME_EXACT        replaying; the next case is the one that died    RESUME_LIVE, at the next record
;   RESUME_LAGGING      replaying; it is unknown which case died         RESUME_LIVE, at the next case
;   RESUME_CATCHING_UP  replaying, and then running the cases that the   RESUME_LIVE, at the one that
;                       disk lacks; the mirror says which one died       died
;   RESUME_SEEKING      replaying; the checkpoint counts from the        RESUME_EXACT, at the first
;                       first reset case, which is still ahead           reset case
;   RESUME_RECAP        past the log's end, so no record goes out
;
; The checkpoint is kept in the log file if the disk can be written, and otherwise in the clock's alarm
; bytes. The file is written only now and then, so the alarm bytes also serve as its mirror, which is
; always exact. The ROM form keeps it in RAM. After an emulator has died, `pcquirks run` gives it in the settings.
; harness/tests/unit/resume.c tests this file.

%include "boot/public.inc"

RESUME_LIVE         equ 0
RESUME_EXACT        equ 1
RESUME_LAGGING      equ 2
RESUME_CATCHING_UP  equ 3
RESUME_SEEKING      equ 4           ; in this state and the next, every record is out already
RESUME_RECAP        equ 5

STORE_NONE          equ 0
STORE_JOURNAL       equ 1
STORE_ALARM         equ 2

; From a `try` to the next boot, in the clock's units. A hand on the reset button cannot be told from a
; slow POST, so a long time is only said to be long.
ITSELF_AT_MOST      equ 2
LONG_AT_LEAST       equ 8

var resume_state, 1
var resume_store, 1
var run, checkpoint_size
var mirror, checkpoint_size         ; as the last boot left it
var mirror_phase, 1                 ; as alarm_load gave it, or ALARM_UNUSABLE if there is no mirror
var sent_before, 2                  ; an earlier boot has sent the records up to this one
var journal_in_doubt, 1             ; it was given up on the word of a mirror that is not checked yet
var told_by_host, 1                 ; the checkpoint came from the settings
var boot_time, 2
var boot_was_warm, 1

; resume_proc NAME, REGISTER...: a routine with the checkpoint in BP.
%macro resume_proc 1-*
    %if %0 > 1
        proc %1, %{2:-1}, bp
    %else
        proc %1, bp
    %endif
    mov bp, run
%endmacro

; ---- Finding the checkpoint

; Notes when and how the machine booted. It is called first, so that our own loading is not taken
; for the user's wait.
; In: nothing. Out: nothing. Clobbers: AX.
resume_note_boot:
    call clock_now
    mov [boot_time], ax
    cmp word [BDA_RESET_FLAG], WARM_BOOT
    jne .done
    inc byte [boot_was_warm]
.done:
    ret

; Chooses a store, and looks there for an unfinished run of this disk and BIOS.
; In: AX = the opening digest. Out: nothing. Clobbers: AX.
resume_proc resume_open
    mov [bp + checkpoint.opening_digest], ax
    call mark_is_there
    call kept_open
    call forget
    call journal_open
    call settle_store
    cmp byte [resume_store], STORE_JOURNAL
    jne .done
    cmp word [bp + checkpoint.record], 0
    jne .done
    call run_was_under_way
    jne .done
    call journal_disown
    stc
    call settle_store
endproc

; The journal has no run to go on with. ZF if there was one all the same, so that the disk is an image in
; RAM, and starting again would loop for ever. A mirror alone may be from a run that was given up.
run_was_under_way:
    call mark_is_there
    je .done
    mov al, [mirror_phase]
    cmp al, PHASE_RECAP
    ja .done
    cmp byte [journal_was_in_use], 0
    jne .done
    mov byte [journal_in_doubt], 1
    cmp al, PHASE_RESETS
    jae .was
    cmp byte [boot_was_warm], 1
    ret
.was:
    cmp al, al
.done:
    ret

; ZF if RAM has kept the mark of this run. It leaves the mark's value, which is never 0, in AX.
mark_is_there:
    mov ax, [run + checkpoint.opening_digest]
    or al, 1
    cmp ax, [REBOOT_MARK]
    ret

; Checks the run that was found against the facts. With other facts its records would be counted
; wrongly, so a new run must begin.
; In: AX = the digest of the facts. Out: CF if the start-up must begin again. Clobbers: AX.
resume_proc resume_confirm
    mov [bp + checkpoint.facts_digest], ax
    cmp byte [told_by_host], 0
    jne .confirmed
    cmp byte [resume_store], STORE_JOURNAL
    jb .ram
    ja .alarm
    call journal_confirm
    jc .new_journal
    call heed_mirror
    jmp .confirmed
.ram:
    has NEED_ROM
    jz .confirmed
    xchg ax, [REBOOT_FACTS]
    test ax, ax
    jz .confirmed
    cmp ax, [REBOOT_FACTS]
    je .confirmed
    call forget                     ; an FPGA's RAM can outlive its core
    call claim_ram
    stc
    jmp .done
.new_journal:
    call forget
    call journal_new_run
    call settle_store
    stc
    jmp .done
.alarm:
    call alarm_confirm
    jnc .confirmed
    shr byte [journal_in_doubt], 1
    jc .new_journal
    call forget
    call claim_alarm
    call heed_host
    stc
    jmp .done
.confirmed:
    mov byte [bp + checkpoint.phase], PHASE_CASES
    cmp byte [resume_store], STORE_JOURNAL
    jne .resumable
    grant NEED_ALARM                ; the bytes are only its mirror
.resumable:
    mov al, [resume_store]
    or al, [setting_host_keeps]
    jz .done
    grant NEED_JOURNAL
endproc

; For a run that goes on from the journal: finds out how far it had really come, and sends again what may
; not have left.
heed_mirror:
    cmp word [bp + checkpoint.record], 0
    je .done
    cmp byte [bp + checkpoint.lags], 0
    je .resend
    mov byte [resume_state], RESUME_LAGGING
    cmp byte [mirror_phase], PHASE_CASES
    jne .resend
    mov ax, [bp + checkpoint.facts_digest]
    mov [mirror + checkpoint.facts_digest], ax
    mov bp, mirror
    call alarm_confirm
    mov bp, run
    jc .resend
    mov ax, [mirror + checkpoint.record]
    cmp ax, [bp + checkpoint.record]
    jb .resend
    mov byte [resume_state], RESUME_CATCHING_UP
.resend:
    mov ax, [record_number]
    cmp ax, [sent_before]
    jae journal_resend
    mov ax, [sent_before]
    jmp journal_resend
.done:
    ret

; Back to a new run, with no store.
proc forget, cx, di
    lea di, [bp + checkpoint.found]
    mov cx, checkpoint_size - checkpoint.found
    xor al, al
    rep stosb
    mov byte [resume_state], RESUME_LIVE
    mov byte [resume_store], STORE_NONE
    mov byte [mirror_phase], ALARM_UNUSABLE
    mov word [sent_before], 0
    call summary_clear
endproc

; Takes the journal, unless CF says that it is unusable, and then tries the alarm bytes.
settle_store:
    jc .no_journal
    mov byte [resume_store], STORE_JOURNAL
    call open_mirror
    cmp word [bp + checkpoint.record], 0
    je heed_host
    call mark_is_there
    jne .state
    mov ax, [REBOOT_SENT]
    mov [sent_before], ax
.state:
    mov byte [resume_state], RESUME_EXACT
    cmp byte [bp + checkpoint.lags], 0
    je heed_host
    mov byte [resume_state], RESUME_LAGGING
    jmp heed_host
.no_journal:
    call forget
    has NEED_ROM
    jnz open_ram
    call open_alarm
    jmp heed_host

proc open_mirror, bp
    mov ax, [bp + checkpoint.opening_digest]
    mov bp, mirror
    mov [bp + checkpoint.opening_digest], ax
    call alarm_load
    mov [mirror_phase], al
endproc

; The ROM form has RAM that outlives a reset, and needs no other store: REBOOT_SENT is kept up in any event.
open_ram:
    call mark_is_there
    jne claim_ram
    mov ax, [REBOOT_SENT]
    mov [bp + checkpoint.record], ax
    mov ax, [REBOOT_STEPS]
    mov [bp + checkpoint.fatal_steps], ax
    mov ax, [REBOOT_STEPS + 2]
    mov [bp + checkpoint.fatal_steps + 2], ax
    mov byte [resume_state], RESUME_EXACT
    jmp heed_host
claim_ram:
    call leave_mark
    xor ax, ax
    mov [REBOOT_SENT], ax
    mov [REBOOT_FACTS], ax
    call keep_steps_in_ram
    jmp heed_host

keep_steps_in_ram:
    mov ax, [bp + checkpoint.fatal_steps]
    mov [REBOOT_STEPS], ax
    mov ax, [bp + checkpoint.fatal_steps + 2]
    mov [REBOOT_STEPS + 2], ax
    ret

open_alarm:
    call alarm_load
    cmp al, ALARM_FREE
    je claim_alarm
    cmp al, ALARM_UNUSABLE
    je .done
    mov byte [resume_store], STORE_ALARM
    mov byte [resume_state], RESUME_RECAP
    cmp al, PHASE_RECAP
    je .done
    mov byte [resume_state], RESUME_SEEKING
    cmp al, PHASE_RESETS
    je .done
    mov byte [resume_state], RESUME_EXACT
.done:
    ret

; Uses the alarm bytes for a new run. But if we have reset this machine and the checkpoint is gone,
; its POST clears the bytes, and another try would loop for ever. Our mark in RAM shows that, and
; where POST clears RAM too, the warm-boot flag does.
claim_alarm:
    call mark_is_there
    je .done
    cmp byte [boot_was_warm], 0
    jne .done
    mov byte [resume_store], STORE_ALARM
.done:
    ret

; The host program's word counts if it has seen more than the store has.
heed_host:
    cmp byte [resume_state], RESUME_SEEKING
    jae .done
    mov ax, [setting_resume]
    cmp ax, [bp + checkpoint.record]
    jbe .done
    mov [bp + checkpoint.record], ax
    mov byte [resume_state], RESUME_EXACT
    mov byte [told_by_host], 1
.done:
    ret

; ---- Keeping it

; CF, and it is counted, if the next record is out already.
pass_if_replayed:
    cmp byte [resume_state], RESUME_SEEKING
    jae .replayed
    mov ax, [record_number]
    cmp ax, [run + checkpoint.record]
    jnc .done
.replayed:
    inc word [record_number]
    mov ax, [record_number]
    mov [LAST_SENT], ax
    stc
.done:
    ret

; Counts the record in `line`, and hands it to the journal if it is new.
; In: nothing. Out: CF if an earlier boot has sent it already. Clobbers: AX.
resume_take_record:
    call pass_if_replayed
    jc .done
    inc word [record_number]
    cmp word [record_number], 1
    jne .later
    call kept_clear                 ; a new run begins
.later:
    cmp byte [resume_state], RESUME_EXACT
    jne .store
    call go_live                    ; it was a skip or a fact that came next, so no case has died
.store:
    cmp byte [resume_store], STORE_JOURNAL
    jne .new
    call journal_append
    call heed_failure
.new:
    clc
.done:
    ret

; Saves the checkpoint, at the last record that was counted.
; In: AL = a SAVE_ urgency. Out: nothing. Clobbers: AX.
resume_proc resume_save
    cmp byte [resume_store], STORE_JOURNAL
    jb .done
    ja .alarm
    call journal_save
    jc .saved
    call leave_mark
    cmp byte [mirror_phase], ALARM_UNUSABLE
    je .done
    mov ax, [record_number]
    call alarm_save
    jnc .done
    mov byte [mirror_phase], ALARM_UNUSABLE
    jmp .done
.alarm:
    call leave_mark
    mov ax, [record_number]
    call alarm_save
.saved:
    call heed_failure
endproc

leave_mark:
    call mark_is_there
    mov [REBOOT_MARK], ax
    ret

; Says when the record that was counted last may go to the serial port.
; In: nothing. Out: AL = a SEND_ value. Clobbers: AH.
resume_when_to_send:
    mov ax, [record_number]
    cmp ax, [sent_before]
    mov al, SEND_NEVER
    jbe .done
    cmp byte [resume_store], STORE_JOURNAL
    jne .now
    call journal_is_behind_try
    mov al, SEND_LATER
    jc .done
.now:
    mov al, SEND_NOW
.done:
    ret

; Notes that it has gone.
; In: nothing. Out: nothing. Clobbers: AX.
resume_note_sent:
    mov ax, [record_number]
    mov [REBOOT_SENT], ax
    mov [LAST_SENT], ax
    ret

; If CF is set, the store has failed. Cases that need one are skipped from here on.
proc heed_failure
    jnc .done
    cmp byte [resume_store], STORE_JOURNAL
    mov byte [resume_store], STORE_NONE
    jne .done                       ; the alarm bytes fail only before the need is granted
    revoke NEED_JOURNAL
    call summary_where
endproc

; Gives back what was borrowed. The next boot starts a new run.
; In: nothing. Out: nothing. Clobbers: AX.
resume_close:
    mov word [REBOOT_MARK], 0
    cmp byte [mirror_phase], ALARM_UNUSABLE
    jne alarm_give_back
    cmp byte [resume_store], STORE_ALARM
    jne .done
    mov word [BDA_RESET_FLAG], 0
    jmp alarm_give_back
.done:
    ret

; ---- The walk

; Says what to do about a start-up step, whose `step` record has just been counted.
; In: AL = the step's number. Out: AL = STEP_TAKE, STEP_IS_FATAL or STEP_START_OVER. Clobbers: AH.
resume_proc resume_next_step, bx, cx
    lea bx, [bp + checkpoint.fatal_steps]
    call set_locate
    mov ah, al
    mov al, STEP_IS_FATAL
    test [bx], ah
    jnz .done
    mov al, STEP_TAKE
    cmp byte [resume_state], RESUME_EXACT
    jne .done
    mov cx, [record_number]
    cmp cx, [bp + checkpoint.record]
    jne .done
    or [bx], ah
    call keep_steps_in_ram
    cmp byte [resume_store], STORE_ALARM
    jne .start_over
    call alarm_fit_steps
.start_over:
    mov al, STEP_START_OVER
endproc

; Marks the end of the start-up's records. A run that died among them has lost no case.
; In: nothing. Out: nothing. Clobbers: AX.
resume_begin_cases:
    cmp byte [resume_state], RESUME_SEEKING
    jae .done
    mov ax, [run + checkpoint.record]
    cmp ax, [record_number]
    jae .done
    mov byte [resume_state], RESUME_LIVE
.done:
    ret

; Marks the start of the reset cases.
; In: nothing. Out: nothing. Clobbers: AX.
resume_begin_resets:
    mov ax, [record_number]
    mov [run + checkpoint.resets_start], ax
    cmp byte [resume_state], RESUME_SEEKING
    jne .done
    add [run + checkpoint.record], ax
    mov byte [resume_state], RESUME_EXACT
.done:
    ret

; Says what to do about a case that has no `try` record.
; In: nothing. Out: AL = NEXT_REPLAYED (its record is counted), NEXT_RUN or NEXT_LOST. Clobbers: AH.
resume_next_case:
    call pass_if_replayed
    mov al, NEXT_REPLAYED
    jc .done
    cmp byte [resume_state], RESUME_CATCHING_UP
    je .catch_up
    cmp byte [resume_state], RESUME_EXACT
    jmp .decide
.catch_up:
    mov ax, [record_number]
    cmp ax, [mirror + checkpoint.record]
    mov al, NEXT_RUN
    jb .done
.decide:
    mov al, NEXT_RUN
    jne go_live
    mov al, NEXT_LOST
    jmp go_live
.done:
    ret

; The same for a case that has one. If its `try` is not out, it had not started.
; In: nothing. Out: AL = any NEXT_ action; the records that are out already are counted. Clobbers: AH.
resume_next_try:
    call pass_if_replayed
    mov al, NEXT_RUN
    jnc go_live
    call pass_if_replayed
    mov al, NEXT_REPLAYED
    jc .done
    mov al, NEXT_LOST
    cmp byte [told_by_host], 0
    jne go_live
    mov al, NEXT_REBOOTED
    jmp go_live
.done:
    ret

go_live:
    mov byte [resume_state], RESUME_LIVE
    ret

; Notes how the last boot ended, as " how=".
; In: nothing. Out: nothing. Clobbers: AX.
proc resume_note_how, dx
    note " how="
    xor al, al                      ; "reboot"
    cmp byte [told_by_host], 0
    je .say
    mov al, [setting_lost]
.say:
    mov dx, setting_lost_words
    call note_choice
endproc

; Notes what the time since the open `try` shows of who restarted the machine, as " by=" and " away=".
; In: nothing. Out: nothing. Clobbers: AX.
resume_proc resume_note_by, dx
    note " by="
    mov ax, [boot_time]
    cmp ax, CLOCK_UNKNOWN
    je .unknown
    cmp word [bp + checkpoint.time_period], 0
    je .unknown
    add ax, CLOCK_PERIOD            ; which every store's period divides
    sub ax, [bp + checkpoint.saved_at]
    xor dx, dx
    div word [bp + checkpoint.time_period]
    text ax, "itself"
    cmp dx, ITSELF_AT_MOST
    jbe .say
    text ax, "unknown away=long"
    cmp dx, LONG_AT_LEAST
    jae .say
.unknown:
    text ax, "unknown"
.say:
    call note_text
endproc

; ---- The recap (boot/recap.asm)

; Starts the recap, which only a run that kept its checkpoint in the alarm bytes needs.
; In: nothing. Out: ZF if there is to be a recap. Clobbers: nothing.
resume_begin_recap:
    cmp byte [resume_store], STORE_ALARM
    jne .done
    cmp byte [told_by_host], 0
    jne .done
    mov byte [resume_state], RESUME_RECAP
    mov byte [run + checkpoint.phase], PHASE_RECAP
.done:
    ret

; Remembers that a case of the closing screen has not come back, or may be about not to.
; In: AX = its bit. Out: ZF unless that was known already. Clobbers: nothing.
resume_headline_gone:
    test [run + checkpoint.headlines_gone], ax
    pushf
    or [run + checkpoint.headlines_gone], ax
    popf
    ret

; Takes that back.
; In: AX = its bit. Out: nothing. Clobbers: AX.
resume_headline_back:
    not ax
    and [run + checkpoint.headlines_gone], ax
    ret
