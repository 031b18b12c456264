; The boot disk's sectors, by way of the BIOS.

%include "boot/public.inc"

DISK_TICKS          equ 250         ; 14 s: a CD may have to spin up

%include "boot/transfer.inc"

var disk_is_dead, 1                 ; a call trapped or never returned, so no other is made

; INT 13h on our drive, for boot/transfer.inc. It keeps every register but AX and DL.
disk_service:
    cmp byte [disk_is_dead], 0
    jne .dead
    call integrity_check_vectors    ; the call would go through one of them, and set the rest afresh
    mov dl, [disk_drive]
    bios INT_DISK, DISK_TICKS
    mov dl, [bios_dropped]
    mov [disk_is_dead], dl
    inc dl
    jz .dead
    ret
.dead:
    mov ah, DISK_TIMED_OUT
    stc
    ret

; Reads sectors of the boot disk, with several tries.
; In: CX sectors from sector AX, to ES:BX. Out: CF on failure, with the reason in disk_status. Clobbers:
; AX.
disk_read:
    mov byte [disk_command], DISK_READ
    push si
    mov si, READ_TRIES
    jmp disk_access

; Writes sectors, with one try only: a second could land on a disk that has been swapped meanwhile.
; In: CX sectors from ES:BX, to sector AX. Out: CF on failure, with the reason in disk_status. Clobbers:
; AX.
disk_write:
    mov byte [disk_command], DISK_WRITE
    push si
    mov si, 1
disk_access:
    pushes bx, cx, dx, di, bp
    push word [disk_single]
    call disk_transfer
    pop cx
    jnc .done
    mov [disk_single], cl           ; single sectors have not helped, so the BIOS is not at fault
.done:
    pops si, bx, cx, dx, di, bp
    ret
