; The run's place: the number of its last record, and the little else that must outlive a reboot.
; The disk's journal holds it if it can, and failing that the clock's alarm bytes. After an
; emulator has died, the host program gives it in the settings.

%include "boot/public.inc"

; From a `try` to the next boot, in the clock's units. POST takes seconds, and the manual asks for
; a minute's wait before the reset button. A slow POST may leave the warm-boot flag to show for it.
ITSELF_AT_MOST      equ 2
BUTTON_AT_LEAST     equ 5
BUTTON_FOR_CERTAIN  equ 8

var place, 2
var place_is_exact, 1               ; the case after the place is the one that died
var place_lost_how, 1
var place_from_host, 1
var place_fatal_steps, 2            ; a bit for each step of the start-up that the run died in
var place_away, 2                   ; how long after its last `try` the run came back
var place_is_try, 1                 ; the record being saved is a `try`
var boot_time, 2
var boot_was_warm, 1
var resets_start, 2                 ; the last record before the resets, once the walk is there

; As early as can be, so that our own loading is not taken for the user's wait.
place_note_boot:
    call clock_now
    mov [boot_time], ax
    cmp word [BDA_RESET_FLAG], WARM_BOOT
    jne .done
    inc byte [boot_was_warm]
.done:
    ret

; Looks for an unfinished run whose fingerprint is that of the opening records.
place_open:
    call place_forget
    call journal_open
    cmp byte [journal_state], JOURNAL_ON
    je place_settle
    call place_forget
    call alarm_open
place_settle:
    mov ax, [setting_resume]
    cmp ax, [place]
    jbe .done
    mov [place], ax
    mov byte [place_is_exact], 1
    mov byte [place_from_host], 1
    mov al, [setting_lost]
    mov [place_lost_how], al
.done:
    ret

place_forget:
    xor ax, ax
    mov [place], ax
    mov [place_fatal_steps], ax
    mov [place_is_exact], al
    mov word [place_away], CLOCK_UNKNOWN
    jmp summary_clear

; Once the fingerprint covers the facts too. CF if they are not those of the run that was found:
; its records would be counted wrongly, so a new one must begin.
place_confirm:
    cmp byte [place_from_host], 0
    jne .done
    cmp byte [journal_state], JOURNAL_ON
    jne .alarm
    call journal_confirm
    jnc .done
    call place_forget
    call journal_new_run
    cmp byte [journal_state], JOURNAL_ON
    je .afresh
    call alarm_open
    jmp .settle
.alarm:
    call alarm_confirm
    jnc .done
    call place_forget
.settle:
    call place_settle
.afresh:
    stc
.done:
    ret

; ZF unless the place will outlive a reboot.
place_is_kept:
    cmp byte [journal_state], JOURNAL_ON
    jne .alarm
    test sp, sp
    ret
.alarm:
    mov al, [alarm_in_use]
    or al, [setting_host_keeps]
    ret

place_reach_resets:
    mov ax, [record_number]
    mov [resets_start], ax
    cmp word [place], PLACE_UNKNOWN
    jne .done
    add ax, [alarm_offset]
    mov [place], ax
.done:
    ret

; The `try` went out at time AX.
place_tried_at:
    push ax
    mov ax, [boot_time]
    mov [place_away], ax
    cmp ax, CLOCK_UNKNOWN
    pop ax
    je .done
    sub [place_away], ax
    jnc .done
    add word [place_away], CLOCK_PERIOD
.done:
    ret

; Who restarted the machine after the open `try`.
note_restart:
    note " by="
    mov ax, [place_away]
    cmp ax, CLOCK_PERIOD
    jae .unknown
    cmp ax, ITSELF_AT_MOST
    jbe .itself
    cmp ax, BUTTON_FOR_CERTAIN
    jae .button
    cmp ax, BUTTON_AT_LEAST
    jb .unknown
    cmp byte [boot_was_warm], 0
    je .button
.unknown:
    text ax, "unknown"
    jmp note_text
.itself:
    text ax, "itself"
    jmp note_text
.button:
    text ax, "button"
    jmp note_text

place_commit:
    call journal_commit
    jmp alarm_commit
