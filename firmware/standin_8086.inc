; What the stand-in BIOSes of the two 8086-class boards have in common.

ROM_START           equ 0xE000
FIRST_IGNORED       equ 0

%include "firmware/post.inc"
%include "firmware/single_pic.inc"
%include "firmware/floppy.inc"

first_instructions:
    xor ax, ax
    mov ds, ax
    mov bx, [BDA_RESET_FLAG]
    jmp cold_start

; The board's file reads its switches: has_8087 clears ZF if they say that there is one.
start_board:
    call start_single_pic
    call has_8087
    jz .nmi
    or byte [BDA_EQUIPMENT], EQUIPMENT_FPU
.nmi:
    outb XT_NMI_MASK, XT_NMI_ENABLE
    ret

; There is one DMA controller and one data rate, so there is nothing to choose.
floppy_prepare_board:
    ret
