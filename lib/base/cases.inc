; The vocabulary of the case table. The Makefile turns each `equ` line into a C #define.

NEEDS_SIZE      equ 8           ; bytes, for a bit of each line of lib/base/needs.inc
NEED_TIER       equ NEED_386 | NEED_RAM | NEED_PROTECTED
NEED_IN_STEP    equ NEED_386 | NEED_387 ; no instruction needs a WAIT before it
NEED_FERR       equ NEED_486 | NEED_ON_CHIP

; A row's modes, which lib/steps/mode_list.inc describes. They have the low byte of a word.
MODE_BITS       equ 0x00FF
REAL            equ 0x0001
PM16            equ 0x0002
PM32            equ 0x0004
V86             equ 0x0008
CPL3            equ 0x0010
ALL_MODES       equ REAL | PM16 | PM32 | V86    ; that need no paging
TIER_MODES      equ PM32 | CPL3 ; whose bodies are 32-bit code

; Its marks, which have the high byte.
MARK_BITS       equ 0xFF00
RISKY           equ 0x0100      ; may not come back: announced by `try`, and run after the others
RESETS          equ 0x0200      ; a reboot is one of its answers
BY_MODE         equ 0x0400      ; the answer depends on the mode, so user mode is no stand-in for real
LAST            equ 0x0800      ; known to kill emulators, so the ROM form, which cannot go on, asks it last
MEASURES        equ 0x1000      ; its record is followed by `measure` or `untimed`; only with RISKY
ALL_MARKS       equ RISKY | RESETS | BY_MODE | LAST | MEASURES

; How a case ended.
OUTCOME_CASE    equ 0
OUTCOME_SKIP    equ 1
OUTCOME_LOST    equ 2

; What a mode's trap handler does next.
TRAP_RETURN     equ 0
TRAP_RESUME     equ 1           ; drop the instruction step and go on with the next step
TRAP_ABORT      equ 2           ; leave the innermost guard

; Why a guard was left.
DROP_FAULT      equ 0
DROP_TIMEOUT    equ 1

; What the SMM handler does.
SMM_ONLY_RETURN equ 0
SMM_TEST_WRAP   equ 1
SMM_SAVE_FPU    equ 2
SMM_CLEAR_ERROR equ 3

VECTOR_STEP     equ 0x01
VECTOR_NMI      equ 0x02
VECTOR_UD       equ 0x06
VECTOR_NM       equ 0x07
VECTOR_IRQ0     equ 0x08
VECTOR_OVERRUN  equ 0x09
FIRST_CODED_VECTOR equ 0x0A     ; outside real mode, those up to VECTOR_PF push an error code, as VECTOR_AC does
VECTOR_SS       equ 0x0C
VECTOR_GP       equ 0x0D
VECTOR_PF       equ 0x0E
VECTOR_IRQ7     equ 0x0F
VECTOR_MF       equ 0x10
VECTOR_AC       equ 0x11
VECTOR_V86_EXIT equ 0x30
VECTOR_V86_CR0  equ 0x31
VECTOR_PROBE    equ 0x32        ; left for a probe to set up as it likes
VECTOR_CPL3_EXIT equ 0x33
VECTOR_IRQ13    equ 0x75
VECTOR_IRQ15    equ 0x77
VECTOR_COUNT    equ 0x78

CR0_PE          equ 0x01
CR0_MP          equ 0x02
CR0_EM          equ 0x04
CR0_TS          equ 0x08
CR0_ET          equ 0x10
CR0_NE          equ 0x20
CR0_AM          equ 0x40000
CR4_OSFXSR      equ 0x200
CR4_OSXMMEXCPT  equ 0x400
EFLAGS_AC       equ 0x40000

SCRATCH_SIZE    equ 512
HOT_ROUNDS      equ 60000       ; unless the setting `hot` says otherwise
PRESET          equ 0x5A        ; neither 00h nor FFh, which are what an empty socket writes
NOTES_MAX       equ 176
