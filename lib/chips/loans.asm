; Lends a chip to a case, and puts it back afterwards, however the case has ended.
;
; A reboot in mid-case leaves the rest to POST, which sets every chip up again but the clock. So the clock is lent
; only in the state that a BIOS leaves it in, which the next boot can restore without having been told.

%include "lib/chips/public.inc"

PIC_LAST_LEVEL      equ 7
CLOCK_AS_USUAL      equ CMOS_DIVIDER_RUNNING | CMOS_USUAL_RATE
; While the alarm is lent, its hours and minutes have these values. Each means "any", no checkpoint has them both,
; and the low bit of the minutes says that the bytes are to be FFh and not 00h when nobody uses them.
LENT_HOURS          equ 0xC3
LENT_MINUTES        equ 0xFC
QUIET_TRIES         equ 250         ; of 5 ms each: an emulator on a busy host can keep UIP set for a whole second
CHECKPOINT_MARK     equ 0x40        ; in the hours, as boot/alarm.asm writes them

var port_b, 1
var command_byte, 1
var clock_format, 1                 ; register B
var alarm_before, 3                 ; seconds, minutes and hours

; Has channel 0 raise its output once, and then leave it high. It goes on counting, so deadlines still work.
; In: AX = the counts until then. Out: nothing. Clobbers: AL.
timer_fire:
    or byte [loans], LOAN_TIMER
    push ax
    outb PIT_CONTROL, PIT_ONE_SHOT0
    pop ax
    outb PIT_COUNTER0, al
    outb PIT_COUNTER0, ah
    ret

; Borrows the timer's channel 2. Of port 61h only the gate ever changes: on an XT the rest works the keyboard.
; In: nothing. Out: CF, and a skip, if that port does not read back. Clobbers: AX.
borrow_channel2:
    in al, PORT_B
    cmp al, NO_DEVICE
    jne .reads
    refuse NEED_CHANNEL2
    stc
    ret
.reads:
    has NEED_AT
    jz .keep
    and al, PORT_B_AT_CONTROLS
.keep:
    mov [port_b], al
    or byte [loans], LOAN_CHANNEL2
    ret

; Sets its gate.
; In: AL = 0 or 1. Out: nothing. Clobbers: AX.
channel2_set_gate:
    mov ah, [port_b]
    and ah, ~PORT_B_GATE2
    or al, ah
    outb PORT_B, al
    ret

; Borrows the keyboard controller, with the keyboard and both interrupts disabled and no byte waiting.
; In: an AT. Out: a skip if it will not tell its command byte. Clobbers: AX.
borrow_kbc:
    mov ax, 0xFF << 8 | KBC_READ_COMMAND_BYTE
    call kbc_ask
    jnc .told
    refuse NEED_KBC
    ret
.told:
    mov [command_byte], al
    or byte [loans], LOAN_KBC
    xor al, al
; Writes the command byte: as borrow_kbc has it, but with some bits flipped.
; In: AL = those bits. Out: nothing. Clobbers: AX.
kbc_flip_bits:
    xor ah, ah
; The same, and some bits are set first.
; In: AL = the bits to flip, AH = those to set. Out: nothing. Clobbers: AX.
kbc_set_bits:
    or ah, [command_byte]
    and ah, ~(KBC_BYTE_IRQ1 | KBC_BYTE_IRQ12)
    or ah, KBC_BYTE_DISABLED
    xor al, ah
; Writes AL as the command byte. A byte that waits is dropped first, as a controller may take no data until then.
write_command_byte:
    push ax
    call kbc_drop_bytes
    mov al, KBC_WRITE_COMMAND_BYTE
    call kbc_command
    pop ax
    jc .done
    call kbc_write_data
    mov al, KBC_PULSE_NOTHING       ; once it has taken this, it is done with the byte
    jmp kbc_command
.done:
    ret

; Borrows the clock's rate and its enables, and clears its flags.
; In: an AT. Out: a skip unless the clock is as a BIOS leaves it. Clobbers: AX.
borrow_rtc:
    mov al, CMOS_CONTROL_A
    call cmos_read
    and al, ~CMOS_UPDATING
    cmp al, CLOCK_AS_USUAL
    jne .unusual
    mov al, CMOS_CONTROL_B
    call cmos_read
    test al, CMOS_HELD | CMOS_SOURCES
    jnz .unusual
    mov [clock_format], al
    or byte [loans], LOAN_RTC
    jmp clear_clock_flags
.unusual:
    refuse NEED_RTC
    ret

; Writes register B.
; In: AL = the bits to flip from how it was borrowed. Out: nothing. Clobbers: AX.
rtc_set_enables:
    xor al, [clock_format]
    mov ah, al
    mov al, CMOS_CONTROL_B
    jmp cmos_write

