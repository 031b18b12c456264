; Conventions for all of the guest's assembly.
;
; A routine that other files call states its contract: In, Out, and what else it Clobbers. The flags
; are always clobbered, and variables that belong to the routine's own file are not listed. Any other
; routine preserves every register but AX, the flags and its results, unless its comment says more.
; DS and ES have base 0, unless a contract says otherwise, and the direction flag is clear. Routines
; that take their arguments in AX and DX are also callable from the C tier, which is compiled with
; -mregparm=3.
;
; The drivers and probes that every mode needs are assembled once per WIDTH from one source: 16,
; 32, and 64 for a Linux that runs no 32-bit programs. They write xax, xsi and so on for a
; register that holds a pointer.

%include "lib/base/layout.inc"

%assign NEED_COUNT 0
%macro need 3
    NEED_%1 equ 1 << NEED_COUNT
    %assign NEED_COUNT NEED_COUNT + 1
%endmacro
%include "lib/base/needs.inc"
%unmacro need 3

%include "lib/base/cases.inc"

PROGRESS_PORT equ 0x80
%macro progress_code 3
    PROGRESS_%1 equ %2
%endmacro
%include "lib/base/progress.inc"
%unmacro progress_code 3

%if WIDTH == 16
    bits 16
    %define BASE_CPU 8086
    %define xax ax
    %define xbx bx
    %define xcx cx
    %define xdx dx
    %define xsi si
    %define xdi di
    %define xsp sp
    %define xbp bp
    %define jxcxz jcxz
    %define pointer dw
    %define pointer_size word
    %define lodsp lodsw
    %define POINTER_SIZE 2
%elif WIDTH == 64
    bits 64
    default abs
    %define BASE_CPU x64
    %define xax rax
    %define xbx rbx
    %define xcx rcx
    %define xdx rdx
    %define xsi rsi
    %define xdi rdi
    %define xsp rsp
    %define xbp rbp
    %define jxcxz jrcxz
    %define pointer dq
    %define pointer_size qword
    %define lodsp lodsq
    %define POINTER_SIZE 8
%else
    bits 32
    %define BASE_CPU 386
    %define xax eax
    %define xbx ebx
    %define xcx ecx
    %define xdx edx
    %define xsi esi
    %define xdi edi
    %define xsp esp
    %define xbp ebp
    %define jxcxz jecxz
    %define pointer dd
    %define pointer_size dword
    %define lodsp lodsd
    %define POINTER_SIZE 4
%endif
%ifdef USER
    %define IN_TIER 0
%else
    %define IN_TIER (WIDTH == 32)
%endif
cpu BASE_CPU
%ifnidn __?OUTPUT_FORMAT?__, bin
    section .text align=1
%endif

; Each field of an FSTENV image takes this many bytes.
ENV_STRIDE equ 2 + 2 * (WIDTH > 16)

FLAGS_INTERRUPTS equ 0x0200

CR  equ 0x0D
LF  equ 0x0A

; A record ends with its CRC-16/CCITT-FALSE.
CRC_START           equ 0xFFFF
CRC_POLYNOMIAL      equ 0x1021

; crc_take BYTE: adds it to the assembler's variable CRC.
%macro crc_take 1
    %assign CRC CRC ^ (%1) << 8
    %rep 8
        %assign CRC (CRC << 1 ^ (CRC >> 15) * CRC_POLYNOMIAL) & 0xFFFF
    %endrep
%endmacro

; crc_of STRING: CRC becomes its CRC.
%macro crc_of 1
    %assign CRC CRC_START
    %strlen CRC_TEXT_LENGTH %1
    %assign CRC_TEXT_AT 1
    %rep CRC_TEXT_LENGTH
        %substr CRC_LETTER %1 CRC_TEXT_AT
        crc_take CRC_LETTER
        %assign CRC_TEXT_AT CRC_TEXT_AT + 1
    %endrep
%endmacro

%macro pushes 0-*
    %rep %0
        push %1
        %rotate 1
    %endrep
%endmacro

; Takes the registers in the order given to `pushes`.
%macro pops 0-*
    %rep %0
        %rotate -1
        pop %1
    %endrep
%endmacro

