; Where things lie in memory and on the disk. The Makefile turns each `equ` line into a C
; #define, so expressions here must read the same in both languages.

; Raised whenever the guest corrects an answer. harness/judge/released/corrections.txt lists those.
EDITION              equ 4

SECTOR_SIZE          equ 512
PAGE_SIZE            equ 0x1000
PARAGRAPHS_PER_SECTOR equ SECTOR_SIZE / 16

; The 8086 stage runs with CS = DS = SS = 0, so an offset is also a linear address, and flat
; 32-bit code shares its variables without translation.
DISKETTE_TABLE       equ 0x0522     ; where DOS keeps its copy too
LAST_SENT            equ 0x0530     ; the number of the last record that is out, which a `fatal` record follows
LAST_INTACT          equ 0x0532     ; that of the last one after which our code was found intact
STAGE_UD_HANDLER     equ 0x0534     ; a far pointer, to which the ROM form's firmware passes #UD on
A20_WORD             equ 0x0540     ; the word that the wrap test borrows
A20_CODE             equ 0x0550     ; the routine that the instruction fetch test calls
REBOOT_MARK          equ 0x0560     ; two words for the next boot, if POST leaves them: which run this is,
REBOOT_SENT          equ 0x0562     ; and its last record that has left by the serial port
REBOOT_FACTS         equ 0x0538     ; the ROM form keeps the rest of its checkpoint here: the digest of the facts,
REBOOT_STEPS         equ 0x053A     ; and the start-up steps that the run died in
ENTRY_STACK_TOP      equ 0x0580     ; the ROM form's first instructions use this stack,
ENTRY_STATE          equ 0x0580     ; and keep what they found here
BOOT_HOME            equ 0x0600     ; the boot sector moves here, out of the stage's way
FIRMWARE_MARK        equ 0x4D52     ; the ROM form's firmware puts this in place of that sector's first instruction
FATAL_LINE           equ 0x0640     ; where that sector's code was, a `fatal` record is put together,
FATAL_STACK_TOP      equ 0x0780     ; with this stack
STAGE_DATA           equ 0x0800     ; the per_case variables, and from SCRATCH_AT on the others
; Some emulators' FNSTENV stores its own operand's address as the data pointer, which ptr.form.* then
; prints. So that such an answer is the same in every build, that operand never moves.
SCRATCH_AT           equ 0x0C40
STAGE_DATA_LIMIT     equ 0x1F00
; The boot sector's stack. The stage keeps it only to say that the machine has too little RAM.
EARLY_STACK_TOP      equ 0x2000
; On a translating emulator, and on a CPU that snoops for self-modifying code, a store beside code
; is very slow. So the stage's code shares no page with variables or the banks' window, and ends
; below the page where SeaBIOS has its stack during each reboot.
STAGE_BASE           equ 0x2000
STAGE_LIMIT          equ 0xF000     ; the end of the banks' window
; The window's last bytes are used only while a bank is unpacked, and lie on a page with nothing busy on it.
COLD_CODE            equ STAGE_LIMIT - 0x100
STACK_BOTTOM         equ STAGE_LIMIT ; a PCI BIOS call alone may take 1 KiB of the stack
STACK_TOP            equ 0xFE00
; Cases that call no BIOS borrow the stack's far end. The monitor's must
; lie below 64 KiB too: through a 16-bit gate, some CPU cores push by SP and not by ESP.
SMM_STACK_TOP        equ STACK_BOTTOM + 0x040
V86_STACK_TOP        equ STACK_BOTTOM + 0x200 ; for ring 3 as well
MONITOR_STACK_TOP    equ STACK_BOTTOM + 0x500
SEGMENT_EDGE         equ 0xFFFC     ; the last four bytes of a real-mode segment
FAR_CODE_SEGMENT     equ 0x1012     ; for the probe that needs address bits 19-16 set
FAR_DATA_SEGMENT     equ 0x1034
GAP_BASE             equ 0x11000    ; SEL_GAP is only ever read
SHADOW_SEGMENT       equ 0x1100     ; a copy of the screen
BUFFER_SEGMENT       equ 0x1200     ; FAT, directory and settings, then the journal
KEPT_SEGMENT         equ 0x1700     ; the records that the closing screen is made from
KEPT_SIZE            equ 0x2000
STAGE_RAM_KIB        equ 100        ; a PCjr or Tandy with 128 KiB has its screen above 112

; Only a 386 or later uses these. 38000h stays free: it is the default SMM entry point.
AP_START_PAGE        equ 0x20000
PAGE_TABLES          equ 0x21000    ; three pages
OPERAND_PAGES        equ 0x24000    ; two, which cases make absent or read-only
TIER_DATA            equ 0x28000
TIER_DATA_LIMIT      equ 0x30000
SMM_ENTRY_SEGMENT    equ 0xA000     ; where firmware of the unlocked era puts its handler
SMM_ENTRY_OFFSET     equ 0x8000
SMM_PATCH_SIZE       equ 6
TIER_BASE            equ 0x40000    ; on a DMA boundary, and shorter than 64 KiB
TIER_LIMIT           equ 0x50000
TIER_ROOM            equ 0xFE00     ; so that no read ends on the next boundary
BANK_CACHE_SEGMENT   equ TIER_LIMIT / 16 ; on any CPU, as far as there is RAM
; With the setting `ram_log`, a word here counts the paragraphs that follow it, each record padded with zeros.
RAM_LOG              equ 0x70000
RAM_LOG_FULL         equ 0x2E00     ; that many or more, and the rest of the log goes to the port
TIER_RAM_KIB         equ TIER_LIMIT / 1024

