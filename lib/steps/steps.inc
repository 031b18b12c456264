; The steps that a case's body is written in. lib/steps/engine.asm runs them.

; ---- Instructions

; The symbol at which a debugger meets the next step that is described.
%macro describe_place 1
    %defstr PLACE_TEXT %1
    catalog_line "at ", PLACE_TEXT
%endmacro

; open_instructions ROUTINE: starts a step that holds machine code. The assembler accepts only what the needs
; so far guarantee, so that an instruction too new for its case is a build error and not a hang on an old machine.
%macro open_instructions 1
    begin_step %1, 0, 0
    %assign INSN_NUMBER INSN_NUMBER + 1
    describe_place insn.%[OWNER].%[INSN_NUMBER]
    %if STEP_EMIT
        db ..@end.%[OWNER].%[INSN_NUMBER] - insn.%[OWNER].%[INSN_NUMBER]
        %if WIDTH == 64
        %elif NEEDS & (NEED_386 | NEED_486 | NEED_387 | NEED_MMX | NEED_FXSR | NEED_SSE | NEED_SSE2 | NEED_FCOMI)
            cpu p4
        %elif WIDTH == 16 && NEEDS & (NEED_286 | NEED_287)
            cpu 286
        %endif
        insn.%[OWNER].%[INSN_NUMBER]:
    %endif
%endmacro

%macro close_instructions 0
    %if STEP_EMIT
        cpu BASE_CPU
        INTERRUPTS_OFF
        ret
        ..@end.%[OWNER].%[INSN_NUMBER]:
    %endif
%endmacro

%macro instruction_step 2+
    open_instructions %1
    source_line "code", %2
    %if STEP_EMIT
        %2
    %endif
    close_instructions
%endmacro

; insn INSTRUCTION: passed over once a trap or a freeze has happened, until `handled`.
%macro insn 1+
    instruction_step step_insn, %1
    %defstr INSN_TEXT %1
    describe INSN_TEXT
%endmacro

; probe INSTRUCTION: the one that the case is about.
%macro probe 1+
    instruction_step step_probe, %1
    %defstr INSN_TEXT %1
    catalog_line "probe ", INSN_TEXT
%endmacro

; choose_probe NAME, INSTRUCTION: the case's first choice, which each later `probe_chosen` runs.
%macro choose_probe 2+
    instruction_step step_choose, %2
    catalog_line "+name ", %1
    catalog_line "chosen ", %1
%endmacro

%macro probe_chosen 0
    begin_step step_probe_chosen, 0, 0
    catalog_line "run_chosen 0"
%endmacro

; shows BYTES, INSTRUCTION, BITS: lists the instruction that matters in the routine of the step before. The
; first two are strings. A test assembles the instruction, and looks for its bytes in the guest.
%macro shows 2-3 16
    %defstr SHOWN_BITS %3
    catalog_line "shows ", SHOWN_BITS, " ", %1, "; ", %2
%endmacro

; shows_pair BYTE, BYTE: the same for two bytes that a routine is given to run.
%macro shows_pair 2
    hex %1
    %xdefine FIRST_TEXT HEX_TEXT
    hex %2
    %strcat BYTES_TEXT FIRST_TEXT, " ", HEX_TEXT
    %strcat SOURCE_TEXT "db 0x", FIRST_TEXT, ", 0x", HEX_TEXT
    shows BYTES_TEXT, SOURCE_TEXT
%endmacro

; asked_in MODE IN WORDS: for a case whose routine leaves the mode that its steps run in.
%macro asked_in 1
    catalog_line "enters ", %1
%endmacro

; hex NUMBER: HEX_TEXT becomes its two digits in lower case.
%macro hex 1
    %substr HIGH_DIGIT "0123456789abcdef" ((%1) >> 4) + 1
    %substr LOW_DIGIT "0123456789abcdef" ((%1) & 15) + 1
    %strcat HEX_TEXT HIGH_DIGIT, LOW_DIGIT
%endmacro

; with_register NAME, NUMBER: NAME_TEXT becomes the name with that number for its #.
%macro with_register 2
    %defstr NUMBER_TEXT %2
    %define NAME_TEXT ""
    %strlen NAME_LENGTH %1
    %assign NAME_AT 1
    %rep NAME_LENGTH
        %substr NAME_CHARACTER %1 NAME_AT
        %if NAME_CHARACTER == "#"
            %strcat NAME_TEXT NAME_TEXT, NUMBER_TEXT
        %else
            %strcat NAME_TEXT NAME_TEXT, NAME_CHARACTER
        %endif
        %assign NAME_AT NAME_AT + 1
    %endrep
%endmacro

; ---- Building blocks

; act ROUTINE, NEEDS, MARKS, DESCRIPTION...
%macro act 4+
    begin_step %1, %2, %3
    describe_place %1
    describe "(", %4, ")"
%endmacro

; act_with ROUTINE, WORD, NEEDS, MARKS, DESCRIPTION...: the routine gets the word in AX.
%macro act_with 5+
    describe_place %1
    act step_call, %3, %4, %5
    argument pointer, %1
    argument dw, %2
