; The case table. Each probe file is assembled in four ways:
;
;   WIDTH=16          the rows and 16-bit bodies, for its folder's bank
;   WIDTH=32          32-bit bodies of the rows that have PM32 or CPL3, for the 386 tier
;   USER              the rows and 32- or 64-bit bodies, for the Linux program behind `run host`
;   CATALOG           text, from which the host program lists and explains the cases
;
; The section case_index has a pointer to each row. Steps add their own needs to the row, so a guard
; cannot be forgotten.

%ifdef CATALOG
    %define HAS_ROWS 0
    %define HAS_CODE 0
%elifdef USER
    %define HAS_ROWS 1
    %define HAS_CODE 1
%else
    %define HAS_ROWS (WIDTH == 16)
    %define HAS_CODE 1
%endif
; For a probe's own routines: those that run in the stage alone, and those that `run host` has too.
%define IN_STAGE (HAS_CODE && WIDTH == 16)
%define WITH_ROWS (HAS_CODE && HAS_ROWS)

; The modes that run the bodies of this assembly.
%ifdef USER
    %assign BODY_MODES REAL | CPL3 | PM32 * (WIDTH == 32)
%elif WIDTH == 16
    %assign BODY_MODES MODE_BITS & ~TIER_MODES
%else
    %assign BODY_MODES TIER_MODES
%endif

%assign ROW 0
; 0 while the shared recipes are only being declared.
%assign DEFINING 1

%macro catalog_line 1+
    %ifdef CATALOG
        %if DEFINING
            db %1, LF
        %endif
    %endif
%endmacro

; source_line KEYWORD, TEXT...: a line from which `pcquirks repro` writes source. The text is not evaluated.
%macro source_line 2+
    %ifdef CATALOG
        %defstr SOURCE_LINE_TEXT %2
        catalog_line "+", %1, " ", SOURCE_LINE_TEXT
    %endif
%endmacro

; The same for a number, which is.
%macro source_number 2
    %assign SOURCE_NUMBER %2
    source_line %1, SOURCE_NUMBER
%endmacro

; case ID, MODES AND MARKS, NEEDS, QUESTION...
%macro case 4+
    %defstr CASE_ID %1
    %xdefine OWNER %1
    %assign INSN_NUMBER 0
    %assign CASE_MODES %2
    %assign NEEDS %3
    %assign MARKS 0
    %assign EMIT HAS_CODE && CASE_MODES & BODY_MODES
    %assign MODE_NUMBER CASE_MODES & MODE_BITS
    %defstr MODE_TEXT MODE_NUMBER
    %strlen ID_LENGTH CASE_ID
    %if ID_LENGTH + MODE_SUFFIX_MAX >= ID_MAX
        %error the id CASE_ID is too long
    %endif
    catalog_line "case ", CASE_ID, " ", MODE_TEXT, " ", %4
    %if HAS_ROWS
        %if WIDTH == 16 && CASE_MODES & TIER_MODES
            extern body32.%1
            dd body32.%1
        %endif
        row_%[ROW]:
        [section case_index progbits alloc noexec nowrite align=POINTER_SIZE]
        pointer row_%[ROW]
        __?SECT?__
        dq row_needs_%[ROW]
        dw row_modes_%[ROW]
        db CASE_ID, 0
    %elif EMIT
        global body32.%1
        body32.%1:
    %endif
%endmacro

%macro endcase 0
    %if EMIT
        pointer 0
    %endif
    %if MARKS & REAL && CASE_MODES & MODE_BITS & ~REAL
        %error CASE_ID has a step that works in real mode only
    %endif
    %if MARKS & WIDE && CASE_MODES & MODE_BITS & ~TIER_MODES
        %error CASE_ID has a step that works in 32-bit code only
    %endif
    row_needs_%[ROW] equ NEEDS
    row_modes_%[ROW] equ CASE_MODES | (MARKS & MARK_BITS)
    %assign MARK_NUMBER (CASE_MODES | MARKS) & MARK_BITS
    %defstr MARK_TEXT MARK_NUMBER
    source_number "needs", NEEDS
    catalog_line "marks ", MARK_TEXT
    %assign ROW ROW + 1
%endmacro

; recipe NAME, NEEDS, MODES: a list of steps that several cases share through `do`. Naming the modes of those
; cases saves the room that the other widths would take.
%macro recipe 1-3 0, MODE_BITS
    %xdefine RECIPE %1
    %xdefine OWNER %1
    %assign INSN_NUMBER 0
    %assign NEEDS %2
    %assign MARKS 0
    %assign EMIT HAS_CODE && DEFINING && (%3) & BODY_MODES
    %defstr RECIPE_TEXT %1
    catalog_line "recipe ", RECIPE_TEXT
    %ifdef SHARING
        extern recipe_%1
    %endif
    %if EMIT
        recipe_%1:
    %endif
%endmacro

%macro endrecipe 0
    %if EMIT
        pointer 0
    %endif
    %assign needs_of_%[RECIPE] NEEDS
    %assign marks_of_%[RECIPE] MARKS
%endmacro

; begin_step ROUTINE, NEEDS, MARKS. The mark REAL is for a step that only the stage has, and WIDE for
; one that the stage lacks.
WIDE equ PM32
%macro begin_step 3
    %assign NEEDS NEEDS | (%2)
    %assign MARKS MARKS | (%3)
    %assign STEP_EMIT EMIT && !((%3) & REAL && WIDTH == 32) && !((%3) & WIDE && WIDTH == 16)
    %ifdef USER
        %assign STEP_EMIT STEP_EMIT && !(NEEDS & NEED_RING0)
    %endif
    source_line "step", %1
    %if STEP_EMIT
        pointer %1
    %endif
%endmacro

; argument DIRECTIVE, VALUE...
%macro argument 2+
    source_line "with", %2
    %if STEP_EMIT
        %1 %2
    %endif
%endmacro

; The step, in words, for `pcquirks explain`.
%macro describe 1+
    catalog_line "step ", %1
%endmacro

%macro do_silently 1
    begin_step step_do, 0, 0
    argument pointer, recipe_%1
    %assign NEEDS NEEDS | needs_of_%1
    %assign MARKS MARKS | marks_of_%1
%endmacro

; do_as RECIPE, DESCRIPTION...: `explain` prints the description in place of the steps.
%macro do_as 2+
    do_silently %1
    describe "(", %2, ")"
%endmacro

%macro do 1
    do_silently %1
    %defstr RECIPE_TEXT %1
    catalog_line "do ", RECIPE_TEXT
%endmacro

; do_if RECIPE: on a machine that lacks what the recipe needs, the case goes on without it.
%macro do_if 1
    %assign WANTED 1
    %ifdef USER
        %assign WANTED !(needs_of_%1 & NEED_RING0)
    %endif
    %if WANTED
        begin_step step_do_if, 0, marks_of_%1
        argument dq, needs_of_%1
        argument pointer, recipe_%1
    %endif
    %defstr RECIPE_TEXT %1
    describe "(the following only where the machine has what it takes)"
    catalog_line "do ", RECIPE_TEXT
    describe "(on every machine again)"
%endmacro
