; Makes the last screen whole when the run was resumed without a disk, and has lost its earlier
; records. The missing headlines are asked again, after `end` and for the screen alone. One that
; does not come back is remembered, so that it is asked at most once more.

%include "boot/public.inc"

var recapping, 1

recap_run:
    cmp byte [alarm_in_use], 0
    je .done
    cmp byte [place_from_host], 0
    jne .done
    mov byte [recapping], 1
    mov ax, recap_visit
    jmp each_case_of_every_pass
.done:
    ret

proc recap_visit, dx
    call headline_bit
    jz .done
    test [headlines_shown], ax
    jnz .done
    mov dx, ax
    call case_check
    jne .show
    and dx, HEADLINES_AT_RISK
    test [headlines_gone], dx
    jnz .gone
    or [headlines_gone], dx
    call alarm_commit
    call summary_progress
    call case_execute
    xor [headlines_gone], dx
    jmp .show
.gone:
    text ax, " back=reboot"
    test byte [case_marks], RESETS
    jnz .say
    mov byte [outcome], OUTCOME_LOST
    text ax, " how=reboot"
.say:
    call note_text
.show:
    call outcome_kind
    call record_frame
    call summary_take
endproc
