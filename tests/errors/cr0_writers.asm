; What do LMSW, CLTS, MOV and a task switch each do to EM, MP, TS and NE? A kernel that loses NE to an
; LMSW, or never sees TS, fails long afterwards and somewhere else. The task switches are in modes/v86.c.

%include "lib/steps/probe.inc"

CR0_FPU_MASK equ CR0_MP | CR0_EM | CR0_TS

recipe bits_now, NEED_286
    note_vector
    handled
    insn smsw [sample]
    note_masked "bits", sample, CR0_FPU_MASK
endrecipe

; writer NAME, BITS BEFORE, WORD IN `sample`, INSTRUCTION
%macro writer 4+
    %defstr BITS_TEXT %2
    case cr0.%1, ALL_MODES | BY_MODE, NEED_286, "What are MP, EM and TS after this instruction?"
        set_cr0 %2, BITS_TEXT
        poke sample, %3
        probe %4
        do bits_now
    endcase
%endmacro

writer write.control, CR0_FPU_MASK, 0, nop
writer write.clts, CR0_FPU_MASK, 0, clts
writer write.lmsw_clear, CR0_FPU_MASK, 0, lmsw [sample]
writer write.lmsw_set, 0, CR0_FPU_MASK, lmsw [sample]

; native NAME, NE BEFORE, WORD IN `sample`, INSTRUCTION
%macro native 4+
    %defstr BITS_TEXT %2
    case cr0.%1, REAL | PM32 | BY_MODE, NEED_FERR, "Is NE as it was after this instruction?"
        set_cr0 %2, BITS_TEXT
        poke sample, %3
        probe %4
        insn smsw [sample]
        note_flag "ne", sample, CR0_NE
    endcase
%endmacro

native write.clts_ne, CR0_NE | CR0_TS, 0, clts
native write.lmsw_ne, CR0_NE, 0, lmsw [sample]
native write.lmsw_high, 0, 0xFFF0, lmsw [sample]

; switched NAME, C FUNCTION, BITS, DESCRIPTION
%macro switched 4
    %defstr BITS_TEXT %3
    case cr0.%1, REAL | RISKY, 0, "What are MP, EM, TS and NE after this change of task or of level?"
        set_cr0 %3, BITS_TEXT
        call_c v86_probe_cr0_%2, 0, %4, "; -> vector; bits: MP, EM and TS; ne"
    endcase
%endmacro

switched switch.control, gate, CR0_MP, "IRETD to V86 mode, and back by an interrupt gate"
switched switch.jump, jump, 0, "JMP to a TSS"
switched switch.jump_set, jump, CR0_MP | CR0_EM | CR0_NE, "JMP to a TSS"
switched switch.task_gate, task_gate, CR0_MP, "IRETD to V86 mode, and out by a task gate"
