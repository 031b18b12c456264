; Finds out whether our own code and vectors are still what we put there. A core's bug, or a CPU that has run wild, can
; overwrite them, and every later answer would then be in doubt.
;
; The vectors are looked at after each case. The code is summed every so often, after each reset, before a case is called
; lost, and before `end`.

%include "boot/public.inc"

; A sum costs about as much as four cases. It is due after 32 of them, or after 512 skips.
COST_OF_CASE        equ 16
SUM_IS_DUE          equ 512

var stage_sum, 2                    ; the host has made it zero
var since_sum, 2
var bank_was_run, 1

; Takes the stage as it is for the true one, on a disk. A debugger or an option ROM may have patched it while it was
; read. In the ROM form it stays as the firmware has checked it, which also looks at each #UD first.
; In: nothing. Out: nothing. Clobbers: AX.
proc integrity_open, cx, si
    in_rom_form
    je .rom
    call sum_stage
    mov [stage_sum], ax
    jmp .done
.rom:
    mov ax, FIRMWARE_START + FIRMWARE_UD_HANDLER
    mov cx, ROM_SEGMENT
    call vector_divert_ud
endproc

; Counts a case that has been skipped.
; In: nothing. Out: nothing; it does not return if something is overwritten. Clobbers: AX.
integrity_after_skip:
    inc word [since_sum]
    cmp word [since_sum], SUM_IS_DUE
    jae integrity_check
    ret

; Counts a case that has run, before its record is written.
; In: `outcome` and case_marks. Out: nothing; it does not return if something is overwritten. Clobbers: AX.
integrity_after_case:
    mov byte [bank_was_run], 1
    add word [since_sum], COST_OF_CASE
    cmp word [since_sum], SUM_IS_DUE
    jae integrity_check
    cmp byte [outcome], OUTCOME_LOST
    je integrity_check
    test word [case_marks], RESETS
    jnz integrity_check
; Checks the vectors.
; In: nothing. Out: nothing; it does not return if they are overwritten. Clobbers: nothing.
proc integrity_check_vectors, ax, es
    push ds
    pop es
    call vectors_verify
    je .done
    mov dx, [LAST_INTACT]
    fatal {WHY_OVERWRITTEN("vectors")}, "its interrupt vectors have been overwritten"
endproc

; Checks everything.
; In: nothing. Out: LAST_INTACT; it does not return if something is overwritten. Clobbers: AX.
integrity_check:
    call integrity_check_vectors
; The same but for the vectors, which a trap may have found lent to the BIOS.
; In: nothing. Out: likewise. Clobbers: AX.
proc integrity_check_code, bx, cx, dx, si
    mov dx, [LAST_INTACT]
    call sum_stage
    cmp ax, [stage_sum]
    jne stage_overwritten
    call check_bank
    shr byte [tier_was_run], 1
    jnc .intact
    mov ax, TIER_BASE >> 4
    xor si, si
    mov bx, STAGE_BASE + STAGE_PIECES
    call piece_is_intact
    jne tier_overwritten
.intact:
    mov word [since_sum], 0
    mov ax, [LAST_SENT]
    mov [LAST_INTACT], ax
endproc

; Checks the bank in the window before another takes its place, if a case has run there.
; In: nothing. Out: nothing; it does not return if the bank is overwritten. Clobbers: AX.
integrity_leave_bank:
    cmp byte [bank_was_run], 0
    jne check_bank
    ret

proc check_bank, bx, cx, si
    mov byte [bank_was_run], 0
    mov bx, [bank_in_window]
    test bx, bx
    jz .done
    xor ax, ax
    mov si, bank_window
    call piece_is_intact
    jne bank_overwritten
endproc

stage_overwritten:
    fatal {WHY_OVERWRITTEN("stage")}, "its own code has been overwritten"
bank_overwritten:
    mov dx, [LAST_INTACT]
    fatal {WHY_OVERWRITTEN("cases")}, "its cases have been overwritten"
tier_overwritten:
    fatal {WHY_OVERWRITTEN("tier")}, "its 386 part has been overwritten"

; ZF if the piece whose entry is at BX lies at AX:SI. Changes CX and SI.
piece_is_intact:
    mov cx, [bx + PIECE_BLOCKS]
    call sum_blocks
    cmp ax, [bx + PIECE_WORD_SUM]
    ret

; Changes CX and SI.
sum_stage:
    mov al, SECTOR_SIZE / SUM_BLOCK
    mul byte [BOOT_HOME + BOOT_STAGE_SECTORS]
    mov cx, ax
    mov si, STAGE_BASE
    xor ax, ax
; Adds up words.
; In: CX blocks of SUM_BLOCK bytes at AX:SI. Out: AX. Clobbers: CX, SI.
proc sum_blocks, ds
    mov ds, ax
    add_blocks
endproc
