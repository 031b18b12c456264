; The variables that the 16-bit code, the 32-bit code and C have in common. lib/base/guest.h is the
; C side. Each folder of lib/ has such a file for its own variables. A pointer takes eight bytes,
; of which narrower code leaves the top ones at zero.

%ifdef OWNS_SHARED
    [section .bss]
    alignb 16                       ; FXSAVE faults on anything less
    __?SECT?__
%endif
shared scratch, SCRATCH_SIZE        ; where a probe's instructions store
shared image, SCRATCH_SIZE          ; a prepared state for them to load
shared have, NEEDS_SIZE             ; the NEED_ bits that this machine meets
shared mode, 1                      ; the CPU mode that is in force: REAL, PM16 and so on
shared notes, NOTES_MAX + 1         ; the keys and values of the record being made
shared ticks_left, 2                ; until the innermost guard is dropped; 0: no limit
shared drop_cause, 2                ; a DROP_ cause, and 1 if it was in the BIOS
shared drop_vector, 1               ; the trap, for DROP_FAULT

per_case notes_length, 8
per_case outcome, 1                 ; an OUTCOME_
per_case sample, 4                  ; a value that one step leaves for the next to print
per_case operand_es, 2              ; what ES holds during an instruction step
per_case in_step, 1                 ; an instruction step is running, so a trap is an answer