%endmacro

; call_c FUNCTION, ARGUMENT, DESCRIPTION...: a function of the 386 tier.
%macro call_c 3+
    %assign NEEDS NEEDS | NEED_TIER
    call_c_if_loaded %1, %2, %3
%endmacro

%macro call_c_if_loaded 3+
    describe_place %1
    act step_call_c, NEED_RING0, REAL, %3
    %if STEP_EMIT
        extern %1
    %endif
    argument dd, %1
    argument dw, %2
%endmacro

; call_wide FUNCTION, ARGUMENT, DESCRIPTION...: a C function that both the tier and `run host` have.
%macro call_wide 3+
    describe_place %1
    act step_call_wide, 0, WIDE, %3
    %if STEP_EMIT
        extern %1
    %endif
    argument pointer, %1
    argument dw, %2
%endmacro

; in_stage ROUTINE, WORD, DESCRIPTION...: a routine that only the stage has.
%macro in_stage 3+
    act_with %1, %2, NEED_RING0, REAL, %3
%endmacro

; ---- The CPU and the board

; The address size differs between the widths, but [bx] and [edi] share a ModR/M byte, so FOP
; is the same in every mode. Both point at `three`.
%ifdef CATALOG
    %define operand OPERAND_REGISTER  ; mk/guest.mk makes that `three` for `explain`
%elif WIDTH == 16
    %define operand bx
%else
    %define operand xdi
%endif

%macro poke 2
    %defstr POKE_TEXT %1 = %2
    act step_poke, 0, 0, "set the word at ", POKE_TEXT
    argument pointer, %1
    argument dw, %2
%endmacro

; CR0.NE = 1, which is how Linux runs too.
%macro native_mode 0
    %ifdef USER
        %assign NEEDS NEEDS | NEED_FERR | NEED_FPU
    %else
        act_with cr0_set_fpu_bits, CR0_MP | CR0_NE, NEED_FERR | NEED_FPU | NEED_CR0, 0, "CR0.NE = 1"
    %endif
%endmacro

; Every case starts with NE = 0 and IRQ13 masked. This only says that the body relies on it.
%macro compatible_mode 0
    %assign NEEDS NEEDS | NEED_RING0 | NEED_FPU | NEED_IRQ0
    describe "(CR0.NE = 0, IRQ13 masked)"
%endmacro

%macro set_cr0 2+
    act_with cr0_set_fpu_bits, %1, NEED_RING0 | NEED_286 | NEED_CR0, 0, "CR0: ", %2
%endmacro

%macro set_masks 2+
    act_with pic_set_at_masks, %1, NEED_RING0, 0, %2
%endmacro

%macro unmask_irq13 0
    %assign NEEDS NEEDS | NEED_PICS
    set_masks MASKS_IRQ13_OPEN, "unmask IRQ13 and IRQ2"
%endmacro

%macro mask_irq13 0
    set_masks MASKS_QUIET, "mask IRQ13"
%endmacro

%macro open_nmi 0
    act nmi_expect, NEED_RING0, 0, "on a PC or XT, enable NMI at port A0h"
%endmacro

%macro write_f0 0
    act fpu_acknowledge, NEED_RING0 | NEED_AT, 0, "write 00h to port F0h"
%endmacro

%macro write_f0_with 1
    %defstr VALUE_TEXT %1
    act_with fpu_write_port, %1, NEED_RING0 | NEED_AT, 0, "write ", VALUE_TEXT, " to port F0h"
%endmacro

; A 287 or 387 with an error holds up even the no-wait instructions on some boards.
%macro release_busy 0
    act fpu_acknowledge, NEED_FPU, 0, "write port F0h, if there is one"
%endmacro

%macro end_interrupt 0
    act pic_end_both, NEED_RING0, 0, "send EOI to both PICs"
%endmacro

%macro settle 0
    act fpu_settle, NEED_RING0, 0, "wait for the FPU and the board, with IF clear"
%endmacro

%macro clear_error 0
    act fpu_clear_error, NEED_FPU, 0, "write port F0h, if there is one, then FNCLEX"
%endmacro

%macro handled 0
    act step_handled, 0, 0, "go on as the handler, if a trap was taken"
%endmacro

%macro retry 0
    act engine_retry, NEED_FPU, WIDE, "if it took a page fault, run it again with the page present"
%endmacro

%macro thaw 0
    act step_thaw, 0, 0, "go on, if the CPU froze and IRQ0 woke it"
%endmacro

%macro mark 0
    act step_mark, 0, 0, "pointers are given relative to that instruction"
%endmacro

%macro short_segment 0
    %ifdef USER
        %assign NEEDS NEEDS | NEED_LDT
    %endif
    act step_short_segment, NEED_286, 0, "ES = a segment that holds only 4 bytes of scratch"
%endmacro

%macro unless_8087 0
    act step_unless_8087, 0, 0, "except on an 8087, where it could hang:"
%endmacro

%macro unless_requested 0
    act step_unless_requested, NEED_RING0, 0, "unless IRQ13 is requested, or this is an 8087:"
