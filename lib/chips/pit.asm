; The 8253/8254 timer: the clock that bounds every wait, and the source of the watchdog's tick.

%include "lib/chips/public.inc"

PIT_STEP_MAX        equ 0x4000      ; between two readings; anything more is a step back
PIT_SOUND_STEPS     equ 3
; On a core with no timer, each poll counts for this much, which is 7 microseconds.
POLL_WITHOUT_TIMER  equ 8

; Starts channel 0 as a rate generator.
; In: AX = the count; 0 gives the BIOS's 18.2 ticks a second. Out: nothing. Clobbers: AL.
pit_start:
    push xax
    outb PIT_CONTROL, PIT_RATE_GENERATOR0
    pop xax
    out PIT_COUNTER0, al
    io_pause
    outb PIT_COUNTER0, ah
    ret

; Reads channel 0.
; In: interrupts are off, or their handlers leave the timer alone. Out: AX = the count. Clobbers: nothing.
pit_read:
    outb PIT_CONTROL, PIT_LATCH0
    in al, PIT_COUNTER0
    io_pause
    mov ah, al
    in al, PIT_COUNTER0
    xchg al, ah
    ret

; Makes sure that the next tick is 27 ms away at least.
; In: interrupts are off. Out: nothing. Clobbers: AX.
proc pit_make_room, xdx
    cmp byte [pit_missing], 0
    jne .done
    call pit_read
    push xax
    call pit_read
    pop xdx
    test ah, dh
    mov ax, 0
    js .done
    call pit_start
endproc

; Sets the one deadline that there is.
; In: AX = timer counts from now, which is 55 ms at most. Out: nothing. Clobbers: AX.
deadline_set:
    mov [deadline_left], ax
    mov word [deadline_stuck], 0
    mov byte [deadline_sound], 0
    call pit_read
    mov [deadline_count], ax
    ret

; Polls the deadline. Neptune and MediaGX chipsets now and then latch a wrong count, which makes one step
; too long and the one beside it run backwards. So a step counts only when both of its neighbours run
; forwards.
; In: nothing. Out: CF once it has passed. Clobbers: AX.
proc deadline_passed, xdx
    mov dx, POLL_WITHOUT_TIMER
    cmp byte [pit_missing], 0
    jne .count
    call pit_read
    mov dx, [deadline_count]
    mov [deadline_count], ax
    sub dx, ax
    jz .no_progress
    cmp dx, PIT_STEP_MAX
    jb .forwards
    mov byte [deadline_sound], 0
    jmp .no_progress
.forwards:
    xchg dx, [deadline_step]
    cmp byte [deadline_sound], PIT_SOUND_STEPS - 1
    jae .count
    inc byte [deadline_sound]
.no_progress:
    inc word [deadline_stuck]
    cmp word [deadline_stuck], PIT_STUCK_READS
    cmc
    jmp .done
.count:
    mov word [deadline_stuck], 0
    sub [deadline_left], dx
endproc

; Waits, by way of the deadline.
; In: AX = timer counts. Out: nothing. Clobbers: AX.
delay:
    call deadline_set
.wait:
    call deadline_passed
    jnc .wait
    ret

; The same, for longer.
; In: AX = milliseconds, not 0. Out: nothing. Clobbers: AX.
proc delay_ms, xcx
    mov cx, ax
.one:
    mov ax, PIT_PER_MS
    call delay
    dec cx
    jnz .one
endproc
