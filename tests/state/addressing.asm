; Are the pointers right for every way of naming an operand, and for every kind of instruction? An
; emulator works them out apart from the access itself, and an exception handler that emulates the
; instruction reads its operand through them.

%include "lib/steps/probe.inc"

%if IN_STAGE
; Runs the instruction at AX with a different value in each register and segment. It only reads.
proc with_known_registers, bx, si, di, bp, es
    mov [marked_at], ax
    push ds
    has NEED_386
    jz .narrow
    cpu 386
    mov ebx, 0x0030
    mov fs, bx
    mov bl, 0x40
    mov gs, bx
    xor esi, esi
    xor ebp, ebp
    cpu BASE_CPU
.narrow:
    mov bx, 0x0020
    mov es, bx
    mov bl, 0x10
    mov ds, bx
    mov bx, 0x1000
    mov bp, 0x2000
    mov si, 0x0020
    mov di, 0x0040
    call ax
    pop ds
    call fpu_pace
endproc
%endif

recipe stored_pointers
    insn fnstenv [scratch]
    note_pointer "ip", scratch + ENV_FIP, 0
    note_number "address", scratch + ENV_FDP, 2
endrecipe

; form NAME, NEEDS, OPERAND
%macro form 3+
    %if IN_STAGE
        db %%end - insn.ptr.form.%1
        insn.ptr.form.%1:
        cpu 386
        fld dword %3
        cpu BASE_CPU
        ret
        ret                         ; a listing leaves out two bytes, as for an instruction step
        %%end:
    %endif
    %defstr OPERAND_TEXT %3
    case ptr.form.%1, REAL, NEED_FPU | %2, "Which address does the FPU keep for FLD ", OPERAND_TEXT, "?"
        in_stage with_known_registers, insn.ptr.form.%1, \
            "DS=10h, ES=20h, FS=30h, GS=40h, CS=SS=0, BX=1000h, BP=2000h, SI=20h and DI=40h"
        source_line "code", fld dword %3
        describe_place insn.ptr.form.%1
        describe "fld dword ", OPERAND_TEXT
        do stored_pointers
    endcase
%endmacro

; Each register form with no displacement, a byte, and a word.
%macro displaced 2
    form %1, 0, [%2]
    form %1.byte, 0, [%2 - 4]
    form %1.word, 0, [%2 + 0x0804]
%endmacro

displaced bx_si, bx + si
displaced bx_di, bx + di
displaced bp_si, bp + si
displaced bp_di, bp + di
displaced si, si
displaced di, di
displaced bx, bx
form bp.byte, 0, [bp - 4]
form bp.word, 0, [bp + 0x0804]
form direct, 0, [0x0804]
form wrapping, 0, [bx + 0xF804]

form ebx, NEED_386, [ebx]
form ebp, NEED_386, [ebp + 4]
form scaled, NEED_386, [ebx + esi * 4 + 8]
form scaled_alone, NEED_386, [nosplit esi * 8 + 0x0804]
form direct32, NEED_386, [dword 0x0804]

form prefix.es, 0, [es:bx]
form prefix.cs, 0, [cs:bx]
form prefix.ss, 0, [ss:bx]
form prefix.ds, 0, [ds:bp + si]
form prefix.fs, NEED_386, [fs:bx]
form prefix.gs, NEED_386, [gs:bx]

%macro selector 2+
    %defstr SUBJECT %1
    case ptr.selector.%1, PM16 | PM32, NEED_FPU | NEED_286 | NEED_RING0, "Which selector does the FPU keep for FLD with the {", SUBJECT, "} prefix?"
        short_segment
        insn fld dword %2
        insn o16 fnstenv [scratch]
        note_number "selector", scratch + 12, 2
    endcase
%endmacro

selector es, [es:0]
selector cs, [cs:operand]
selector ss, [ss:operand]

; kind NAME, NEEDS, INSTRUCTION: one of each kind that is no control instruction
%macro kind 3+
    case ptr.kind.%1, REAL, NEED_FPU | %2, "Does {} set the instruction pointer?"
        insn fld1
        insn fld1
        probe %3
        mark
        insn fnstenv [scratch]
        note_pointer "ip", scratch + ENV_FIP, 0
    endcase
%endmacro

%macro kinds 2-*
    %assign KIND_NEEDS %1
    %rep %0 - 1
        %rotate 1
        kind %1, KIND_NEEDS, %1
    %endrep
%endmacro

kinds 0, fadd, fmul, fsub, fdiv, fcom, fcompp, ftst, fxam, fxch, fchs, fabs, fsqrt, frndint, fscale
kinds 0, fxtract, fprem, fyl2x, fldz, fldpi
kinds NEED_387, fucom, fprem1, fsin, fcos, fsincos, fptan, fpatan, f2xm1
kind fst, 0, fst dword [image]
kind fstp80, 0, fstp tword [image]
kind fist, 0, fist word [image]
kind fild, 0, fild word [operand]
kind fiadd, 0, fiadd word [operand]
kind ficom, 0, ficom word [operand]
kind fbstp, 0, fbstp [image]
kind fbld, 0, fbld [zero80]
