; The AT's clock and its RAM. Callers are behind the AT gate.

CMOS_INDEX          equ 0x70        ; bit 7 would mask NMI; we leave it enabled
CMOS_DATA           equ 0x71
CMOS_ALARM_SECONDS  equ 0x01
CMOS_ALARM_MINUTES  equ 0x03
CMOS_ALARM_HOURS    equ 0x05
CMOS_CONTROL_B      equ 0x0B
CMOS_ALARM_ENABLED  equ 0x20
CMOS_SHUTDOWN       equ 0x0F

; Byte AL, in AL.
cmos_read:
    pushf
    cli
    out CMOS_INDEX, al
    io_pause
    in al, CMOS_DATA
    popf
    ret

; AH to byte AL.
cmos_write:
    pushf
    cli
    out CMOS_INDEX, al
    io_pause
    outb CMOS_DATA, ah
    popf
    ret
