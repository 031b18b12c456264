; The BIOS's services and data area, as linear addresses.

INT_VIDEO           equ 0x10
INT_EQUIPMENT       equ 0x11
INT_DISK            equ 0x13
INT_SYSTEM          equ 0x15
INT_CLOCK           equ 0x1A
INT_DISKETTE_TABLE  equ 0x1E

VIDEO_SET_MODE      equ 0x00
VIDEO_MOVE_CURSOR   equ 0x02
VIDEO_TELETYPE      equ 0x0E
DISK_RESET          equ 0x00
DISK_READ           equ 0x02
DISK_WRITE          equ 0x03
DISK_GEOMETRY       equ 0x08
DISK_WRITE_PROTECTED equ 0x03
DISK_CHANGED        equ 0x06
DISK_TIMED_OUT      equ 0x80
DISKETTE_TABLE_SIZE equ 11
DISKETTE_LAST_SECTOR equ 4
PCI_BIOS_PRESENT    equ 0xB101
EQUIPMENT_FPU       equ 0x02

BDA_SERIAL_PORTS    equ 0x400
BDA_EQUIPMENT       equ 0x410
BDA_MEMORY_KIB      equ 0x413
BDA_VIDEO_MODE      equ 0x449
BDA_RESUME          equ 0x467
BDA_TICKS           equ 0x46C
BDA_RESET_FLAG      equ 0x472
WARM_BOOT           equ 0x1234

BOOT_SECTOR_ADDRESS equ 0x7C00
BOOT_SIGNATURE      equ 0xAA55
ROM_SEGMENT         equ 0xF000
FIRMWARE_START      equ 0x10000 - ROM_FORM_FIRMWARE ; of the ROM form
ROM_DATE            equ 0xFFF5
ROM_MODEL           equ 0xFFFE

; The values of the byte at ROM_MODEL.
MODEL_PC            equ 0xFF
MODEL_XT            equ 0xFE
MODEL_PCJR          equ 0xFD
MODEL_AT            equ 0xFC
MODEL_XT_1986       equ 0xFB
MODEL_30            equ 0xFA
MODEL_CONVERTIBLE   equ 0xF9

; The functions of INT 15h for the A20 gate
A20_BIOS_CLOSE      equ 0x2400
A20_BIOS_OPEN       equ 0x2401
A20_BIOS_QUERY      equ 0x2402
A20_BIOS_SUPPORT    equ 0x2403
