; What happens when an operand starts inside its segment and ends outside? A 286 finds out late
; and raises vector 9; a 386 does so only for an operand that wraps; a 486 takes a plain fault.
; Nothing but FNINIT follows, as a 287 or 387 would hang on anything else.

%include "lib/steps/probe.inc"

; overrun NAME, QUESTION, INSTRUCTION, on a segment of four bytes
%macro overrun 3+
    case overrun.%1, PM16 | PM32 | RISKY, NEED_FPU, %2
        insn fld1
        short_segment
        probe %3
        note_vector
        note_size
    endcase
%endmacro

overrun control, "Control: does a store that just fits its segment pass?", fst dword [es:0]
overrun outside, "Which fault does a store wholly outside its segment take?", fst dword [es:8]
overrun load, "Which fault does a load that ends outside its segment take?", fld qword [es:0]
overrun store, "Which fault does a store that ends outside take, and what is written?", fst qword [es:0]
overrun store80, "Which fault does an 80-bit store that ends outside take, and what is written?", fstp tword [es:0]
overrun fnsave, "Which fault does an FNSAVE that ends outside take, and what is written?", fnsave [es:0]

case overrun.edge, REAL | V86 | RISKY | BY_MODE, NEED_FPU | NEED_RING0, "Does a load that runs past offset FFFFh fault or wrap?"
    probe fld qword [SEGMENT_EDGE]
    note_vector
endcase

case overrun.middle, PM16 | RISKY, NEED_FPU | NEED_RING0, "Which fault does a load take that wraps, with only its middle outside?"
    poke operand_es, SEL_GAP
    probe fld qword [es:SEGMENT_EDGE]
    note_vector
endcase
