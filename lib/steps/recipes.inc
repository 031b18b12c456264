; Step lists that several families share. Every case starts after FNINIT, with zero in each register.

; each_class MACRO: the six classes of exception, and the stack fault.
%macro each_class 1
    %1 invalid
    %1 denormal
    %1 zerodiv
    %1 overflow
    %1 underflow
    %1 precision
    %1 stack
%endmacro

; For questions: each class in words, and the instruction by which its recipe causes it.
%define CLASS_invalid   "an invalid operand"
%define CLASS_denormal  "a denormal operand"
%define CLASS_zerodiv   "a zero divide"
%define CLASS_overflow  "an overflow"
%define CLASS_underflow "an underflow"
%define CLASS_precision "an inexact result"
%define CLASS_stack     "a stack fault"
%define CAUSE_invalid   "fsqrt"
%define CAUSE_denormal  "fadd"
%define CAUSE_zerodiv   "fdiv"
%define CAUSE_overflow  "fmul"
%define CAUSE_underflow "fmul"
%define CAUSE_precision "fdiv"
%define CAUSE_stack     "fadd"

; The 80-bit values of lib/steps/operands.asm.
%define VALUE_valid           "a normal number"
%define VALUE_negative        "a negative number"
%define VALUE_zero            "a zero"
%define VALUE_infinity        "an infinity"
%define VALUE_qnan            "a quiet NaN"
%define VALUE_snan            "a signalling NaN"
%define VALUE_denormal        "a denormal"
%define VALUE_unnormal        "an unnormal"
%define VALUE_pseudo_denormal "a pseudo-denormal"
%define VALUE_pseudo_zero     "a pseudo-zero"
%define VALUE_pseudo_infinity "a pseudo-infinity"
%define VALUE_pseudo_nan      "a pseudo-NaN"

recipe cause_invalid, NEED_FPU
    insn fld1
    insn fchs
    insn fsqrt
endrecipe

recipe cause_denormal, NEED_FPU
    insn fld1
    insn fadd dword [denormal32]
endrecipe

recipe cause_zerodiv, NEED_FPU
    insn fld1
    insn fdiv dword [zero32]
endrecipe

recipe cause_overflow, NEED_FPU
    insn fld tword [huge80]
    insn fmul st0, st0
endrecipe

recipe cause_underflow, NEED_FPU
    insn fld tword [tiny80]
    insn fmul st0, st0
endrecipe

recipe cause_precision, NEED_FPU
    insn fld1
    insn fdiv dword [operand]
endrecipe

recipe cause_stack, NEED_FPU
    insn fadd st0, st0
endrecipe

%macro raise_recipe 1
    recipe raise_%1, NEED_FPU
        insn fldcw [cw_%1]
        do cause_%1
    endrecipe
%endmacro
each_class raise_recipe

; An image of a pending zero divide, made without ever having one.
recipe pending_image, NEED_FPU
    insn fld1
    insn fnsave [image]
    poke image + ENV_FCW, 0x037B
    poke image + ENV_FSW, 0xB884
endrecipe

recipe pending_fx_image, NEED_FPU | NEED_FXSR
    insn fld1
    insn fxsave [image]
    insn fninit
    poke image, 0x037B
    poke image + 2, 0xB884
endrecipe

recipe read_status
    act fpu_read_status, NEED_FPU, 0, "FNSTSW"
endrecipe

recipe status
    release_busy
    do read_status
    note_number "fsw", status_word, 2
endrecipe

recipe status_without_codes
    release_busy
    do read_status
    note_masked "fsw", status_word, FSW_NOT_CODES
endrecipe

recipe error_summary
    do read_status
    note_flag "es", status_word, FSW_ES
endrecipe

; Brings a pending error to the PIC while IRQ13 is still masked. On a 486 or Pentium a no-wait
; instruction only pulses FERR#, and some boards heed port F0h only while it is on, so an FPU on the
; chip always meets an FWAIT too.
recipe request, NEED_IRQ0
    unless_requested
    insn fnstsw [sample]
    unless_held
    insn fwait
    thaw
endrecipe

; A moment with interrupts on.
recipe window
    settle
    insn nop
endrecipe

recipe deliver
    do request
    unmask_irq13
    do window
endrecipe

; FERR# is on for certain after this, however the CPU reports: a waiting instruction has met the
; error, and IRQ0 has ended the freeze.
recipe stalled, NEED_FERR
    compatible_mode
    do raise_zerodiv
    insn fwait
    thaw
    settle
endrecipe

; The gate's two controls, in words.
%define CONTROL_kbc     "the keyboard controller"
%define CONTROL_port92  "port 92h"

recipe gate_closed
    act a20_close, NEED_RING0 | NEED_AT, 0, "clear the gate bit of port 92h and of the keyboard controller, where present"
    shows "E6 92", "out 0x92, al"
    shows "EE", "out dx, al"
endrecipe

recipe gate_open
    act a20_open, NEED_RING0 | NEED_AT, 0, "open the gate, by the first control that works"
    shows "EE", "out dx, al"
endrecipe

