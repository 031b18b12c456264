; Completes the closing screen of a run that was resumed without a disk, and so may have lost its earlier
; records. The missing cases are asked again, after `end` and for the screen alone. Of the resets, only the
; headlines are. A case that does not come back is remembered by a bit, so that it is asked at most once more.

%include "boot/public.inc"
%include "screen_rules.inc"

; The cases that are no headlines share the last bit, so the first of them that does not come back ends them all.
OTHERS_BIT          equ 1 << (RISKY_HEADLINES_MAX - 1)

; headline ID, MARKS: gives it the next bit, if its RISKY and RESETS marks are WANTED.
%assign HEADLINE_COUNT 0
%macro headline 2
    %if (%2 & RESETS ? RESETS : %2 & RISKY) == WANTED
        db %1, 0
        %assign HEADLINE_COUNT HEADLINE_COUNT + 1
    %endif
%endmacro

; headlines MARK, LIMIT: a checkpoint has room only for the low bits, so the resets come first.
%macro headlines 2
    %assign WANTED %1
    each_headline headline
    %if HEADLINE_COUNT > %2
        %error the rule files have more `screen` cases than %2 allows
    %endif
%endmacro

[section .rodata]
headline_names:
    headlines RESETS, RESET_HEADLINES_MAX
    headlines RISKY, RISKY_HEADLINES_MAX - 1
    db 0
__?SECT?__

; Looks a case up among the headlines.
; In: case_id. Out: AX = its bit, or 0 with ZF set. Clobbers: nothing.
proc headline_bit, cx, si, di
    mov si, case_id
    mov di, headline_names
    call find_word
    mov cl, al
    mov ax, 0
    jc .known
    inc ax
    shl ax, cl
.known:
    test ax, ax
endproc

; Runs the recap, if the run needs one.
; In: nothing. Out: nothing. Clobbers: AX.
recap_run:
    call resume_begin_recap
    jne .done
    mov ax, recap_visit
    jmp walk_all
.done:
    ret

proc recap_visit, cx, dx, si, di
    mov si, case_id
    call skip_string
    lea cx, [si - 1]
    sub cx, case_id
    mov si, case_id
    call kept_is_wanted
    jne .done
    xor al, al
    call kept_fetch
    jnc .done
    call headline_bit
    mov dx, ax
    jnz .ask
    test word [case_marks], RESETS
    jnz .done
    test word [case_marks], RISKY
    jz .ask
    mov dx, OTHERS_BIT
.ask:
    call case_check
    jne .skipped
    mov ax, dx
    call resume_headline_gone
    jnz .gone
    mov al, SAVE_NOW
    call resume_save
    call summary_progress
    call case_execute
    mov ax, dx
    call resume_headline_back
    jmp .show
.gone:
    cmp dx, OTHERS_BIT
    je .done
    text ax, " back=reboot"
    test word [case_marks], RESETS
    jnz .say
    mov byte [outcome], OUTCOME_LOST
    text ax, " how=reboot"
.say:
    call note_text
.show:
    call outcome_kind
    call .take
    test word [case_marks], MEASURES
    jz .done
    cmp byte [outcome], OUTCOME_CASE
    jne .done
    cmp word [measure + measure_of.count], 0
    je .done
    call note_measure
    text ax, "measure"
    call .take
    jmp .done
.skipped:
    call notes_clear
    jmp .done
.take:
    call record_frame
    jmp summary_take
endproc
