; The AT's clock and its RAM. Callers are behind the AT gate.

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
