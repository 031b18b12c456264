; Can protected mode be entered, and left again by the two ways that a 286 has? The 287 keeps a
; mode of its own, which only FSETPM sets and only a reset clears.

%if IN_STAGE
; Enters protected mode, and leaves it by the trigger at AX.
proc leave_protected_by, bx, dx
    mov bx, ax
    call reset_prepare
    jc .done
    call pm16_enter
    mov ax, bx
    mov dl, SHUTDOWN_JUMP
    call reset_attempt
    mov bl, [came_back]
    call pm16_leave
    mov [came_back], bl
endproc
%endif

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

; The other way is reset.triple, which faults in protected mode too.
case pm.leave, REAL | RISKY | RESETS, NEED_286 | NEED_AT | NEED_KBC | NEED_JOURNAL, \
        "Does the keyboard controller's reset bring the CPU back from protected mode?"
    in_stage reset_plant, 0, "load the control word 0B7Fh, if there is an FPU"
    in_stage leave_protected_by, trigger_kbc, "enter 16-bit protected mode, set shutdown code 0Ah, and send FEh"
    in_stage note_back, 0, "-> back: how control returned; fpu: whether the control word survived"
endcase

case pm.fsetpm, REAL | RISKY, NEED_287 | NEED_AT, "After FSETPM in real mode, does FNSTENV still store an opcode? A 287 stores a selector."
    insn fsetpm
    do raise_precision
    release_busy
    insn fnstenv [scratch]
    note_masked "fop", scratch + 8, 0x07FF
    in_stage fpu_leave_protected, 0, "reset a 287 by port F1h"
endcase
