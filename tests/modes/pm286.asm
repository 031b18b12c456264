; Is protected mode a one-way street, as on a 286? The ways out are reset.kbc.protected and
; reset.triple. A 287 keeps a mode of its own, which only FSETPM sets and only a reset clears.

%include "lib/steps/probe.inc"

case pm.enter, REAL | PM16 | BY_MODE, NEED_286 | NEED_RING0, "Does PE read as set in protected mode, and only there?"
    insn smsw [sample]
    note_flag "pe", sample, CR0_PE
endcase

case pm.lmsw, PM16, NEED_286 | NEED_RING0, "Is PE still set after LMSW has tried to clear it?"
    poke sample, 0
    insn lmsw [sample]
    insn smsw [sample]
    note_flag "pe", sample, CR0_PE
endcase

case pm.fsetpm, REAL | RISKY, NEED_287 | NEED_AT, "After FSETPM in real mode, does FNSTENV still store an opcode? A 287 stores a selector."
    insn fsetpm
    do raise_precision
    release_busy
    insn fnstenv [scratch]
    note_masked "fop", scratch + 8, 0x07FF
    in_stage fpu_leave_protected, 0, "reset a 287 by port F1h"
endcase
