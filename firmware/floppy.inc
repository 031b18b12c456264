; INT 13h for one 360K drive on a uPD765: reset, read and write. It polls, and needs no IRQ6.
; The board's file defines floppy_prepare_board, which may change AX and DX.

FDC_OUTPUT          equ 0x3F2
FDC_STATUS          equ 0x3F4
OUTPUT_MOTOR_A      equ 0x10
OUTPUT_RUN_WITH_DMA equ 0x0C
STATUS_READY        equ 0x80
STATUS_HAS_RESULT   equ 0x40
FDC_SPECIFY         equ 0x03
FDC_RECALIBRATE     equ 0x07
FDC_SENSE           equ 0x08
FDC_SEEK            equ 0x0F
FDC_READ            equ 0x66
FDC_WRITE           equ 0x45
ST0_FAILED          equ 0xC0
ST0_SEEK_ENDED      equ 0x20
ST1_PROTECTED       equ 0x02
DRIVES_POLLED       equ 4
RESET_PAUSE_LOOPS   equ 5000

DMA_ADDRESS2        equ 0x04
DMA_COUNT2          equ 0x05
DMA_PAGE2           equ 0x81
DMA_CHANNEL2        equ 2
DMA_TO_MEMORY       equ 0x44 | DMA_CHANNEL2
DMA_FROM_MEMORY     equ 0x48 | DMA_CHANNEL2

DISK_BAD_COMMAND    equ 0x01
DISK_DMA_BOUNDARY   equ 0x09
DISK_FAILED         equ 0x20
TABLE_TIMINGS       equ 0
TABLE_SIZE_CODE     equ 3
TABLE_GAP           equ 5
TABLE_DATA_LENGTH   equ 6

; Eight sectors a track, as in a PC: a boot sector that wants nine must say so.
diskette_table:
    db 0xDF, 0x02, 0x25, 0x02, 8, 0x2A, 0xFF, 0x50, 0xF6, 0x19, 0x04

%macro send 1-*
    %rep %0
        mov al, %1
        call fdc_send
        %rotate 1
    %endrep
%endmacro

floppy_service:
    sti
    pushes bx, cx, dx, si, ds
    xor si, si
    mov ds, si
    lds si, [INT_DISKETTE_TABLE * 4]
    call floppy_dispatch
    pops bx, cx, dx, si, ds
    cmp ah, 1
    cmc
    jmp return_carry

; Returns the status in AH. DS:SI is the diskette table.
floppy_dispatch:
    test dl, dl
    jnz .refuse
    cmp ah, DISK_RESET
    je floppy_reset
    cmp ah, DISK_READ
    je floppy_transfer
    cmp ah, DISK_WRITE
    je floppy_transfer
.refuse:
    mov ah, DISK_BAD_COMMAND
    ret

floppy_reset:
    outb DMA_COMMAND, 0
    call floppy_prepare_board
    mov dx, FDC_OUTPUT
    outb dx, OUTPUT_MOTOR_A
    outb dx, OUTPUT_MOTOR_A | OUTPUT_RUN_WITH_DMA
    mov cx, RESET_PAUSE_LOOPS
    loop $
    mov cx, DRIVES_POLLED
.poll:
    call fdc_sense
    loop .poll
    send FDC_SPECIFY, [si + TABLE_TIMINGS], [si + TABLE_TIMINGS + 1], FDC_RECALIBRATE, 0
    call fdc_await_seek
    xor ah, ah
    ret

floppy_transfer:
    push ax
    call dma_prepare
    pop bx
    mov ah, DISK_DMA_BOUNDARY
    jc .done
    mov dl, dh
    shl dl, 1
    shl dl, 1
    send FDC_SEEK, dl, ch
    call fdc_await_seek
    mov ah, FDC_READ
    cmp bh, DISK_READ
    je .command
    mov ah, FDC_WRITE
.command:
    send ah, dl, ch, dh, cl, [si + TABLE_SIZE_CODE], [si + DISKETTE_LAST_SECTOR]
    send [si + TABLE_GAP], [si + TABLE_DATA_LENGTH]
    call fdc_result
    mov cx, ax
    mov al, bl
    xor ah, ah
    test cl, ST0_FAILED
    jz .done
    mov ah, DISK_WRITE_PROTECTED
    test ch, ST1_PROTECTED
    jnz .done
    mov ah, DISK_FAILED
.done:
    ret

; For function AH on AL sectors at ES:BX. CF if they would cross a 64 KiB boundary.
proc dma_prepare, bx, cx, dx
    mov dx, ax
    outb DMA_MASK, DMA_MASKED | DMA_CHANNEL2
    out DMA_CLEAR_FLIP_FLOP, al
    mov al, DMA_TO_MEMORY
    cmp dh, DISK_READ
    je .mode
    mov al, DMA_FROM_MEMORY
.mode:
    out DMA_MODE, al
    mov ax, es
    mov cl, 4
    rol ax, cl
    mov ch, al
    and al, 0xF0
    add bx, ax
    adc ch, 0
    and ch, 0x0F
    outb DMA_ADDRESS2, bl
    outb DMA_ADDRESS2, bh
    outb DMA_PAGE2, ch
    mov dh, dl
    xor dl, dl
    shl dx, 1
    dec dx
    outb DMA_COUNT2, dl
    outb DMA_COUNT2, dh
    outb DMA_MASK, DMA_CHANNEL2
    add bx, dx
endproc

; Leaves DX at the data port, and the status in AL.
fdc_await:
    mov dx, FDC_STATUS
.poll:
    in al, dx
    test al, STATUS_READY
    jz .poll
    inc dx
    ret

proc fdc_send, dx
    push ax
    call fdc_await
    pop ax
    out dx, al
endproc

; Reads a whole result, and returns its first two bytes in AX.
proc fdc_result, bx, dx
    call fdc_await
    in al, dx
    mov bl, al
    call .next
    mov bh, al
.rest:
    call .next
    jnz .rest
    mov ax, bx
    jmp .done
.next:
    call fdc_await
    test al, STATUS_HAS_RESULT
    jz .none
    in al, dx
.none:
    ret
endproc

fdc_sense:
    send FDC_SENSE
    jmp fdc_result

fdc_await_seek:
    call fdc_sense
    test al, ST0_SEEK_ENDED
    jz fdc_await_seek
    ret

; Boots drive A.
boot_system:
    mov sp, BOOT_SECTOR_ADDRESS
.try:
    mov ah, DISK_RESET
    xor dx, dx
    int INT_DISK
    mov ax, DISK_READ << 8 | 1
    mov bx, BOOT_SECTOR_ADDRESS
    mov cx, 1
    int INT_DISK
    jc .try
    jmp 0:BOOT_SECTOR_ADDRESS
