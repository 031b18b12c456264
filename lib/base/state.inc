; The variables that the 16-bit code, the 32-bit code and C have in common. lib/base/guest.h is the
; C side. A pointer takes eight bytes, of which narrower code leaves the top ones at zero.

%ifdef OWNS_SHARED
    [section .bss]
    alignb 16                       ; FXSAVE faults on anything less
    __?SECT?__
%endif
shared scratch, SCRATCH_SIZE        ; where a probe's instructions store
shared image, SCRATCH_SIZE          ; a prepared state for them to load
shared have, NEEDS_SIZE             ; the NEED_ bits that this machine meets
shared mode, 1
shared notes, NOTES_MAX             ; the keys and values of the record being made
shared a20_boot_port92, 1
shared a20_boot_wraps, 1
shared kbc_gate_speed, 1            ; a bit for each LAG_ with which memory has followed the controller
shared kbc_gate_written, 1          ; 1 + its gate bit as we last wrote it, or 0 if others may have
shared gdt, GDT_SIZE
shared tier_sp, 4
shared smm_action, 1                ; what the SMM handler is to do, and what it saw
shared smm_entered, 1
shared smm_wrapped, 1
shared smm_original, SMM_PATCH_SIZE
shared ticks_left, 2                ; until the innermost guard is dropped; 0: no limit
shared drop_cause, 2                ; a DROP_ cause, and 1 if it was in the BIOS
shared drop_vector, 1
shared tier_dropped, 1
shared deadline_left, 2
shared deadline_count, 2
shared deadline_stuck, 2
shared deadline_step, 2
shared deadline_sound, 1

; Everything from here to case_state_end is zero when a case starts.
shared notes_length, 8
shared outcome, 1
shared status_word, 2
shared sample, 4                    ; a value that one step leaves for the next to print
shared result, 2                    ; what the last step's routine returned
shared operand_es, 2
shared operand_at, 8                ; 0 for the usual one
shared chosen_at, 8                 ; the instruction step that a sweep is about
shared opening_at, 8
shared opening_size, 2
shared insn_at, 8
shared insn_length, 2
shared marked_at, 8
shared resume_sp, 8
shared resume_ip, 8                 ; where a trap leads that drops the step
shared in_step, 1
shared probe_state, 1
shared halted, 1                    ; instruction steps are passed over
shared skip_next, 1
shared trap_taken, 1
shared trap_vector, 1
shared trap_return, 1
shared trap_reported, 1
shared trap_without_iret, 2         ; the next trap is left by a jump
shared froze, 1
shared nmi_expected, 1
shared parity_seen, 1
shared still_ticks, 1
shared tick_ip, 2
shared a20_touched, 1
shared a20_lag, 1
shared kbc_stalled, 1
shared chipset_touched, 1
shared reset_witness, 2             ; a routine that sees the registers as the firmware hands them back
shared case_state_end, 2

PROBE_RUNNING   equ 1
PROBE_DONE      equ 2
