; What does every x87 encoding do to the stack, and which checks does it make first? Emulators write
; each instruction's stack checks, and its tests for TS, EM and a pending error, by hand, so the bugs sit
; in the neighbours of the instructions that everybody tries.
;
; Left out: the results' values and the condition codes. A separate FPU is not asked with an error
; pending, as there the board holds it up, whatever the instruction.

%include "lib/steps/probe.inc"

recipe two_ones, NEED_FPU
    insn fninit
    insn fld1
    insn fld1
endrecipe

%macro state 1
    probe_chosen
    mark
    insn fnstenv [scratch]
    note_state %1
    %ifidn %1, "full"
        note_pointer "ip", scratch + ENV_FIP, 0
    %endif
    handled
%endmacro

recipe with_native_errors
    native_mode
endrecipe

recipe with_an_error_pending
    native_mode
    do two_ones
    insn fldcw [cw_zerodiv]
    insn fdiv dword [zero32]
    probe_chosen
    note_vector "pending"
    handled
endrecipe

%macro stopped 2
    do two_ones
    set_cr0 CR0_MP | CR0_%1, "that bit alone is added"
    probe_chosen
    note_vector %2
    handled
    set_cr0 CR0_MP, "as before"
%endmacro

recipe with_ts_and_em
    stopped TS, "ts"
    stopped EM, "em"
endrecipe

recipe six_states, NEED_FPU
    do_if with_native_errors
    insn fninit
    state "empty"
    do two_ones
    state "two"
    do two_ones
    %rep 6
        insn fld1
    %endrep
    state "full"
    do_if with_an_error_pending
    do_if with_ts_and_em
endrecipe

recipe back_to_real_mode
    in_stage fpu_leave_protected, 0, "reset a 287 by port F1h"
endrecipe

; hex NUMBER: HEX_TEXT becomes its two digits in lower case.
%macro hex 1
    %substr HIGH_DIGIT "0123456789abcdef" ((%1) >> 4) + 1
    %substr LOW_DIGIT "0123456789abcdef" ((%1) & 15) + 1
    %strcat HEX_TEXT HIGH_DIGIT, LOW_DIGIT
%endmacro

; encoding FIRST BYTE, SECOND BYTE, THE ID'S END, NEEDS
%macro encoding 4
    hex %1
    %xdefine FIRST_TEXT HEX_TEXT
    hex %2
    %strcat ID_TEXT "op.", FIRST_TEXT, %3
    %deftok ID_TOKEN ID_TEXT
    case ID_TOKEN, REAL, NEED_FPU | %4, "What does this encoding do with 0, 2 and 8 ones on the stack, and what stops it?"
        choose_probe db %1, %2
        describe "(the instruction is the bytes ", FIRST_TEXT, " ", HEX_TEXT, "; a memory operand is 128 bytes of zeros)"
        do six_states
        %if %1 == 0xDB && %2 == 0xE4
            do_if back_to_real_mode
        %endif
    endcase
%endmacro

; Which FPU first documents a form: 0 is the 8087, 2 the 287, 3 the 387, and X none that is separate.
%define FROM_0 0
%define FROM_2 NEED_FORMS_287
%define FROM_3 NEED_FORMS_387
%define FROM_X NEED_FORMS
MODRM_OPERAND equ 7                 ; [bx], [edi] or [rdi]

; memory OPCODE, then each of the eight forms
%macro memory 9
    %assign OPCODE %1
    %assign DIGIT 0
    %rep 8
        %rotate 1
        %defstr DIGIT_TEXT DIGIT
        %strcat ENDING "_", DIGIT_TEXT
        encoding OPCODE, DIGIT << 3 | MODRM_OPERAND, ENDING, FROM_%1
        %assign DIGIT DIGIT + 1
    %endrep
%endmacro

%macro register 3
    hex %2
    encoding %1, %2, HEX_TEXT, FROM_%3
%endmacro

; groups OPCODE, FIRST SECOND BYTE, then each group of eight that names a register: ST1 and ST2 of it
%macro groups 3-*
    %assign OPCODE %1
    %assign SECOND %2
    %rep %0 - 2
        register OPCODE, SECOND + 1, %3
        register OPCODE, SECOND + 2, %3
        %assign SECOND SECOND + 8
        %rotate 1
    %endrep
%endmacro

; singles OPCODE, FIRST SECOND BYTE, then each of eight encodings
%macro singles 10
    %assign OPCODE %1
    %assign SECOND %2
    %rep 8
        register OPCODE, SECOND, %3
        %assign SECOND SECOND + 1
        %rotate 1
    %endrep
%endmacro

%macro undefined 2
    singles %1, %2, X, X, X, X, X, X, X, X
%endmacro

case op.control, REAL, NEED_FPU, "Control: does NOP leave each state as it was set up, and pass every check?"
    choose_probe nop
    describe "(the instruction is NOP)"
    do six_states
endcase

memory      0xD8, 0, 0, 0, 0, 0, 0, 0, 0
groups      0xD8, 0xC0, 0, 0, 0, 0, 0, 0, 0, 0

memory      0xD9, 0, X, 0, 0, 0, 0, 0, 0
groups      0xD9, 0xC0, 0, 0
singles     0xD9, 0xD0, 0, X, X, X, X, X, X, X
groups      0xD9, 0xD8, X
singles     0xD9, 0xE0, 0, 0, X, X, 0, 0, X, X
singles     0xD9, 0xE8, 0, 0, 0, 0, 0, 0, 0, X
singles     0xD9, 0xF0, 0, 0, 0, 0, 0, 3, 0, 0
singles     0xD9, 0xF8, 0, 0, 0, 3, 0, 0, 3, 3

memory      0xDA, 0, 0, 0, 0, 0, 0, 0, 0
groups      0xDA, 0xC0, X, X, X, X
undefined   0xDA, 0xE0
singles     0xDA, 0xE8, X, 3, X, X, X, X, X, X
undefined   0xDA, 0xF0
undefined   0xDA, 0xF8

memory      0xDB, 0, X, 0, 0, X, 0, X, 0
groups      0xDB, 0xC0, X, X, X, X
singles     0xDB, 0xE0, 0, 0, 0, 0, 2, X, X, X
groups      0xDB, 0xE8, X, X
undefined   0xDB, 0xF8

memory      0xDC, 0, 0, 0, 0, 0, 0, 0, 0
groups      0xDC, 0xC0, 0, 0, X, X, 0, 0, 0, 0

memory      0xDD, 0, X, 0, 0, 0, X, 0, 0
groups      0xDD, 0xC0, 0, X, 0, 0, 3, 3
undefined   0xDD, 0xF0
undefined   0xDD, 0xF8

memory      0xDE, 0, 0, 0, 0, 0, 0, 0, 0
groups      0xDE, 0xC0, 0, 0, X
singles     0xDE, 0xD8, X, 0, X, X, X, X, X, X
groups      0xDE, 0xE0, 0, 0, 0, 0

memory      0xDF, 0, X, 0, 0, 0, 0, 0, 0
groups      0xDF, 0xC0, X, X, X, X
singles     0xDF, 0xE0, 2, X, X, X, X, X, X, X
groups      0xDF, 0xE8, X, X
undefined   0xDF, 0xF8