%endmacro

%macro unless_held 0
    act step_unless_held, NEED_RING0, 0, "unless a separate FPU has requested IRQ13, or this is an 8087:"
%endmacro

; ---- Observations. Each takes its key as a string.

%macro note_step 4+
    describe_place %1
    begin_step %1, %2, 0
    describe "-> ", %3, ": ", %4
%endmacro

%macro note_vector 0-1 "vector"
    note_step step_note_vector, 0, %1, "the vector that was taken"
    argument db, %1, 0
%endmacro

%macro note_state 1
    note_step step_note_state, 0, %1, "the vector, or else FSW without C0 to C3, and FTW"
    argument db, %1, 0
%endmacro

%macro note_fault 0
    note_step step_note_fault, 0, "vector", "the vector; code: its error code; at: its address in the last block"
%endmacro

%macro note_return 0
    note_step step_note_return, 0, "ret", "the return address: before, at (insn) or after the probe"
%endmacro

%macro note_freeze 0-1 "freeze"
    note_step step_note_freeze, NEED_RING0, %1, "whether the CPU stood still until IRQ0 woke it"
    argument db, %1, 0
%endmacro

%macro note_waker 0
    note_step step_note_waker, NEED_RING0, "woken", "the first interrupt to come in the last instruction step: irq13, irq0 or none"
%endmacro

%macro note_request 0-1 "irq13"
    note_step step_note_request, NEED_RING0 | NEED_AT | NEED_PICS, %1, "IRQ13's bit in the PIC's request register"
    argument db, %1, 0
%endmacro

%macro note_in_service 0
    note_step step_note_in_service, NEED_RING0 | NEED_PICS, "isr", "the in-service registers, second PIC first"
%endmacro

%macro note_wrote 0
    note_step step_note_wrote, 0, "wrote", "whether anything in scratch changed"
%endmacro

%macro note_size 0
    note_step step_note_size, 0, "size", "how many bytes of scratch were written"
%endmacro

; note_number KEY, ADDRESS, BYTES
%macro note_number 3
    %defstr ADDRESS_TEXT %2
    note_step step_note_number, 0, %1, "the value at ", ADDRESS_TEXT
    argument pointer, %2
    argument db, %3, %1, 0
%endmacro

%macro masked_step 4
    %defstr ADDRESS_TEXT %3 AND %4
    note_step %1, 0, %2, "the word at ", ADDRESS_TEXT
    argument pointer, %3
    argument dw, %4
    argument db, %2, 0
%endmacro

; note_masked KEY, ADDRESS, MASK
%macro note_masked 3
    masked_step step_note_masked, %1, %2, %3
%endmacro

; note_flag KEY, ADDRESS, MASK: 0 or 1.
%macro note_flag 3
    masked_step step_note_bit, %1, %2, %3
%endmacro

; note_either KEY, ADDRESS, MASK, VALUE, TEXT IF EQUAL, TEXT IF NOT
%macro note_either 6
    masked_step step_note_either, %1, %2, %3
    argument dw, %4
    argument db, %5, 0, %6, 0
%endmacro

; note_pointer KEY, ADDRESS, REFERENCE OR 0 FOR THE MARK, 1 IF 32 BITS WIDE
%macro note_pointer 3-4 0
    note_step step_note_pointer, 0, %1, "the stored pointer, less the true address"
    argument pointer, %2, %3
    argument db, %4, %1, 0
%endmacro

; note_selector KEY, ADDRESS, 1 FOR DS OR 0 FOR CS
%macro note_selector 3
    note_step step_note_selector, 0, %1, "the stored selector, against the true one"
    argument pointer, %2
    argument db, %3, %1, 0
%endmacro

%macro note_memory 0-1 "mem"
    note_step step_note_memory, NEED_RING0, %1, "whether memory wraps at 1 MiB"
    argument db, %1, 0
%endmacro

; look_for_request VALUE: notes at=VALUE and ends the instructions, if IRQ13 is requested now.
%macro look_for_request 1
    note_step step_look_for_request, NEED_RING0 | NEED_AT | NEED_PICS, "at", %1, ", if IRQ13 is requested by now"
    argument db, " at=", %1, 0
%endmacro

%macro end_search 1
    note_step step_end_search, NEED_RING0, "at", "otherwise ", %1
    argument db, " at=", %1, 0
%endmacro

; ---- The A20 gate

%macro note_result_wraps 0
    note_either "mem", result, 0x00FF, 0, "flat", "wrap"
%endmacro

%macro by_kbc 1
    %defstr BIT_TEXT %1
    act_with a20_by_kbc, %1, NEED_RING0 | NEED_AT | NEED_KBC, 0, "keyboard controller, command D1h: gate bit = ", BIT_TEXT
    shows "EE", "out dx, al"
%endmacro

%macro by_port92 1
    %defstr BIT_TEXT %1
    act_with a20_by_port92, %1, NEED_RING0 | NEED_AT | NEED_PORT92, 0, "port 92h: gate bit = ", BIT_TEXT
    shows "E6 92", "out 0x92, al"
%endmacro