; The boot sector's parameters. They lie outside the BPB, which some BIOSes overwrite.
BOOT_CODE            equ 62         ; after the BPB
PARTITION_TABLE      equ 0x1BE
BOOT_STAGE_LBA       equ 0x1AA
BOOT_STAGE_SECTORS   equ 0x1AC
BOOT_STAGE_SUM       equ 0x1AE
BOOT_TRACK_SECTORS   equ 0x1B2
BOOT_HEADS           equ 0x1B4
BOOT_DISK_ID         equ 0x1B8      ; Windows writes here when it takes the disk for an MBR one

; The ROM form: a small disk, and then the stand-in firmware, which boots it.
ROM_FORM_SEGMENT     equ 0xE000
ROM_FORM_FIRMWARE    equ 0x0A00     ; bytes
ROM_FORM_SECTORS     equ (0x20000 - ROM_FORM_FIRMWARE) / SECTOR_SIZE
ROM_FORM_TRACK       equ 8
; Offsets in the firmware. harness/disk/image.c fills in the two words from the settings.
FIRMWARE_BYTE_PORT   equ 0x9E0      ; or 0
FIRMWARE_DIVISOR     equ 0x9E2      ; for the UART at COM1, or 0 if that is not to be used
FIRMWARE_FATAL       equ 0x9E4      ; a jump to its copy of lib/base/fatal.inc
FIRMWARE_UD_HANDLER  equ 0x9E8      ; a jump to its handler for #UD

; The stage's header.
STAGE_BUILD_ID       equ 4
STAGE_BUILD_ID_SIZE  equ 20
STAGE_BALANCE        equ 24         ; a word that makes the sum of all the stage's words zero
; It lists the pieces that follow it on the disk: the tier, then a bank for each folder of probes.
STAGE_PIECES         equ 26
PIECE_SECTORS        equ 0          ; 0 ends the list
PIECE_UNPACKED       equ 2          ; in sectors too
PIECE_SUM            equ 4          ; Fletcher's, of the packed sectors
PIECE_BLOCKS         equ 8          ; unpacked, in units of SUM_BLOCK
PIECE_WORD_SUM       equ 10         ; of those
PIECE_PACKED_SUM     equ 12         ; of the packed sectors' words, which is enough for a ROM and much quicker
PIECE_SIZE           equ 14
SUM_BLOCK            equ 64         ; bytes
PIECES_MAX           equ 32
STAGE_HEADER_SIZE    equ STAGE_PIECES + (PIECES_MAX + 1) * PIECE_SIZE

; A piece is unpacked in place, from the end of its area, which must be this much larger than it. That
; covers the padding of its last sector, and the two bytes in 255 by which packing can make a stretch grow.
UNPACK_MARGIN        equ 3 * SECTOR_SIZE

SETTINGS_MAX         equ 2048
LABEL_MAX            equ 40
NOTE_MAX             equ 56
ID_MAX               equ 48
MODE_SUFFIX_MAX      equ 5          ; ".pm16"
RECORD_MAX           equ 200
; A run starts on the disk only if the log file has this much room, in 64ths of a sector a case.
RUN_ROOM_PER_CASE    equ 11
RUN_ROOM_BESIDES     equ 4

; What a checkpoint in the alarm bytes has room for. boot/alarm.asm describes its 17-bit number.
STEPS_MAX            equ 20         ; of the start-up
STEP_CODES           equ STEPS_MAX + 2
RISKY_HEADLINES_MAX  equ 11         ; cases of the closing screen that may not come back
RESET_HEADLINES_MAX  equ 4          ; those of them that are resets
POSITION_RECAP       equ 64
POSITION_CASES       equ POSITION_RECAP + (1 << RISKY_HEADLINES_MAX)
RECORDS_MAX          equ (1 << 17) / STEP_CODES - POSITION_CASES - 1
RESET_RECORDS_MAX    equ 126        ; that keep their time too; one more could make all three bytes FFh

; The log file's head, with the offsets of its four-digit hexadecimal fields:
; "pcquirks log 1: size=XXXX run=XXXX machine=XXXX exact=XXXX facts=XXXX fatal=XXXXXXXX reach=XXXX writes=XXXX"
LOG_HEAD_COPIES      equ 2          ; a sector each
LOG_HEAD_MAGIC_SIZE  equ 15
LOG_HEAD_SIZE        equ 21
LOG_HEAD_RUN         equ 30
LOG_HEAD_MACHINE     equ 43
LOG_HEAD_EXACT       equ 54
LOG_HEAD_FACTS       equ 65
LOG_HEAD_FATAL       equ 76
LOG_HEAD_REACH       equ 91
LOG_HEAD_WRITES      equ 103

; Selectors of the one GDT that every protected mode uses.
SEL_CODE16           equ 0x08
SEL_DATA16           equ 0x10
SEL_ALIAS            equ 0x18       ; base FFFF0h, as segment FFFFh has in real mode
SEL_SHORT            equ 0x20       ; the first SHORT_SIZE bytes of `scratch`
SEL_GAP              equ 0x28       ; limit FFFDh: a wrapping operand has a bad middle
SEL_CODE32           equ 0x30
SEL_DATA32           equ 0x38
SEL_CONFORMING       equ 0x40
SEL_MAIN_TASK        equ 0x48
SEL_V86_TASK         equ 0x50
SEL_CODE_CPL3        equ 0x58 + 3
SEL_DATA_CPL3        equ 0x60 + 3
SEL_OPERAND          equ 0x68 + 3   ; on OPERAND_PAGES, with a limit that the case sets
GDT_SIZE             equ 0x70
SHORT_SIZE           equ 4
