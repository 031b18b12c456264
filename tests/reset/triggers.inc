; What the probes of this family share.

%if IN_STAGE
    extern reset_plant, reset_plant_state, reset_dirty, reset_dirty_286, reset_by, reset_with_code, note_back
%endif

; note_word KEY, ADDRESS
%macro note_word 2
    note " ", %1, "="
    mov ax, [%2]
    call note_hex16
%endmacro

%macro reset_case 3
    case %1, REAL | RISKY | RESETS, NEED_AT | NEED_JOURNAL | %2, %3
%endmacro

recipe mark_fpu
    in_stage reset_plant, 0, "load the control word 0B7Fh, if there is an FPU"
endrecipe

recipe how_back
    in_stage note_back, 0, "-> back: how control returned; fpu: whether the control word survived"
endrecipe

recipe tidy_port92
    in_stage port92_clear_reset, 0, "clear port 92h's reset bit"
endrecipe

; pull TRIGGER, DESCRIPTION
%macro pull 2
    in_stage reset_by, trigger_%1, "open A20, set shutdown code 0Ah and 0040:0067, then ", %2
    do how_back
%endmacro
