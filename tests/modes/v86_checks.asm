; Which instructions does V86 mode refuse, and on what does that depend? A monitor virtualises the
; machine through these faults, so one that is missing lets a DOS program reach the real CR0 or IF.

%include "lib/steps/probe.inc"

; At IOPL 3. Where one is wrongly let through, it writes back what was there.
%macro inside 3+
    case v86.inside.%1, V86 | RISKY, NEED_386 | NEED_RING0 | %2, "Does this instruction fault in V86 mode, at IOPL 3?"
        %ifidn %1, lgdt
            insn o32 sgdt [scratch]
        %elifidn %1, lidt
            insn o32 sidt [scratch]
        %endif
        probe %3
        note_vector
    endcase
%endmacro

inside control, 0, nop
inside smsw, 0, smsw ax
inside lgdt, 0, o32 lgdt [scratch]
inside lidt, 0, o32 lidt [scratch]
inside mov_from_cr0, 0, mov eax, cr0
inside mov_to_cr2, 0, mov cr2, eax
inside mov_from_dr, 0, mov eax, dr0
inside wbinvd, NEED_486, wbinvd
inside invlpg, NEED_486, invlpg [scratch]
inside sldt, 0, sldt ax
inside str, 0, str ax
inside lar, 0, lar ax, ax
inside lsl, 0, lsl ax, ax
inside verr, 0, verr ax
inside arpl, 0, arpl ax, ax
inside limit, 0, mov al, [dword 0x10000]

; bytes NAME, C FUNCTION, FIRST BYTE, SECOND BYTE, DESCRIPTION
%macro bytes 5
    case v86.%1, REAL | RISKY, 0, "Does this fault where it stands, or run on to the HLT after it?"
        call_c v86_probe_%2, (%4) << 8 | %3, %5, ", then HLT; -> vector; ip: where the fault was"
    endcase
%endmacro

NOP_BYTE equ 0x90
bytes iopl0.control, iopl0, NOP_BYTE, NOP_BYTE, "at IOPL 0: NOP"
bytes iopl0.cli, iopl0, 0xFA, NOP_BYTE, "at IOPL 0: CLI"
bytes iopl0.sti, iopl0, 0xFB, 0xFA, "at IOPL 0: STI and CLI"
bytes iopl0.pushf, iopl0, 0x9C, NOP_BYTE, "at IOPL 0: PUSHF"
bytes iopl0.pushfd, iopl0, 0x66, 0x9C, "at IOPL 0: PUSHFD"
bytes iopl0.popf, iopl0, 0x9D, NOP_BYTE, "at IOPL 0: POPF"
bytes iopl0.popfd, iopl0, 0x66, 0x9D, "at IOPL 0: POPFD"
bytes iopl0.iret, iopl0, 0xCF, NOP_BYTE, "at IOPL 0: IRET"
bytes iopl0.iretd, iopl0, 0x66, 0xCF, "at IOPL 0: IRETD"
bytes iopl0.int, iopl0, 0xCD, VECTOR_PROBE, "at IOPL 0: INT 32h"
bytes iopl0.in, iopl0, 0xE4, PIC1_MASK, "at IOPL 0: IN from a port that the bitmap allows"
bytes iopl3.cli, iopl3, 0xFA, NOP_BYTE, "at IOPL 3: CLI"
bytes iopl3.pushf, iopl3, 0x9C, NOP_BYTE, "at IOPL 3: PUSHF"
bytes iopl3.in, iopl3, 0xE4, PIC1_MASK, "at IOPL 3: IN from a port that the bitmap denies"
bytes exit.dpl0, iopl3, 0xCD, VECTOR_PROBE, "at IOPL 3: INT through a gate with DPL 0"

case v86.enter.flags, REAL | RISKY, 0, "Can code in V86 mode change its own IOPL?"
    call_c v86_probe_iopl_kept, 0, "POPF of zero at IOPL 3, then HLT; -> vector; iopl: in the frame"
endcase
