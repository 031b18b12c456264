; How long does a reset take by each trigger? A 286 needs one for every return to real mode, and the keyboard
; controller's slowness is why "fast reset" and the triple fault came into use. On the disk the interval
; includes the BIOS's way from the reset vector to the address at 0040:0067.

%include "tests/time/time.inc"

%if IN_STAGE
RESET_SAMPLES       equ 3           ; each is a risk, and a triple fault stops some emulators in their debuggers
PATIENCE_TICKS      equ PATIENCE_MS / 55 + 1

; gate.asm uses the bytes before these.
TRIGGER             equ watch.own + 8 ; the routine that makes the write
PULLED              equ watch.own + 10 ; that, or the one that comes back with no reset
PORT92_VALUE        equ watch.own + 12

pull_kbc:
    outb KBC_COMMAND, KBC_PULSE_RESET
    ret

pull_port92:
    outb PORT92, [PORT92_VALUE]
    ret

pull_nothing:
    jmp far [BDA_RESUME]

; CF if the trigger cannot be made ready.
arm_trigger:
    cmp word [TRIGGER], pull_kbc
    je kbc_make_idle
    cmp word [TRIGGER], pull_port92
    jne do_nothing
    call port92_clear_reset
    or al, PORT92_RESET
    mov [PORT92_VALUE], al
    ret

; For reset_attempt.
proc pull_and_wait, dx
    mov byte [watch.status], SAMPLE_TAKEN
    call wraps_begin
    call watch_start
    call reset_flush
    call [PULLED]
    ; Software halts here, and some chipsets wait for that. But only channel 2 can then count the wraps.
    cmp byte [watch.has_second], 0
    je .poll
    has NEED_IRQ0
    jz .poll
    mov al, [ticks_left]
    sub al, PATIENCE_TICKS
.halt:
    sti
    hlt
    cli
    cmp al, [ticks_left]
    jb .halt
    jmp .never
.poll:
    mov ax, look_at_nothing
    mov dl, 1
    call watch_await
.never:
    mov byte [watch.status], SAMPLE_NEVER
    call reset_flush
endproc

look_at_nothing:
    in al, DELAY_PORT
    xor al, al
    ret

came_back_now:
    call watch_stop
    cmp byte [watch.status], SAMPLE_TAKEN
    jne .done
    call wraps_end
    jnc .done
    mov byte [watch.status], SAMPLE_SPOILT
.done:
    ret

sample_reset:
    mov ax, pull_nothing
    test bl, bl
    jz .chosen
    mov ax, [TRIGGER]
.chosen:
    mov [PULLED], ax
    mov bl, SAMPLE_NEVER
    call gate_make_open
    jc .done
    call arm_trigger
    jc .done
    mov ax, pull_and_wait
    mov dl, SHUTDOWN_JUMP
    call reset_attempt
    mov bl, [watch.status]
    jmp watch_ns
.done:
    ret

; The trigger is at AX.
measure_reset:
    push ax
    call gate_make_open
    call reset_prepare
    pop word [TRIGGER]
    jc .done
    call wraps_open
    jc .done
    xor ax, ax                      ; RESET clears the TSC
    mov [watch.tsc_ns], ax
    mov [watch.tsc_ns + 2], ax
    mov byte [watch.wanted], RESET_SAMPLES
    mov word [reset_witness], came_back_now
    mov ax, sample_reset
    call samples_take
    jc .close
    has NEED_BIOS
    jz .close
    note " includes=bios"
.close:
    mov word [reset_witness], 0
.done:
    ret
%endif

; reset_time NAME, ROUTINE, NEEDS, THE TRIGGER, BYTES, INSTRUCTION
%macro reset_time 6
    timed reset.%1, RESETS, NEED_AT | NEED_JOURNAL | %3, "How long does a reset by ", %4, " take?"
        in_stage measure_reset, %2, "open A20, and set shutdown code 0Ah and 0040:0067; -> result, and the time from the ", \
            "trigger until our code runs again"
        shows %5, %6
        %ifidn %1, port92
            in_stage port92_clear_reset, 0, "clear port 92h's reset bit"
        %endif
    endcase
%endmacro

reset_time kbc, pull_kbc, NEED_KBC, CONTROL_kbc, "E6 64", "out 0x64, al"
reset_time port92, pull_port92, NEED_PORT92, CONTROL_port92, "E6 92", "out 0x92, al"
reset_time triple, trigger_triple, NEED_RESET, "a triple fault", "CC", "int3"
