; Walks the case table: selects, checks the needs, runs the body in its mode, writes the record.
;
; The walk is the same after every reboot, and each case accounts for a known number of records.
; So a run resumes by counting up to its place, and needs to remember nothing else.

%include "boot/public.inc"

extern bank_window, recipe_cut_in_two

PASS_SAFE           equ 0
PASS_RISKY          equ 1
PASS_RESETS         equ 2
PASS_LAST           equ 3
CASE_TICKS          equ 91          ; 5 s

var pass, 1
var row, 2
var body, 2
var case_mode, 1
var case_marks, 1
var case_needs, NEEDS_SIZE
var visitor, 2

; Calls AX for each selected case of the current pass.
proc each_case, dx
    mov [visitor], ax
    xor dx, dx
.bank:
    mov ax, dx
    call bank_load
    jc .done
    call each_case_of_bank
    inc dx
    jmp .bank
endproc

; The bank starts with a pointer to each row, and then zero.
proc each_case_of_bank, bx, cx, dx, si, di, bp
    mov bp, bank_window
.row:
    mov bx, [bp]
    test bx, bx
    jz .done
    mov [row], bx
    mov cl, REAL
.mode:
    test [bx + ROW_MODES], cl
    jz .next_mode
    mov [case_mode], cl
    call case_classify
    cmp al, [pass]
    jne .next_mode
    call case_name
    call settings_select
    jne .next_mode
    pushes bx, cx, bp
    call [visitor]
    pops bx, cx, bp
.next_mode:
    shl cl, 1
    test cl, ALL_MODES
    jnz .mode
    add bp, POINTER_SIZE
    jmp .row
endproc

proc each_case_of_every_pass, dx
    mov dx, ax
    mov byte [pass], PASS_SAFE
.pass:
    cmp byte [pass], PASS_RESETS
    jne .walk
    cmp dx, case_visit
    jne .walk
    call place_reach_resets
.walk:
    mov ax, dx
    call each_case
    inc byte [pass]
    cmp byte [pass], PASS_LAST
    jb .pass
    ja .walked
    has NEED_ROM
    jnz .pass
.walked:
    mov byte [case_id], 0
endproc

; Adds what mode CL asks for to the needs and marks of the row at BX. Returns the pass in AL.
case_classify:
    push cx
    lea si, [bx + ROW_NEEDS]
    mov di, case_needs
    mov cx, NEEDS_SIZE / 2
    rep movsw
    pop cx
    mov ch, [bx + ROW_MODES]
    test cl, PM32 | V86
    jz .not_tier
    grant NEED_386, case_needs
    grant NEED_RAM, case_needs
    grant NEED_PROTECTED, case_needs
.not_tier:
    test cl, PM16
    jz .marked
    grant NEED_286, case_needs
    cmp byte [cpu_class], CLASS_286 ; which leaves protected mode only by a reset
    jne .marked
    grant NEED_AT, case_needs
    grant NEED_KBC, case_needs
    grant NEED_JOURNAL, case_needs
    or ch, RISKY
.marked:
    mov [case_marks], ch
    mov al, PASS_LAST
    test ch, LAST
    jz .resets
    has NEED_ROM
    jnz .done
.resets:
    mov al, PASS_RESETS
    test ch, RESETS
    jnz .done
    mov al, PASS_RISKY
    test ch, RISKY
    jnz .done
    mov al, PASS_SAFE
.done:
    ret

case_name:
    lea si, [bx + ROW_ID]
    mov di, case_id
    call append
    mov [body], si
    dec si
    cmp cl, PM16
    jb .suffix
    text si, ".pm16"
    je .suffix
    text si, ".pm32"
    cmp cl, PM32
    je .suffix
    text si, ".v86"
.suffix:
    call append
    stosb
    ret

; ZF if the machine meets the case's needs. If not, the notes say why.
case_check:
    mov byte [outcome], OUTCOME_CASE
    mov ax, case_needs
    call needs_check
    cmp byte [outcome], OUTCOME_CASE
    ret

case_count:
    inc word [cases_total]
    ret

; CF, and it is counted, if the next record is out already.
already_written:
    mov ax, [record_number]
    cmp ax, [place]
    jnc .done
    inc word [record_number]
.done:
    ret

case_visit:
    inc word [cases_begun]
    call case_check
    je .runnable
    record "skip"
    ret
.runnable:
    cmp byte [pass], PASS_SAFE
    jne .announced
    call already_written
    jc .done
    cmp byte [place_is_exact], 0
    jne case_lose
    call place_commit
    jmp case_run

.announced:
    call already_written
    jnc .announce
    call already_written
    jc .done
    call headline_bit
    or [headlines_gone], ax
    cmp byte [place_from_host], 0
    jne case_lose
    test byte [case_marks], RESETS
    jnz .rebooted
    mov byte [outcome], OUTCOME_LOST
    call note_lost
    jmp .restarted
.rebooted:
    call note_reboot
.restarted:
    mov byte [place_is_exact], 0
    call note_restart
    jmp case_record
.announce:
    mov byte [place_is_exact], 0    ; with no `try` out, no case had started
    inc byte [place_is_try]
    record "try", record_announce
    dec byte [place_is_try]
    call case_check                 ; the disk may have failed just now
    je case_run
    jmp case_record
.done:
    ret

note_lost:
    note " how="
    note_setting place_lost_how, setting_lost_words
    ret

case_lose:
    mov byte [place_is_exact], 0
    mov byte [outcome], OUTCOME_LOST
    call note_lost
    jmp case_record

case_run:
    call summary_progress
    call case_execute
case_record:
    call outcome_kind
    jmp record_commit

; The record kind of the case's outcome, in AX.
outcome_kind:
    mov al, [outcome]
    mov ah, 5
    mul ah
    add ax, .kinds
    ret
.kinds: db "case", 0, "skip", 0, "lost", 0

var whole_asked, 1
var whole_missing, 1

; Asking takes a freeze, so it is done once, and only behind a `try`.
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
    guard case_body, CASE_TICKS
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

case_body:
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
    mov ax, [body]
    cmp byte [case_mode], PM16
    jb engine_run
    je pm16_run
    cmp byte [case_mode], PM32
    je .pm32
    tier v86_run
    ret
.pm32:
    mov ax, [row]
    tier pm32_run
    ret

runner_count:
    mov ax, case_count
    jmp each_case_of_every_pass

runner_run:
    call fact_disk
    mov ax, [place]
    cmp ax, [record_number]
    jae .cases
    mov byte [place_is_exact], 0    ; it died before any case
.cases:
    mov ax, case_visit
    call each_case_of_every_pass
    record "end", record_announce
    call recap_run
    jmp alarm_close
