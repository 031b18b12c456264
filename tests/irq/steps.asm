; After which instructions does TF trap? Debuggers step by it, and copy protections and viruses decrypt themselves one trap at a
; time, and look for the debugger in the shadow of a load of SS.

%include "tests/irq/irq.inc"

; step_case ID, NEEDS, THE TRAPS TO WAIT FOR, QUESTION
%macro step_case 4
    case irq.step.%1, REAL, %2, %4
        take_vectors
        end_after %3
%endmacro

; Sets TF by its last instruction, which ends at offset 7.
%macro stepping_block 0
    counting_block
        next mov ax, FLAGS_STEP
        next push ax
        next popf
%endmacro

step_case popf, 0, 3, "Does the first trap come after the instruction that follows the POPF which sets TF?"
    stepping_block
        counts 4
    endblock
    note_vectors
    note_ran
endcase

step_case entry, 0, 1, "Does a trap push the flags with TF set, and enter its handler with TF clear?"
    stepping_block
        counts 2
    endblock
    note_caught "pushed", catch.pushed, "TF and IF on the stack, as bits 0 and 1"
    note_caught "inside", catch.inside, "the same in the handler"
endcase

step_case clear, 0, 4, "Does the POPF that clears TF still trap, and nothing after it?"
    stepping_block
        next push dx
        next popf
        counts 2
    endblock
    note_at
endcase

step_case jump, 0, 1, "Does the trap after a jump point at its target?"
    stepping_block
        next jmp short $ + 3
        counts 2
    endblock
    note_at
endcase

step_case prefix, 0, 2, "Does an instruction with a prefix trap only once?"
    stepping_block
        next es inc dx
        counts 2
    endblock
    note_ran
endcase

step_case sti, 0, 2, "Does STI leave the trap behind it alone?"
    stepping_block
        next sti
        counts 3
    endblock
    note_ran
endcase

step_case mov_ss, 0, 3, "Does MOV to SS hold the trap back for one instruction?"
    stepping_block
        next mov ax, 0
        next mov ss, ax
        counts 3
    endblock
    note_ran
endcase

step_case mov_ds, 0, 3, "Does MOV to DS hold the trap back, as on an 8086?"
    stepping_block
        next mov ax, 0
        next mov ds, ax
        counts 3
    endblock
    note_ran
endcase

step_case pop_ss, 0, 2, "Does POP SS hold the trap back for one instruction?"
    counting_block
        next push ss
        next mov ax, FLAGS_STEP
        next push ax
        next popf
        next pop ss
        counts 3
    endblock
    note_ran
endcase

step_case iret, 0, 2, "Does the first trap come after the instruction that follows the IRET which sets TF?"
    counting_block
        next mov ax, FLAGS_STEP
        next push ax
        next push cs
        next call $ + 8
        counts 3
        next jmp short $ + 3        ; on a CPU that takes no trap
        next iret
    endblock
    note_ran
endcase

step_case rep, 0, 2, "Does a repeated string instruction trap after each round?"
    counting_block
        next mov cx, 3
        next mov ax, FLAGS_STEP
        next push ax
        next popf
        next rep lodsb
        counts 3
    endblock
    note_at
    note_caught "cl", catch.count, "CL at each trap"
endcase

step_case int, 0, 2, "Where does the first trap come when INT is stepped?"
    stepping_block
        next int VECTOR_PROBE
        counts 3
    endblock
    note_vectors
    note_at
endcase

DR6_STEP            equ 0x4000
DR6_RESERVED        equ 0xFFFF0FF0

recipe clear_dr6, NEED_RING0 | NEED_386, REAL
    block
        next mov eax, DR6_RESERVED
        next mov dr6, eax
    endblock
endrecipe

step_case dr6, NEED_386, 1, "Does a trap set BS in DR6?"
    do clear_dr6
    stepping_block
        counts 2
    endblock
    block
        next mov eax, dr6
        next mov [sample], ax
    endblock
    note_flag "bs", sample, DR6_STEP
    do clear_dr6
endcase
