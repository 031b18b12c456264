; Loads the pieces of PCQUIRKS.SYS that follow the stage: the 386 tier, and the banks. All are packed.
;
; A bank holds the rows and 16-bit bodies of one folder of probes. All are linked for the same window, behind the
; stage, so that segment 0 bounds a folder and not the suite. A bank is kept unpacked in high memory
; once it has been read; a machine that has none reads it from the disk each time.

%include "boot/public.inc"

PIECES              equ STAGE_BASE + STAGE_PIECES
FIRST_BANK          equ PIECES + PIECE_SIZE
PARAGRAPHS_PER_KIB  equ 64

var bank_in_window, 2               ; its entry in the stage's header; 0 until it is there whole
var cached_up_to, 2                 ; that of the last bank that is in high memory

; Grants NEED_RAM, on a machine that has the CPU and the memory for the 386 tier.
; In: nothing. Out: nothing. Clobbers: nothing.
tier_reserve:
    has NEED_386
    jz .done
    cmp word [BDA_MEMORY_KIB], TIER_RAM_KIB
    jb .done
    grant NEED_RAM
.done:
    ret

; Loads the tier.
; In: NEED_RAM is met. Out: nothing; it does not return if the tier is damaged. Clobbers: AX.
proc tier_load, bx, si, di, es
    mov ax, TIER_BASE >> 4
    mov es, ax
    xor di, di
    mov bx, TIER_ROOM
    mov si, PIECES
    call piece_load
    je .done
    fatal {WHY_CHECKSUM("tier")}, "the 386 part of PCQUIRKS.SYS is unreadable or damaged"
endproc

; Brings a bank into the window.
; In: AX = its number. Out: CF if there is no such bank; it does not return if it is damaged. Clobbers: AX.
proc bank_load, bx, cx, dx, si, di, es
    mov ah, PIECE_SIZE
    mul ah
    add ax, FIRST_BANK
    mov si, ax
    cmp word [si + PIECE_SECTORS], 1
    jc .done
    cmp si, [bank_in_window]
    je .done
    mov word [bank_in_window], 0
    push si
    call cache_segment
    mov dx, ax
    mov ch, [si + PIECE_UNPACKED]
    xor cl, cl                      ; its size in words
    mov di, bank_window
    cmp si, [cached_up_to]
    ja .read
    push ds
    mov ds, dx
    xor si, si
    call copy_words
    pop ds
    jmp .loaded
.read:
    mov bx, STAGE_LIMIT
    call piece_load
    jne .damaged
    push si
    add si, PIECE_SIZE
    call cache_segment              ; where the next one would start, and this one end
    pop si
    mov bx, ax
    mov ax, PARAGRAPHS_PER_KIB
    push dx
    mul word [BDA_MEMORY_KIB]
    pop es
    cmp byte [uart_ram_log], 0
    je .bounded
    mov ax, RAM_LOG >> 4
.bounded:
    cmp ax, bx
    jb .loaded
    mov [cached_up_to], si
    mov si, di
    xor di, di
    rep movsw
.loaded:
    pop word [bank_in_window]
    clc
    jmp .done
.damaged:
    fatal {WHY_CHECKSUM("cases")}, "the cases in PCQUIRKS.SYS are unreadable or damaged"
endproc

; REP MOVSW, for an even CX. On a translating emulator each store over old code is slow, whatever its width.
copy_words:
    test byte [cs:have], NEED_386
    jz .narrow
    shr cx, 1
    cpu 386
    rep movsd
    cpu BASE_CPU
.narrow:
    rep movsw
    ret

; The segment in high memory for the bank at SI, in AX.
proc cache_segment, bx, dx
    mov ax, FIRST_BANK
    mov bx, PIECE_UNPACKED
    call sum_of_field
    mov dx, PARAGRAPHS_PER_SECTOR
    mul dx
    add ax, BANK_CACHE_SEGMENT
endproc

; The sum of field BX of the pieces from the one at AX up to the one at SI, in AX.
proc sum_of_field, di
    mov di, ax
    xor ax, ax
.piece:
    cmp di, si
    je .done
    add ax, [di + bx]
    add di, PIECE_SIZE
    jmp .piece
endproc

; Unpacks the piece at SI to ES:DI. The packed bytes are read into the end of the same area, which is
; at BX. UNPACK_MARGIN keeps the output from catching up with them. ZF if the piece is sound.
proc piece_load, bx, cx, si, di, ds
    mov al, [si + PIECE_SECTORS]
    sub bh, al
    sub bh, al
    call piece_read
    je .unpack
    mov byte [disk_single], 1       ; a long read can report success and deliver the wrong sectors
    call piece_read
    jne .done
.unpack:
    push es
    pop ds
    mov si, bx
    call unpack
endproc

; Reads the piece at SI to ES:BX. ZF if its sum is right.
proc piece_read, bx, cx, dx
    push bx
    mov ax, PIECES
    mov bx, PIECE_SECTORS
    call sum_of_field
    pop bx
    add ax, [BOOT_HOME + BOOT_STAGE_LBA]
    add ax, [BOOT_HOME + BOOT_STAGE_SECTORS]
    mov cx, [si + PIECE_SECTORS]
    call disk_read
    in_rom_form
    jne .in_order
    mov al, SECTOR_SIZE / SUM_BLOCK
    mul cl
    mov cx, ax
    mov ax, es
    xchg si, bx
    call sum_blocks
    mov si, bx
    cmp ax, [si + PIECE_PACKED_SUM]
    jmp .done
.in_order:
    xchg cl, ch
    push si
    mov si, bx
    call payload_sum
    pop si
    cmp dx, [si + PIECE_SUM]
    jne .done
    cmp bx, [si + PIECE_SUM + 2]
endproc

; Undoes harness/disk/pack.c, from DS:SI to ES:DI, where DS = ES. It sets ZF, and changes AX, CX, SI and DI.
unpack:
    xor cx, cx
.run:
    lodsw
    mov cl, al
    rep movsb
    mov cl, ah
    jcxz .no_copy
    lodsw
    xchg ax, si
    add si, di
    rep movsb
    xchg ax, si
    jmp .run
.no_copy:
    test al, al
    jnz .run
    ret