; proc NAME, REGISTER...: a routine that saves those registers. It leaves through `.done`.
%macro proc 1-*
%1:
    %if %0 > 1
        %xdefine SAVED_REGISTERS %{2:-1}
    %else
        %define SAVED_REGISTERS
    %endif
    pushes SAVED_REGISTERS
%endmacro

%macro endproc 0
.done:
    pops SAVED_REGISTERS
    ret
%endmacro

; var NAME, BYTES: starts as zero.
%macro var 2
    [section .bss]
    alignb 2
%1: resb %2
    __?SECT?__
%endmacro

; The same for one that only the start-up writes. It lies behind the stage's text.
%macro table_var 2
    [section .tables nobits alloc nowrite align=2]
%1: resb %2
    __?SECT?__
%endmacro

; shared NAME, BYTES: one variable for both widths and for C. The unit that is built with
; OWNS_SHARED holds it.
%macro shared 2
    %ifdef OWNS_SHARED
        global %1
        var %1, %2
    %else
        extern %1
    %endif
%endmacro

; per_case NAME, BYTES: a shared variable that is zero again at the start of each case. The linker
; gathers these into one block, which engine_reset clears.
%macro per_case 2
    %ifdef OWNS_SHARED
        global %1
        [section case_state nobits alloc noexec write align=8]
        alignb 2 + 6 * ((%2) % 8 == 0)  ; C reads some pointers
    %1: resb %2
        __?SECT?__
    %else
        extern %1
    %endif
%endmacro

; Lets C call these routines in 64 bits too, where its arguments come in other registers.
%macro for_c 1-*
    %if WIDTH == 64
        %rep %0
            global from_c_%1
            from_c_%1:
            mov rax, rdi
            mov rdx, rsi
            jmp %1
            %rotate 1
        %endrep
    %endif
%endmacro

; text REGISTER, BYTES...: points the register at a zero-terminated string.
%macro text 2+
    [section .rodata]
%%string: db %2, 0
    __?SECT?__
    mov %1, %%string
%endmacro

; Gives a slow chip its recovery time between two accesses, as IBM's AT manual asks.
%macro io_pause 0
    jmp short $ + 2
%endmacro

%macro outb 2
    %ifnidn %2, al
        mov al, %2
    %endif
    out %1, al
    io_pause
%endmacro

; Leaves the sum of the words of CX blocks of SUM_BLOCK bytes at DS:SI in AX. It takes little more than one
; instruction a word, and changes CX and SI.
%macro add_blocks 0
    xor ax, ax
%%block:
    %assign WORD_AT 0
    %rep SUM_BLOCK / 2
        add ax, [si + WORD_AT]
        %assign WORD_AT WORD_AT + 2
    %endrep
    add si, SUM_BLOCK
    loop %%block
%endmacro

; In the words of a `fatal` record, each of these stands for the record's one value.
FATAL_HEX8          equ 1
FATAL_DECIMAL       equ 2
%define WHY_TRAP    "trap vector=", FATAL_HEX8
%define WHY_RAM     "ram kib=", FATAL_DECIMAL
%define WHY_CHECKSUM(part) "checksum part=", part
%define WHY_OVERWRITTEN(part) "overwritten part=", part, " intact=", FATAL_DECIMAL

; The 8086 has no wide operands, so this picks the byte of a set that holds the need.
%macro locate_need 1
    %assign NEED_BYTE 0
    %assign NEED_BITS %1
    %rep NEEDS_SIZE - 1
        %if NEED_BITS > 0xFF
            %assign NEED_BYTE NEED_BYTE + 1
            %assign NEED_BITS NEED_BITS >> 8
        %endif
    %endrep
    %if NEED_BITS << 8 * NEED_BYTE != (%1)
        %error these needs lie in more than one byte
    %endif
%endmacro

; ZF is set when the machine lacks it. Each of these can name another set than `have`.
%macro has 1-2 have
    locate_need %1
    test byte [%2 + NEED_BYTE], NEED_BITS
%endmacro

%macro grant 1-2 have
    locate_need %1
    or byte [%2 + NEED_BYTE], NEED_BITS
%endmacro

%macro revoke 1
    locate_need %1
    and byte [have + NEED_BYTE], ~NEED_BITS & 0xFF
%endmacro
