; The steps for adjacent instructions, and for comparing two runs. lib/steps/trial.asm has their routines.

; ---- Blocks

%macro open_block 2
    open_instructions %1
    %define BLOCK_KEYWORD %2
    %define BLOCK_TEXT ""
    %assign PARTS 0
%endmacro

; Starts a step whose instructions follow one another with nothing between them.
%macro block 0
    open_block step_insn, "step "
%endmacro

; The same for the case's next choice, which `run_chosen` runs.
%macro choose_block 0
    open_block step_choose, "chosen "
%endmacro

; next_as TEXT, INSTRUCTION
%macro next_as 2+
    source_line "code", %2
    catalog_line "+name ", %1
    %if STEP_EMIT
        %2
    %endif
    %if PARTS
        %strcat BLOCK_TEXT BLOCK_TEXT, "; "
    %endif
    %strcat BLOCK_TEXT BLOCK_TEXT, %1
    %assign PARTS PARTS + 1
    %xdefine PART_TEXT_%[PARTS] %1
    %define PART_%[PARTS] %2
%endmacro

%macro next 1+
    %defstr INSN_TEXT %1
    next_as INSN_TEXT, %1
%endmacro

%macro endblock 0
    close_instructions
    catalog_line BLOCK_KEYWORD, BLOCK_TEXT
%endmacro

; then INSTRUCTION: as `insn`, but with AX and the flags as the step before left them.
%macro then 1+
    instruction_step step_then, %1
    %defstr INSN_TEXT %1
    describe INSN_TEXT
%endmacro

; The instructions of the last block once more, each as a step of its own.
%macro again_apart 0
    %assign PART 1
    %rep PARTS
        %if PART == 1
            instruction_step step_insn, PART_1
        %else
            instruction_step step_then, PART_%[PART]
        %endif
        describe PART_TEXT_%[PART]
        %assign PART PART + 1
    %endrep
%endmacro

; chosen_step ROUTINE, NUMBER
%macro chosen_step 2
    begin_step %1, 0, 0
    %assign CHOICE_NUMBER %2
    argument db, CHOICE_NUMBER
    %defstr CHOICE_TEXT CHOICE_NUMBER
    catalog_line "run_chosen ", CHOICE_TEXT
%endmacro

; run_chosen NUMBER: the choices of a case count from 0.
%macro run_chosen 1
    chosen_step step_run_chosen, %1
%endmacro

; The same from a fresh copy, which no recompiler has seen.
%macro run_cold 1
    %ifdef USER
        %assign NEEDS NEEDS | NEED_COLD
    %endif
    describe "(a fresh copy, elsewhere, of the following)"
    chosen_step step_run_cold, %1
%endmacro

; Runs a choice that loops on XCX for as many rounds as the setting `hot` and the clock allow.
%macro warm_up 1
    describe "(the following again and again, for `hot` rounds or 0.1 s)"
    chosen_step step_warm_up, %1
%endmacro

; ---- Trials

; set_form KIND, SAMPLE, THE SAMPLE'S SIZE: says what the case's instruction does, and what its operand is.
%macro set_form 3
    begin_step step_set_form, NEED_FPU, 0
    source_number "kind", %1
    argument dw, %1
    argument pointer, %2
    argument db, %3
%endmacro

; set_values VALUE, VALUE: the 80-bit constants for FOR_ST0 and FOR_ST1.
%macro set_values 2
    %defstr VALUES_TEXT FOR_ST0 = %1 and FOR_ST1 = %2
    act step_set_values, 0, 0, VALUES_TEXT
    argument pointer, %1, %2
%endmacro

%macro new_trial 0
    act trial_begin, NEED_FPU, 0, "start afresh: FNINIT, and a sample operand at the start of scratch"
%endmacro

; Keeps what a trial has left, for `compare_trial`.
%macro keep_trial 0
    do_as end_trial, "keep the trap, AX, the flags, scratch and the FPU's state"
    begin_step trial_keep, 0, 0
%endmacro

%macro compare_trial 0
    do_as end_trial, "compare the same with what was kept"
    begin_step trial_compare, 0, 0
%endmacro

%macro note_difference 1
    note_step step_note_difference, 0, %1, "same, or the first part that differed"
    argument db, %1, 0
%endmacro

; The same two loads as the recipe two_values, in a block.
%macro next_two_values 0
    next fld tword [FOR_ST1]
    next fld tword [FOR_ST0]
%endmacro

; read_by_stores MACRO: stores both again, by `insn`, `then` or `next`.
%macro read_by_stores 1
    %1 fstp tword [STORED]
    %1 fstp tword [STORED + 10]
%endmacro
