; The disk's parameters, which the boot sector and the stage share.

; The stage goes on using the geometry that the boot sector proved with the checksum.
disk_track_sectors  equ BOOT_HOME + BOOT_TRACK_SECTORS
disk_heads          equ BOOT_HOME + BOOT_HEADS
disk_drive          equ BOOT_HOME + PARTITION_TABLE
disk_single         equ disk_drive + 1      ; not 0: one sector a call
disk_command        equ disk_drive + 2
disk_status         equ disk_drive + 3
