; Where does each kind of trap point, and what makes a double fault? It is a second fault while the CPU enters the first one's handler,
; and only for some pairs. A fault inside a handler that is running is an ordinary one.

%include "tests/irq/irq.inc"

VECTOR_DIVIDE       equ 0x00
VECTOR_BREAKPOINT   equ 0x03
VECTOR_BOUND        equ 0x05
VECTOR_DOUBLE       equ 0x08
VECTOR_NP           equ 0x0B
BAD_SELECTOR        equ 0xFFF8

%if IN_STAGE
OWN_IDT             equ scratch + 8
OWN_GATES           equ VECTOR_MF + 1
DESCRIPTOR_PRESENT  equ 0x80

; The first divide error comes here, and meets the second with the vector back at the catcher.
divide_again:
    mov ax, [sample]
    mov [VECTOR_DIVIDE * 4], ax
    inc dx
    div dh
    jmp [step_exit]

divert_divide_error:
    mov ax, divide_again
    xchg ax, [VECTOR_DIVIDE * 4]
    mov [sample], ax
    ret

cpu 286
; Loads a copy of the IDT in which the gates that AX has a bit for are not present. The next case loads the true one again.
proc take_gates_away, cx, si, di
    sidt [scratch]
    mov si, [scratch + 2]
    mov di, OWN_IDT
    mov cx, OWN_GATES * DESCRIPTOR_SIZE
    mov [scratch + 2], di
    mov word [scratch], OWN_GATES * DESCRIPTOR_SIZE - 1
    rep movsb
    mov di, OWN_IDT + DESCRIPTOR_ACCESS
.gate:
    shr ax, 1
    jnc .next
    and byte [di], ~DESCRIPTOR_PRESENT & 0xFF
.next:
    add di, DESCRIPTOR_SIZE
    test ax, ax
    jnz .gate
    lidt [scratch]
endproc
cpu BASE_CPU
%endif

; trap_case ID, MARKS, NEEDS, QUESTION
%macro trap_case 4
    case irq.%1, REAL | %2, %3, %4
        take_vectors
        end_after 1
%endmacro

trap_case int, 0, 0, "Does INT work with IF clear, and return behind itself?"
    counting_block
        next int VECTOR_PROBE
        counts 1
    endblock
    note_vectors
    note_at
endcase

trap_case int3, 0, 0, "Does INT3 return behind itself?"
    counting_block
        next int3
        counts 1
    endblock
    note_vectors
    note_at
endcase

trap_case into.set, 0, 0, "Does INTO trap with OF set, and return behind itself?"
    counting_block
        next mov al, 0x7F
        next inc al
        next into
        counts 1
    endblock
    note_vectors
    note_at
endcase

trap_case into.clear, 0, 0, "Does INTO do nothing with OF clear?"
    counting_block
        next into
        counts 1
    endblock
    note_vectors
endcase

trap_case divide, 0, 0, "Does a divide error point at the instruction, or behind it as on an 8086?"
    counting_block
        next div dl
        counts 1
    endblock
    note_vectors
    note_at
endcase

trap_case divide.again, RISKY, 0, "Is a divide error inside the handler for one an ordinary divide error?"
    port_step divert_divide_error, "point vector 0 at a handler that counts one, puts the vector back, and divides by zero"
    shows "F6 F6", "div dh"
    counting_block
        next div dl
        counts 1
    endblock
    note_vectors
    note_ran
endcase

; short_table NAME, THE LAST VECTOR IN IT, QUESTION
%macro short_table 3
    trap_case double.%1, RISKY | LAST, NEED_286 | NEED_RESET, %3
        poke scratch, 4 * %2 + 3
        poke scratch + 2, 0
        poke scratch + 4, 0
        block
            next lidt [scratch]
            next int VECTOR_PROBE
        endblock
        insn lidt [real_idt_pointer]
        note_vectors
    endcase
%endmacro
short_table table, VECTOR_DOUBLE, "In real mode, what does an INT beyond the vector table give if the table ends with vector 8?"
short_table table_gp, VECTOR_GP, "In real mode, what does an INT beyond the vector table give if the table ends with vector 0Dh?"

; absent_case NAME, THE GATES AS BITS, THOSE IN WORDS, THE EVENT IN WORDS
%macro absent_case 4
    case irq.double.%1, PM16 | RISKY | LAST, NEED_386 | NEED_PROTECTED | NEED_RESET, "Which vector does ", %4, " give if ", %3, "?"
        act_with take_gates_away, %2, NEED_RING0, 0, "load a copy of the IDT in which ", %3
        block
%endmacro

%macro end_absent_case 0
        endblock
        note_vector
    endcase
%endmacro

absent_case control, 0, "every gate is present", "a divide error"
    next xor dx, dx
    next div dl
end_absent_case

absent_case divide, 1 << VECTOR_DIVIDE, "its gate is not present", "a divide error"
    next xor dx, dx
    next div dl
end_absent_case

absent_case gp, 1 << VECTOR_GP, "its gate is not present", "a general protection fault"
    next mov ax, BAD_SELECTOR
    next mov es, ax
end_absent_case

absent_case ud, 1 << VECTOR_UD, "its gate is not present", "an invalid opcode"
    next ud2
end_absent_case

absent_case bound, 1 << VECTOR_BOUND, "its gate is not present", "a failed BOUND"
    next mov ax, 1
    next bound ax, [zero32]
end_absent_case

absent_case int3, 1 << VECTOR_BREAKPOINT, "its gate is not present", "INT3"
    next int3
end_absent_case

absent_case step, 1 << VECTOR_STEP, "its gate is not present", "a single step"
    next mov ax, FLAGS_STEP
    next push ax
    next popf
    next nop
    next push 0
    next popf
end_absent_case

absent_case int0, 1 << VECTOR_DIVIDE, "its gate is not present", "INT 0, which is no divide error,"
    next int VECTOR_DIVIDE
end_absent_case

absent_case int13, 1 << VECTOR_GP, "its gate is not present", "INT 0Dh, which is no fault,"
    next int VECTOR_GP
end_absent_case

absent_case ud_np, 1 << VECTOR_UD | 1 << VECTOR_NP, "neither its gate nor that of #NP is present", "an invalid opcode"
    next ud2
end_absent_case