; Writes register A, with the divider running.
; In: AL = the rate, and any more bits. Out: nothing. Clobbers: AX.
rtc_set_rate:
    or al, CMOS_DIVIDER_RUNNING
    mov ah, al
    mov al, CMOS_CONTROL_A
    jmp cmos_write

; Puts the clock back after a reboot in a case that may have borrowed it.
; In: an AT. Out: nothing. Clobbers: AX.
loans_return_rtc:
    mov al, CMOS_CONTROL_B
    call cmos_read
    and al, ~(CMOS_HELD | CMOS_SOURCES) & 0xFF
    mov [clock_format], al
return_rtc:
    xor al, al
    call rtc_set_enables
    mov al, CMOS_USUAL_RATE
    call rtc_set_rate
clear_clock_flags:
    mov al, CMOS_CONTROL_C
    jmp cmos_read

; Borrows the alarm, and sets it for every second.
; In: an AT. Out: a skip if it holds a time of the owner's. Clobbers: AX.
proc borrow_alarm, bx, cx, dx
    mov cx, QUIET_TRIES
.read:
    mov al, CMOS_ALARM_SECONDS
    call cmos_read_three
    jnc .is_read
    loop .read
    jmp .taken
.is_read:
    test bh, CHECKPOINT_MARK
    jnz .free
    mov al, dl
    or al, bl
    or al, bh
    jz .free
.taken:
    refuse NEED_ALARM
    jmp .done
.free:
    mov [alarm_before], dl
    mov [alarm_before + 1], bx
    or byte [loans], LOAN_ALARM
    mov al, LENT_MINUTES
    call alarm_set_seconds
endproc

; Sets the borrowed alarm for one second of every minute.
; In: AL = the seconds byte. Out: nothing. Clobbers: AX.
proc alarm_set_seconds, bx, dx
    mov dl, al
    mov bx, LENT_HOURS << 8 | LENT_MINUTES
    mov al, [alarm_before + 2]
    shl al, 1                       ; in an idle byte and in a checkpoint alike, the top bit tells
    adc bl, 0
    call cmos_write_alarm
endproc

; Frees the alarm bytes if the last boot ended while they were lent.
; In: nothing. Out: nothing. Clobbers: AX.
proc loans_reclaim_alarm, bx, dx
    has NEED_AT
    jz .done
    mov al, CMOS_ALARM_SECONDS
    call cmos_read_three
    sub bx, LENT_HOURS << 8 | LENT_MINUTES
    cmp bx, 1
    ja .done
    call loans_return_rtc
    neg bx
    mov dl, bl
    call cmos_write_alarm
endproc

; Puts back all that the case has borrowed.
; In: interrupts are off. Out: the PICs' masks may be clear. Clobbers: AX.
proc loans_return, bx, cx, dx
    mov cl, [loans]
    test cl, LOAN_TIMER             ; first, as the others wait by it
    jz .channel2
    xor ax, ax
    call pit_start
.channel2:
    test cl, LOAN_CHANNEL2
    jz .rtc
    outb PORT_B, [port_b]
.rtc:
    test cl, LOAN_RTC
    jz .alarm
    call return_rtc
.alarm:
    test cl, LOAN_ALARM
    jz .kbc
    mov dl, [alarm_before]
    mov bx, [alarm_before + 1]
    call cmos_write_alarm
.kbc:
    test cl, LOAN_KBC
    jz .uart
    mov al, [command_byte]
    call write_command_byte
.uart:
    test cl, LOAN_UART
    jz .set_up
    call uart_open
.set_up:
    test cl, LOAN_PIC_SET_UP
    jz .modes
    call return_pic_set_up
.modes:
    test cl, LOAN_PIC_MODES
    jz .in_service
    mov dx, PIC1_COMMAND
    call return_pic_modes
    has NEED_AT
    jz .in_service
    mov dx, PIC2_COMMAND
    call return_pic_modes
.in_service:
    ; MAME's PIC hides a masked level from a read of its ISR, so pic_end_all could miss one, and that would block the
    ; floppy's IRQ6. An EOI with nothing in service does nothing.
    test cl, cl
    jz .done
    mov cx, PIC_LAST_LEVEL + 1
.level:
    call pic_end_both
    loop .level
endproc

; The ICWs cannot be read, so this sends those of IBM's BIOS for the class of board. Changes DL.
return_pic_set_up:
    has NEED_AT
    jz .single
    initialise_pics
    ret
.single:
    mov ax, VECTOR_IRQ0 << 8
    xor dl, dl
    jmp pic_initialise_first

; The controller at DX. Not every one clears these at ICW1.
return_pic_modes:
    outb dx, PIC_SPECIAL_MASK_OFF | PIC_READ_REQUESTS
    outb dx, PIC_ROTATE_AUTO_OFF
    outb dx, PIC_LOWEST_LEVEL | PIC_LAST_LEVEL
    ret
