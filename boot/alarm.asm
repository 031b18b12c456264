; The run's place in the clock's three alarm bytes, for a disk that cannot be written. Most POSTs
; leave them alone, no checksum covers them, and with the alarm off they mean nothing. They are
; borrowed only if all are 00h or all FFh, and are so again at the end.
;
; The hours byte has a mark that no time of day has, whether the bytes were FFh, four bits of
; check, and the form. The other two bytes are a word, by form:
;
;   ALARM_EARLY    the step that the run died in (4 bits), then the place in the start-up, or
;                  ALARM_RECAP and the headlines that did not come back (11 bits)
;   ALARM_CASES    that step (4 bits), and the place (12 bits)
;   ALARM_RESETS   the place from the start of the resets (7 bits, the top one in the form), the time
;                  of the last `try` (6 bits), and the reset headlines that did not come back (4 bits)

%include "boot/public.inc"

ALARM_WERE_FF       equ 0x80
ALARM_MARK          equ 0x40
ALARM_CHECK         equ 0x3C
ALARM_FORM          equ 0x03
ALARM_EARLY         equ 0
ALARM_CASES         equ 1
ALARM_RESETS        equ 2
ALARM_RECAP         equ 0x0800
ALARM_PLACE         equ 0x0FFF
ALARM_STEP_SHIFT    equ 12
ALARM_OFFSET_LIMIT  equ 127         ; below the one that could make all three bytes FFh
ALARM_OFFSET_SHIFT  equ 10
ALARM_TIME          equ 0x3F
ALARM_TIME_SHIFT    equ 4
ALARM_GONE          equ 0x0F
REBOOT_MARK_VALUE   equ 0x5150

var alarm_in_use, 1
var alarm_idle, 1                   ; 00h or FFh
var alarm_offset, 2
var alarm_found, 4                  ; the word and the hours byte, if their check must wait for the facts

; In this file the bytes are in BH (hours), BL and DL, or as a word in CX beside BH.
proc alarm_open, bx, cx, dx
    has NEED_AT
    jz .done
    mov al, CMOS_CONTROL_B
    call cmos_read
    test al, CMOS_ALARM_ENABLED
    jnz .done
    mov al, CMOS_ALARM_SECONDS
    call cmos_read_three
    mov al, bh
    cbw
    mov [alarm_idle], ah
    mov ch, bl
    mov cl, dl
    mov al, ah
    cmp cx, ax
    jne .written
    cmp bh, ah
    je .no_place
.written:
    test bh, ALARM_MARK
    jz .done
    test bh, ALARM_FORM
    jz .early
    mov [alarm_found], cx
    mov [alarm_found + 2], bh
    jmp .take
.early:
    mov ax, [opening_fingerprint]
    call alarm_check
    cmp al, bh
    jne .no_place
.take:
    mov byte [alarm_in_use], 1
    call alarm_unpack
    jmp .done
.no_place:
    call alarm_begin
endproc

; If we reset this machine and the place is gone, its POST clears the bytes, and a second try
; would loop for ever. A POST that clears RAM too still keeps the warm-boot flag.
alarm_begin:
    mov byte [alarm_in_use], 0
    cmp word [REBOOT_MARK], REBOOT_MARK_VALUE
    je .done
    cmp byte [boot_was_warm], 0
    jne .done
    inc byte [alarm_in_use]
.done:
    ret

; CF if the place that was found is from a run that was given up.
proc alarm_confirm, bx, cx
    xor bh, bh
    xchg bh, [alarm_found + 2]
    test bh, bh
    jz .done
    mov cx, [alarm_found]
    mov ax, [fingerprint]
    call alarm_check
    cmp al, bh
    je .done
    call alarm_begin
    stc
endproc

; BH with the check that goes with the fingerprint AX, in AL.
alarm_check:
    add ax, cx
    xor al, ah
    mov ah, bh
    and ah, ~ALARM_CHECK
    add al, ah
    mov ah, al
    %rep 4
        rol ah, 1
    %endrep
    xor al, ah
    xor al, bh
    and al, ALARM_CHECK
    xor al, bh
    ret

