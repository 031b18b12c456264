; What the files of this family share. stopwatch.asm times one interval, wraps.asm counts the timer's wraps in
; an interval that we cannot watch, and samples.asm turns several intervals into a measurement.

%include "lib/steps/probe.inc"

SAMPLES_MAX         equ 16
; How long a wait lasts before its answer is `never`.
PATIENCE_MS         equ 1200
CALIBRATION         equ 4 * PIT_PER_MS ; of the TSC
PHASE_STEP          equ 53          ; counts by which a pause grows with each sample, so that none falls into step
REPEATS             equ 64          ; of an action that is too short to time alone

; How a sample has ended.
SAMPLE_TAKEN        equ 0
SAMPLE_NEVER        equ 1
SAMPLE_SPOILT       equ 2           ; the timer was disturbed

; Something to wait for. Each routine keeps every register but AX, though `act` may change CX.
struc event
    .prepare:   resw 1              ; is not timed, and gets the event in DI; CF if it has failed
    .act:       resw 1              ; starts the interval, and gets `wanted` in DL; CF likewise
    .look:      resw 1              ; gives the present state in AL, and changes nothing
    .wanted:    resb 1              ; the state that ends the interval
endstruc

; These cases store nothing else in scratch.
struc watch, SCRATCH_AT
    ; stopwatch.asm
    .count:         resw 1          ; the timer's last reading
    .elapsed:       resd 1          ; in its counts
    .cycles:        resd 1          ; the TSC at the start, and after the stop its advance
    .tsc_ns:        resd 1          ; for a million counts of the TSC; 0 if it is not to be used
    .patience:      resd 1          ; in the timer's counts
    .stuck:         resw 1
    ; wraps.asm
    .has_second:    resb 1          ; channel 2 counts
    .pair:          resw 2          ; both channels before the interval
    ; samples.asm
    .sampler:       resw 1
    .wanted:        resb 1          ; how many samples
    .attempts:      resb 1
    .spoilt:        resb 1          ; in a row
    .taken:         resw 1
    .sum:           resw 1          ; of the samples, in units of 65,536
    .cost:          resd 1
    .samples:       resd SAMPLES_MAX ; in rising order
    .event:         resw 1
    ; For the probes.
    .status:        resb 1          ; a SAMPLE_ value that cannot come back in a register
    .own:           resb 16
endstruc

%if IN_STAGE
    extern watch_open, watch_start, watch_advance, watch_stop, watch_await, watch_await_state, watch_ns
    extern watch_step, watch_set_patience, watch_time_tsc
    extern wraps_open, wraps_begin, wraps_end
    extern samples_take, samples_take_exact, measure_event, measure_event_by, measure_repeats, event_time, event_cost
    extern sample_event, note_never, do_nothing
    extern kbc_make_idle, look_at_input, gate_make_open
%endif

; timed ID, MARKS, NEEDS, QUESTION...: the results wait for the disk as those of every RISKY case do. A case that was
; run again after a reboot would give other numbers than the serial line has had.
%macro timed 4+
    case time.%1, REAL | RISKY | MEASURES | %2, NEED_CLOCK | %3, %4
        in_stage watch_open, 0, "check that the timer counts, and calibrate the TSC against it if there is one"
%endmacro

; new_event NAME, PREPARE, ACT, LOOK, WANTED
%macro new_event 5
%1: dw %2, %3, %4
    db %5
%endmacro