recipe controls
    in_stage note_controls, 0, "-> d0: the low half of what command D0h reads; p92: port 92h's gate bit"
    in_stage note_alive, 0, "-> alive: whether the keyboard controller still answers"
endrecipe

recipe wait_and_see
    probe fwait
    note_freeze
    note_request
endrecipe

; Some emulators give up an instruction that meets a pending error after its first byte, and run the
; rest as code. The second byte of this FDIVR is STC, which does no harm, and shows. The runner asks
; this too, before any case that needs NEED_WHOLE.
%macro fdivr_or_stc 0
    clc
    fdivr st0, st1
    adc byte [sample], 0
%endmacro

recipe cut_in_two, NEED_FERR
    compatible_mode
    do raise_zerodiv
    insn fdivr_or_stc
    thaw
endrecipe

; A LOCK prefix makes FLD1 undefined.
%define locked_fld1 db 0xF0, 0xD9, 0xE8

; each_load MACRO: the ways to come by a pending error without causing one.
%macro each_load 1
    %1 fldcw, cause_zerodiv, fldcw [cw_zerodiv]
    %1 fldenv, pending_image, fldenv [image]
    %1 frstor, pending_image, frstor [image]
    %1 fxrstor, pending_fx_image, fxrstor [image]
%endmacro

; For keep_trial and compare_trial. It makes an image as FNSAVE would, which some emulators lack in 16-bit code.
%macro store_registers 0
    fnclex
    fwait
    fldcw [cw_masked]
    %assign REGISTER_AT SEEN_FPU_REGISTERS
    %rep 8
        fwait
        fstp tword [image + REGISTER_AT]
        %assign REGISTER_AT REGISTER_AT + 10
    %endrep
    fwait
%endmacro

recipe end_trial, NEED_FPU
    act trial_end, 0, 0, "note the trap, and go on"
    insn fnstenv [SEEN_FPU]
    insn store_registers
endrecipe

recipe two_values, NEED_FPU
    insn fld tword [FOR_ST1]
    insn fld tword [FOR_ST0]
endrecipe

recipe usual_trial, NEED_FPU
    new_trial
    do two_values
endrecipe

recipe trial_with_an_error, NEED_FPU
    do usual_trial
    insn fldcw [cw_zerodiv]
    insn fdiv dword [zero32]
endrecipe

; For controls: code that does the same nowhere else.
%macro store_own_address 0
    call %%here
%%here:
    pop xdx
    mov [MARKS_AT + 2], dx
%endmacro

; ---- For the cases about the board's chips

IRQ8_LINES          equ PIC2_IRQ8 << 8 | PIC1_CASCADE

; No line is open, none is in service, and the timer will make no request until it is told to.
recipe quiet_board, NEED_PLAIN | NEED_IRQ0, REAL
    port_step catcher_install, "point every vector at a handler that only notes it, and mask every line"
    fire_timer
    drain_lines PIC1_IRQ0, "IRQ0"
endrecipe

; For a case that halts. IRQ0 is left open.
recipe timer_wakes, 0, REAL
    fire_timer
    open_lines PIC1_IRQ0, "IRQ0"
    port_step require_interrupt, "skip the case unless an interrupt comes, and send its EOI"
endrecipe

recipe quiet_kbc, NEED_AT | NEED_KBC, REAL
    port_step borrow_kbc, "write the keyboard controller's command byte with the keyboard and both interrupts disabled"
    do quiet_board
    drain_lines PIC1_KEYBOARD, "IRQ1"
endrecipe

; A case that uses the clock must be RISKY, so that the next boot can put the clock back.
recipe quiet_rtc, NEED_AT | NEED_RTC | NEED_PICS | NEED_JOURNAL, REAL
    port_step borrow_rtc, "see that the clock runs at 1,024 Hz with no interrupt enabled, and read its register C"
    do quiet_board
    drain_lines IRQ8_LINES, "IRQ8"
endrecipe

recipe enable_irq1, 0, REAL
    port_step enable_irq1, "set bit 0 of the command byte, and clear bit 4 if IRQ1 comes only so"
    drain_lines PIC1_KEYBOARD, "IRQ1"
endrecipe

recipe kbc_answers, 0, REAL
    in_stage kbc_command, KBC_READ_COMMAND_BYTE, "send the keyboard controller command 20h"
    await_port KBC_STATUS, KBC_OUTPUT_FULL, "a byte waits"
    wait_for 100
endrecipe

recipe read_kbc_byte, 0, REAL
    port_step kbc_drop_bytes, "read port 60h"
endrecipe

recipe read_rtc_flags, 0, REAL
    in_stage cmos_read, CMOS_CONTROL_C, "read the clock's register C"
endrecipe

; PF and IRQF are set afterwards, and no further period ends.
recipe rtc_requests, 0, REAL
    in_stage rtc_set_enables, CMOS_PERIODIC, "set PIE in the clock's register B"
    in_stage rtc_set_rate, CMOS_FASTEST_RATE, "select rate 3 in register A"
    await_port PIC2_COMMAND, PIC2_IRQ8, "IRQ8 is requested"
    in_stage rtc_set_rate, 0, "select no rate"
endrecipe
