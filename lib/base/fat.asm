; Finds our files on the boot disk's FAT12 volume. It only reads: the FAT and the directory are
; never written, so no power cut can harm the file system.

BPB_CLUSTER_SECTORS equ BOOT_HOME + 0x0D
BPB_RESERVED        equ BOOT_HOME + 0x0E
BPB_FAT_COUNT       equ BOOT_HOME + 0x10
BPB_ROOT_ENTRIES    equ BOOT_HOME + 0x11
BPB_FAT_SECTORS     equ BOOT_HOME + 0x16
FAT_SECTORS_MAX     equ 12
ROOT_SECTORS_MAX    equ 32
ROOT_BUFFER         equ FAT_SECTORS_MAX * SECTOR_SIZE
FILE_BUFFER         equ ROOT_BUFFER + ROOT_SECTORS_MAX * SECTOR_SIZE
ENTRY_SIZE          equ 32
ENTRY_NAME_SIZE     equ 11
ENTRY_ATTRIBUTES    equ 11
ENTRY_NOT_A_FILE    equ 0x18        ; a volume label, a piece of a long name, or a directory
ENTRY_CLUSTER       equ 26
ENTRY_BYTES         equ 28
FIRST_CLUSTER       equ 2
CLUSTER_INVALID     equ 0xFF0
DISK_TICKS          equ 250         ; 14 s: a CD may have to spin up

var fat_data_start, 2               ; 0 if the volume could not be read

var disk_is_dead, 1                 ; a call trapped or never returned, so no other is made

disk_service:
    cmp byte [disk_is_dead], 0
    jne .dead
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

; CX sectors from sector AX to ES:BX. CF on failure.
disk_read:
    mov byte [disk_command], DISK_READ
    push si
    mov si, READ_TRIES
    jmp disk_access

; One try only: a second could land on a disk that has been swapped meanwhile.
disk_write:
    mov byte [disk_command], DISK_WRITE
    push si
    mov si, 1
disk_access:
    pushes bx, cx, dx, di, bp
    call disk_transfer
    pops si, bx, cx, dx, di, bp
    ret

; In this file ES is BUFFER_SEGMENT.
proc fat_open, bx, cx, dx
    mov ax, [BPB_RESERVED]
    mov cx, [BPB_FAT_SECTORS]
    cmp cx, FAT_SECTORS_MAX
    ja .done
    xor bx, bx
    call disk_read
    jc .done
    mov al, [BPB_FAT_COUNT]
    mul cl
    add ax, [BPB_RESERVED]
    mov dx, [BPB_ROOT_ENTRIES]
    mov cl, 4
    shr dx, cl
    mov cx, dx
    cmp cx, ROOT_SECTORS_MAX
    ja .done
    add dx, ax
    mov bx, ROOT_BUFFER
    call disk_read
    jc .done
    mov [fat_data_start], dx
endproc

; The directory entry of the name at AX, in ES:BX, or CF.
proc fat_find, cx, dx, si, di
    cmp word [fat_data_start], 1
    jc .done
    mov bx, ROOT_BUFFER
    mov dx, [BPB_ROOT_ENTRIES]
.entry:
    cmp byte [es:bx], 1
    jc .done
    mov si, ax
    mov di, bx
    mov cx, ENTRY_NAME_SIZE
    repe cmpsb
    jne .next
    test byte [es:bx + ENTRY_ATTRIBUTES], ENTRY_NOT_A_FILE
    jz .done
.next:
    add bx, ENTRY_SIZE
    dec dx
    jnz .entry
    stc
endproc

; The cluster after AX.
proc fat_next, bx, cx
    mov bx, ax
    shr bx, 1
    add bx, ax
    test al, 1
    mov ax, [es:bx]
    jz .low
    mov cl, 4
    shr ax, cl
.low:
    and ax, 0xFFF
endproc

; The first sector of cluster AX, or CF if AX is no cluster.
proc fat_sector_of, cx, dx
    sub ax, FIRST_CLUSTER
    cmp ax, CLUSTER_INVALID - FIRST_CLUSTER
    cmc
    jc .done
    mov cl, [BPB_CLUSTER_SECTORS]
    xor ch, ch
    mul cx
    add ax, [fat_data_start]
endproc

; Loads the first CX bytes of the file at ES:BX to FILE_BUFFER. CF on failure.
proc fat_load, bx, cx, dx, si
    mov dx, [es:bx + ENTRY_CLUSTER]
    mov bx, FILE_BUFFER
    mov si, bx
    add si, cx
    mov cl, [BPB_CLUSTER_SECTORS]
    xor ch, ch
.cluster:
    cmp bx, si
    jae .done
    mov ax, dx
    call fat_sector_of
    jc .done
    call disk_read
    jc .done
    add bh, cl
    add bh, cl
    mov ax, dx
    call fat_next
    mov dx, ax
    jmp .cluster
endproc

; The first sector of the file at ES:BX in AX, and in CX how many whole sectors of the file
; follow one another from there.
proc fat_extent, dx, si, di
    mov di, [es:bx + ENTRY_BYTES + 1]
    shr di, 1
    xor cx, cx
    mov dx, [es:bx + ENTRY_CLUSTER]
    mov si, dx
.cluster:
    mov ax, dx
    call fat_sector_of
    jc .end
    add cl, [BPB_CLUSTER_SECTORS]
    adc ch, 0
    mov ax, dx
    call fat_next
    inc dx
    cmp ax, dx
    je .cluster
.end:
    cmp cx, di
    jbe .sized
    mov cx, di
.sized:
    mov ax, si
    call fat_sector_of
endproc
