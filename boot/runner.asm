; Runs the cases: checks each one's needs, runs its body in its mode, and writes its record.

%include "boot/public.inc"

extern recipe_cut_in_two

CASE_TICKS          equ 91          ; 5 s

var cases_total, 2                  ; that the settings select
var cases_begun, 2
var case_has_run, 1                 ; in this boot
var whole_asked, 1
var whole_missing, 1

; Counts the selected cases.
; In: nothing. Out: cases_total. Clobbers: AX, DX.
runner_count:
    mov dx, .one
    jmp walk_survey
.one:
    inc word [cases_total]
    ret

; Runs every selected case, and ends the log.
; In: nothing. Out: nothing. Clobbers: AX.
proc runner_run, dx
    call fact_disk
    call integrity_check
    call resume_begin_cases
    mov al, PASS_SAFE
    mov dx, visit_safe
    call run_pass
    mov al, PASS_RISKY
    mov dx, visit_announced
    call run_pass
    call resume_begin_resets
    mov al, PASS_RESETS
    call run_pass
    mov al, PASS_LAST
    call run_pass
    call integrity_check
    call note_damage
    record "end", record_announce
    call recap_run
    call resume_close
endproc

; Pass AL, with the visitor at DX.
run_pass:
    push ax
    add al, PROGRESS_PASSES
    call progress_write
    pop ax
    jmp walk_pass

; Counts the case, and logs a skip if the machine cannot run it. ZF if it can.
begin_visit:
    inc word [cases_begun]
    call case_check
    je .done
    record "skip"
    call integrity_after_skip
    test sp, sp
.done:
    ret

; A case that is expected to come back.
visit_safe:
    call begin_visit
    jnz .done
    call resume_next_case
    cmp al, NEXT_REPLAYED
    je .done
    cmp al, NEXT_LOST
    je log_loss
    mov al, SAVE_WHEN_DUE           ; the skips before it, or a hang here would be pinned on one of them
    call resume_save
    jmp run_and_log
.done:
    ret

; A case that may not come back, and so is announced by a `try`.
visit_announced:
    call begin_visit
    jnz .done
    call resume_next_try
    call log_announced
    test word [case_marks], MEASURES
    jnz log_measure
.done:
    ret

; Its `try` and its result, as far as the NEXT_ action in AL calls for them.
log_announced:
    cmp al, NEXT_REPLAYED
    je .done
    cmp al, NEXT_RUN
    jne log_open_try
    record "try", record_try
    call case_check                 ; the disk may have failed just now
    je run_and_log
    jmp log_outcome
.done:
    ret

; A later boot must know how many records the case has had. So if there is no number, a record says that.
log_measure:
    text ax, "untimed"
    cmp word [measure + measure_of.count], 0
    je record_commit
    call note_measure
    text ax, "measure"
    jmp record_commit

; The last boot ended in this case, as AL says: NEXT_LOST or NEXT_REBOOTED.
log_open_try:
    push ax
    has NEED_RTC, case_needs
    jz .headline
    call loans_return_rtc
.headline:
    call headline_bit
    call resume_headline_gone
    pop ax
    cmp al, NEXT_LOST
    je log_loss
    test word [case_marks], RESETS
    jnz .is_an_answer
    mov byte [outcome], OUTCOME_LOST
    call resume_note_how
    jmp .by
.is_an_answer:
    test word [case_marks], MEASURES
    jz .reboot
    note " result=never back=reboot"
    jmp log_outcome
.reboot:
    call note_reboot
.by:
    call resume_note_by
    jmp log_outcome

log_loss:
    mov byte [outcome], OUTCOME_LOST
    call resume_note_how
    jmp log_outcome

run_and_log:
    ; After a reboot, damage that is found later must not put the records of earlier boots in doubt.
    cmp byte [case_has_run], 0
    jne .run
    inc byte [case_has_run]
    call integrity_check
.run:
    call summary_progress
    call case_execute
    call integrity_after_case
log_outcome:
    call outcome_kind
    cmp byte [outcome], OUTCOME_LOST
    je record_announce              ; so that no later boot runs it again
    jmp record_commit

; Checks the needs of the case that the walk is at.
; In: nothing. Out: ZF if the machine meets them; if not, `outcome` and the notes say why. Clobbers: AX.
case_check:
    mov byte [outcome], OUTCOME_CASE
    mov ax, case_needs
    call needs_check
    cmp byte [outcome], OUTCOME_CASE
    ret

; Names the kind of record that `outcome` calls for.
; In: nothing. Out: AX = that string. Clobbers: nothing.
outcome_kind:
    mov al, [outcome]
    mov ah, RESULT_KIND_SIZE
    mul ah
    add ax, .kinds
    ret
.kinds: db "case", 0, "skip", 0, "lost", 0

; Runs the case that the walk is at, under a guard, and then puts the machine back.
; In: nothing. Out: `outcome` and the notes. Clobbers: AX.
case_execute:
    has NEED_WHOLE, case_needs
    jz .arm
    call ask_whole
    cmp byte [whole_missing], 0
    je .arm
    refuse NEED_WHOLE
    ret
.arm:
    call machine_arm
    guard run_body, CASE_TICKS
    jnc .ran
    mov byte [outcome], OUTCOME_LOST
    call notes_clear
    call note_drop
.ran:
    call engine_finish
    cmp byte [outcome], OUTCOME_CASE
    jne machine_disarm
    cmp word [chore_failed], 0
    je machine_disarm
    note " untidy="
    mov ax, [chore_failed]
    call note_text
    jmp machine_disarm

; Finds out whether the machine meets NEED_WHOLE. That takes a freeze, so it is done once, and only
; behind a `try`.
ask_whole:
    cmp byte [whole_asked], 0
    jne .done
    call machine_arm
    mov ax, recipe_cut_in_two
    guard engine_run, CASE_TICKS
    mov byte [whole_asked], 1
    mov al, [sample]
    mov [whole_missing], al
    jmp machine_disarm
.done:
    ret

run_body:
    has NEED_386
    jz .narrow
    ; A BIOS may leave anything in the upper halves, and some emulators let them into the data pointer.
    cpu 386
    movzx ebx, bx
    movzx edi, di
    cpu BASE_CPU
.narrow:
    has NEED_SSE | NEED_SSE2 | NEED_FXSR, case_needs
    jz .run
    mov al, 1
    call cr4_set_osfxsr
.run:
    mov ax, [case_body]
    mov dx, [case_row]
    mov si, [case_mode]
    jmp [si + mode_entry.run]
