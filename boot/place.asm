; The run's place: the number of its last record, kept where it outlives a reboot.
;
; The disk's journal holds it if it can. Failing that, the clock's three alarm bytes do: POST
; leaves them alone, no checksum covers them, and with the alarm off they mean nothing. They are
; borrowed only if all are 00h or all FFh, and are so again at the end. Meanwhile they hold "don't
; care" codes, C0h to FFh, which no stale alarm time can be taken for. Their low six bits:
;
;   hours: whether they were FFh, and bits 10-6 of the place    minutes: bits 5-0    seconds: a check

ALARM_DONT_CARE     equ 0xC0
ALARM_BITS          equ 6
ALARM_WERE_FF       equ 0x0800      ; beside the place
PLACE_LIMIT         equ 2000
REBOOT_MARK_VALUE   equ 0x5150

var place, 2
var place_is_exact, 1               ; the case after the place is the one that died
var place_in_cmos, 1
var alarm_idle, 1                   ; 00h or FFh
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

proc place_open_cmos, bx, cx, dx
    has NEED_AT
    jz .done
    mov al, CMOS_CONTROL_B
    call cmos_read
    test al, CMOS_ALARM_ENABLED
    jnz .done
    call alarm_read
    cmp bl, bh
    jne .in_use
    cmp bl, dl
    jne .in_use
    mov [alarm_idle], dl
    mov al, dl
    inc al
    cmp al, 1
    jbe .no_place
.in_use:
    mov al, dl
    and al, bl
    and al, bh
    cmp al, ALARM_DONT_CARE
    jb .done
    mov cl, 8 - ALARM_BITS
    shl bl, cl
    shl bx, cl
    shr bx, cl
    shr bx, cl
    mov byte [alarm_idle], 0
    test bx, ALARM_WERE_FF
    jz .place
    dec byte [alarm_idle]
.place:
    and bx, ALARM_WERE_FF - 1
    jz .done
    cmp bx, PLACE_LIMIT
    jae .done
    mov ax, bx
    call place_check
    cmp al, dl
    jne .no_place                   ; ours, but from a run that was given up
    mov [place], bx
    mov byte [place_is_exact], 1
    jmp .use
.no_place:
    ; If we reset this machine and the place is gone, its POST clears the bytes, and a second try
    ; would loop for ever. A POST that clears RAM too still keeps the warm-boot flag.
    cmp word [REBOOT_MARK], REBOOT_MARK_VALUE
    je .done
    cmp word [BDA_RESET_FLAG], WARM_BOOT
    je .done
.use:
    mov byte [place_in_cmos], 1
endproc

; The seconds byte for place AX, in AL.
place_check:
    add ax, [fingerprint]
    xor al, ah
    or al, ALARM_DONT_CARE
    ret

; Hours, minutes and seconds in BH, BL and DL.
alarm_read:
    mov al, CMOS_ALARM_HOURS
    call cmos_read
    mov bh, al
    mov al, CMOS_ALARM_MINUTES
    call cmos_read
    mov bl, al
    mov al, CMOS_ALARM_SECONDS
    call cmos_read
    mov dl, al
    ret

; From the same registers.
alarm_write:
    mov al, CMOS_ALARM_HOURS
    mov ah, bh
    call cmos_write
    mov al, CMOS_ALARM_MINUTES
    mov ah, bl
    call cmos_write
    mov al, CMOS_ALARM_SECONDS
    mov ah, dl
    jmp cmos_write

proc place_commit, bx, cx, dx
    call journal_commit
    cmp byte [place_in_cmos], 0
    je .done
    mov word [REBOOT_MARK], REBOOT_MARK_VALUE
    mov ax, [record_number]
    mov bh, [alarm_idle]
    and bx, ALARM_WERE_FF
    or bx, ax
    call place_check
    mov dl, al
    mov cl, 8 - ALARM_BITS
    shl bx, cl
    shr bl, cl
    or bx, ALARM_DONT_CARE << 8 | ALARM_DONT_CARE
    call alarm_write
endproc

proc place_close, bx, dx
    mov word [REBOOT_MARK], 0
    cmp byte [place_in_cmos], 0
    je .done
    mov word [BDA_RESET_FLAG], 0
    mov dl, [alarm_idle]
    mov bl, dl
    mov bh, dl
    call alarm_write
endproc
