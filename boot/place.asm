; The run's place: the number of its last record, kept where it outlives a reboot.
;
; The disk's journal holds it if it can. Failing that, the clock's three alarm bytes do: POST
; leaves them alone, no checksum covers them, and with the alarm off they mean nothing. They are
; borrowed only if all are zero, hold only valid times, and are zero again at the end.

SIXTY               equ 60
REBOOT_MARK_VALUE   equ 0x5150

var place, 2
var place_is_exact, 1               ; the case after the place is the one that died
var place_in_cmos, 1
var place_lost_how, 1
var place_from_host, 1

proc place_open, dx
    call journal_open
    cmp byte [journal_state], JOURNAL_ON
    je .kept
    mov word [place], 0
    call place_open_cmos
    cmp byte [place_in_cmos], 0
    je .host
.kept:
    grant NEED_JOURNAL
.host:
    ; The host program restarts a dead emulator, and says in the settings how far it had come.
    mov ax, [setting_resume]
    cmp ax, [place]
    jbe .done
    mov [place], ax
    mov byte [place_is_exact], 1
    mov byte [place_from_host], 1
    mov al, [setting_lost]
    mov [place_lost_how], al
endproc

proc place_open_cmos, bx, dx
    has NEED_AT
    jz .done
    mov al, CMOS_CONTROL_B
    call cmos_read
    test al, CMOS_ALARM_ENABLED
    jnz .done
    mov al, CMOS_ALARM_HOURS
    call alarm_read
    mov ah, SIXTY
    mul ah
    mov bx, ax
    mov al, CMOS_ALARM_MINUTES
    call alarm_read
    add bx, ax
    mov al, CMOS_ALARM_SECONDS
    call alarm_read
    mov dx, ax
    or ax, bx
    jz .unused
    mov ax, bx
    call place_check
    cmp al, dl
    jne .done
    mov [place], bx
    mov byte [place_is_exact], 1
    jmp .use
.unused:
    ; If we reset this machine and the bytes are empty, its POST clears them, and a second try
    ; would loop for ever. A POST that clears RAM too still keeps the warm-boot flag.
    cmp word [REBOOT_MARK], REBOOT_MARK_VALUE
    je .done
    cmp word [BDA_RESET_FLAG], WARM_BOOT
    je .done
.use:
    mov byte [place_in_cmos], 1
endproc

; The check on place AX: 1 to 59, in AL.
proc place_check, cx, dx
    add ax, [fingerprint]
    xor dx, dx
    mov cx, SIXTY - 1
    div cx
    mov ax, dx
    inc ax
endproc

; Alarm byte AL, in AX.
proc alarm_read, cx
    call cmos_read
    mov ah, al
    and al, 0x0F
    mov cl, 4
    shr ah, cl
    aad
endproc

; AL to alarm byte DL.
proc alarm_write, cx
    aam
    mov cl, 4
    shl ah, cl
    or ah, al
    mov al, dl
    call cmos_write
endproc

; Stores place AX with check CL.
proc place_store, dx
    mov dl, SIXTY
    div dl
    push ax
    mov dl, CMOS_ALARM_HOURS
    call alarm_write
    pop ax
    mov al, ah
    mov dl, CMOS_ALARM_MINUTES
    call alarm_write
    mov al, cl
    mov dl, CMOS_ALARM_SECONDS
    call alarm_write
endproc

proc place_commit, cx
    call journal_commit
    cmp byte [place_in_cmos], 0
    je .done
    mov word [REBOOT_MARK], REBOOT_MARK_VALUE
    mov ax, [record_number]
    call place_check
    mov cl, al
    mov ax, [record_number]
    call place_store
endproc

proc place_close, cx
    mov word [REBOOT_MARK], 0
    cmp byte [place_in_cmos], 0
    je .done
    mov word [BDA_RESET_FLAG], 0
    xor ax, ax
    xor cl, cl
    call place_store
endproc