alarm_unpack:
    mov byte [place_is_exact], 1
    mov dx, cx
    test bh, ALARM_RESETS
    jnz .resets
    mov ax, dx
    and ax, ALARM_PLACE
    mov [place], ax
    test bh, ALARM_CASES
    jnz .steps
    test ax, ALARM_RECAP
    jz .steps
    mov [headlines_gone], ax
    mov byte [recapping], 1
    mov word [place], PLACE_UNKNOWN - 1
.steps:
    mov cl, ALARM_STEP_SHIFT
    shr dx, cl
    mov cl, dl
    mov ax, -1
    cmp cl, ALARM_SEVERAL_STEPS
    je .fatal
    neg ax
    shl ax, cl
    shr ax, 1
.fatal:
    mov [place_fatal_steps], ax
    ret
.resets:
    mov word [place], PLACE_UNKNOWN
    mov ax, dx
    and ax, ALARM_GONE
    mov [headlines_gone], ax
    mov ax, dx
    shr bh, 1
    rcr ax, 1
    mov cl, ALARM_OFFSET_SHIFT - 1
    shr ax, cl
    mov [alarm_offset], ax
    mov cl, ALARM_TIME_SHIFT
    shr dx, cl
    mov ax, [boot_time]
    cmp ax, CLOCK_UNKNOWN
    je .done
    sub ax, dx
    and ax, ALARM_TIME
    mov [place_away], ax
.done:
    ret

; The form in BH and the word in CX, for the run as it stands.
alarm_pack:
    mov bh, ALARM_EARLY
    mov dx, [headlines_gone]
    or dx, ALARM_RECAP
    cmp byte [recapping], 0
    jne .steps
    mov dx, [record_number]
    cmp byte [facts_known], 0
    je .steps
    mov bh, ALARM_CASES
    mov ax, dx
    sub ax, [resets_start]
    cmp ax, dx
    je .steps
    cmp ax, ALARM_OFFSET_LIMIT
    jae .steps
    cmp word [place_fatal_steps], 0
    jne .steps
    mov cl, ALARM_OFFSET_SHIFT - 1
    shl ax, cl
    shl ax, 1
    rcl bh, 1
    mov dx, ax
    call clock_now
    and ax, ALARM_TIME
    mov cl, ALARM_TIME_SHIFT
    shl ax, cl
    mov cx, [headlines_gone]
    and cx, ALARM_GONE
    or cx, ax
    or cx, dx
    ret
.steps:
    mov ax, [place_fatal_steps]
    mov cx, dx
.step:
    test ax, ax
    jz .done
    add cx, 1 << ALARM_STEP_SHIFT
    shr ax, 1
    jnc .step
    jz .done
    or cx, ALARM_SEVERAL_STEPS << ALARM_STEP_SHIFT
.done:
    ret

proc alarm_commit, bx, cx, dx
    cmp byte [alarm_in_use], 0
    je .done
    mov word [REBOOT_MARK], REBOOT_MARK_VALUE
    call alarm_pack
    mov ax, [opening_fingerprint]
    test bh, bh
    jz .check
    mov ax, [fingerprint]
.check:
    mov bl, [alarm_idle]
    and bl, ALARM_WERE_FF
    or bl, ALARM_MARK
    or bh, bl
    call alarm_check
    mov bh, al
    mov bl, ch
    mov dl, cl
    call alarm_write
    cmp byte [facts_known], 0
    jne .done
    call alarm_verify
endproc

; An emulated clock may refuse a byte that is no time of day. That must be known before the facts say
; whether the run can be resumed.
proc alarm_verify, bx, cx, dx, si
    mov si, bx
    mov cl, dl
    mov al, CMOS_ALARM_SECONDS
    call cmos_read_three
    jc .done
    cmp bx, si
    jne .refused
    cmp dl, cl
    je .done
.refused:
    call alarm_give_back
    mov byte [alarm_in_use], 0
endproc

proc alarm_give_back, bx, dx
    mov dl, [alarm_idle]
    mov bl, dl
    mov bh, dl
    call alarm_write
endproc

alarm_close:
    mov word [REBOOT_MARK], 0
    cmp byte [alarm_in_use], 0
    je .done
    mov word [BDA_RESET_FLAG], 0
    jmp alarm_give_back
.done:
    ret
