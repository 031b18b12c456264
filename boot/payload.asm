; The pieces of PCQUIRKS.SYS that follow the stage: the 386 tier, and the banks.
;
; A bank holds one family's rows and 16-bit bodies. All are linked for the same window, behind the
; stage, so that segment 0 bounds a family and not the suite. A bank is kept in high memory once it
; has been read; a machine that has none reads it from the disk each time.

%include "boot/public.inc"

extern bank_window

PIECES              equ STAGE_BASE + STAGE_PIECES
PARAGRAPHS_PER_KIB  equ 64

var bank_in_window, 2               ; its entry
var cached_up_to, 2                 ; the last bank that is in high memory

; How many sectors the pieces from the one at AX up to the one at SI have, in AX.
proc sectors_between, bx
    mov bx, ax
    xor ax, ax
.piece:
    cmp bx, si
    je .done
    add ax, [bx + PIECE_SECTORS]
    add bx, PIECE_SIZE
    jmp .piece
endproc

; The piece at SI, to ES:BX. A long read can report success and deliver the wrong sectors, so a bad
; sum earns another go. ZF if it is sound.
piece_read:
    call .try
    je .done
    mov byte [disk_single], 1
.try:
    pushes bx, cx, dx
    mov ax, PIECES
    call sectors_between
    add ax, [BOOT_HOME + BOOT_STAGE_LBA]
    add ax, [BOOT_HOME + BOOT_STAGE_SECTORS]
    mov cx, [si + PIECE_SECTORS]
    call disk_read
    xchg cl, ch
    push si
    mov si, bx
    call payload_sum
    pop si
    cmp dx, [si + PIECE_SUM]
    jne .summed
    cmp bx, [si + PIECE_SUM + 2]
.summed:
    pops bx, cx, dx
.done:
    ret

; Grants NEED_RAM if there is room for it.
proc tier_load, bx, si, es
    has NEED_386
    jz .done
    cmp word [BDA_MEMORY_KIB], TIER_RAM_KIB
    jb .done
    mov ax, TIER_BASE >> 4
    mov es, ax
    xor bx, bx
    mov si, PIECES
    call piece_read
    text si, "pcquirks: the 386 part of PCQUIRKS.SYS is unreadable or damaged"
    jne stage_fail
    grant NEED_RAM
endproc

; Brings bank number AX into the window. CF if there is no such bank.
proc bank_load, bx, cx, dx, si, di, es
    inc ax
    mov ah, PIECE_SIZE
    mul ah
    add ax, PIECES
    mov si, ax
    mov cx, [si + PIECE_SECTORS]
    cmp cx, 1
    jc .done
    cmp si, [bank_in_window]
    je .done
    mov [bank_in_window], si
    mov ax, PIECES + PIECE_SIZE
    call sectors_between
    mov dx, PARAGRAPHS_PER_SECTOR
    mul dx
    add ax, BANK_CACHE_SEGMENT
    mov di, ax
    mov bx, bank_window
    xchg cl, ch                     ; in words
    cmp si, [cached_up_to]
    ja .read
    push ds
    mov ds, di
    xor si, si
    mov di, bx
    rep movsw
    pop ds
    jmp .done
.read:
    call piece_read
    jne .damaged
    mov ax, PARAGRAPHS_PER_KIB
    mul word [BDA_MEMORY_KIB]
    mov dx, cx
    %rep 3
        shr dx, 1
    %endrep
    add dx, di
    cmp ax, dx
    jb .loaded
    mov [cached_up_to], si
    mov es, di
    mov si, bx
    xor di, di
    rep movsw
.loaded:
    clc
    jmp .done
.damaged:
    text si, "pcquirks: the cases in PCQUIRKS.SYS are unreadable or damaged"
    jmp stage_fail
endproc
