; Loads the stage from the disk in the ROM, in the boot sector's place. It runs no INT instruction, because an emulator
; may serve INT 13h itself.

boot_system:
    progress PROGRESS_COPY
    mov dx, [BDA_MEMORY_KIB]
    cmp dx, STAGE_RAM_KIB
    jb too_little_ram
    mov ax, ROM_FORM_SEGMENT
    mov ds, ax
    cmp word [SECTOR_SIZE - 2], BOOT_SIGNATURE
    jne .unmapped
    xor si, si
    mov di, BOOT_HOME
    mov cx, PARTITION_TABLE / 2
    rep movsw
    mov ax, cx
    mov cl, (SECTOR_SIZE - PARTITION_TABLE) / 2
    rep stosw
    mov word [es:BOOT_HOME], FIRMWARE_MARK
    call .locate
    rep movsw
    call .locate
    repe cmpsw
    jne .forgetful
    push es
    pop ds
    call sum_stage
    jnz .damaged
    progress PROGRESS_STAGE
    jmp 0:STAGE_BASE
.locate:
    mov ah, [BOOT_STAGE_LBA]
    add ah, ah
    xor al, al
    mov si, ax
    mov ch, [BOOT_STAGE_SECTORS]
    mov di, STAGE_BASE
    ret
.forgetful:
    mov cl, 10                      ; bytes to KiB
    lea dx, [di - 2]
    shr dx, cl
    jmp too_little_ram
.unmapped:
    fatal WHY_CHECKSUM("rom")
.damaged:
    fatal WHY_CHECKSUM("stage")

; DX is how many KiB there are.
too_little_ram:
    fatal WHY_RAM

; ZF if the stage is intact. Changes AX, CX and SI.
sum_stage:
    mov al, SECTOR_SIZE / SUM_BLOCK
    mul byte [BOOT_HOME + BOOT_STAGE_SECTORS]
    mov cx, ax
    mov si, STAGE_BASE
    add_blocks
    test ax, ax
    ret
