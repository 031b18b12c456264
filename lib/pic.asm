; The 8259A interrupt controllers. An XT has only the first; the second's ports are its NMI mask.

PIC1_COMMAND        equ 0x20
PIC1_MASK           equ 0x21
PIC2_COMMAND        equ 0xA0
PIC2_MASK           equ 0xA1
PIC_READ_REQUESTS   equ 0x0A
PIC_READ_IN_SERVICE equ 0x0B
PIC_END_OF_INTERRUPT equ 0x20
PIC1_IRQ0           equ 0x01
PIC1_CASCADE        equ 0x04
PIC2_IRQ13          equ 0x20

; Mask pairs, with the first controller in the low byte. IRQ0 is always open: it is the watchdog.
MASKS_QUIET         equ ~PIC1_IRQ0 & 0xFFFF
MASKS_IRQ13_ONLY_OFF equ MASKS_QUIET & ~PIC1_CASCADE
MASKS_IRQ2_ONLY_OFF equ MASKS_QUIET & ~(PIC2_IRQ13 << 8)
MASKS_IRQ13_OPEN    equ MASKS_IRQ13_ONLY_OFF & MASKS_IRQ2_ONLY_OFF

for_c pic_irq13_requested

; AX
pic_set_masks:
    out PIC1_MASK, al
    has NEED_AT
    jz .done
    outb PIC2_MASK, ah
.done:
    ret

; The same, but an XT's IRQ2 is a card's and no cascade, so there nothing changes.
pic_set_at_masks:
    has NEED_AT
    jnz pic_set_masks
    ret

; In AX.
pic_masks:
    mov ah, 0xFF
    has NEED_AT
    jz .first
    in al, PIC2_MASK
    mov ah, al
.first:
    in al, PIC1_MASK
    ret

; IRQ13's bit of the request register, in AL and ZF. A mask does not hide it.
pic_irq13_requested:
    outb PIC2_COMMAND, PIC_READ_REQUESTS
    in al, PIC2_COMMAND
    and al, PIC2_IRQ13
    ret

; Both in-service registers, in AX. The BIOS expects to find the request register selected.
pic_in_service:
    xor ah, ah
    has NEED_AT
    jz .first
    outb PIC2_COMMAND, PIC_READ_IN_SERVICE
    in al, PIC2_COMMAND
    mov ah, al
    outb PIC2_COMMAND, PIC_READ_REQUESTS
.first:
    outb PIC1_COMMAND, PIC_READ_IN_SERVICE
    in al, PIC1_COMMAND
    push xax
    outb PIC1_COMMAND, PIC_READ_REQUESTS
    pop xax
    ret

pic_end_both:
    has NEED_AT
    jz pic_end_first
    outb PIC2_COMMAND, PIC_END_OF_INTERRUPT
pic_end_first:
    outb PIC1_COMMAND, PIC_END_OF_INTERRUPT
    ret

%if WIDTH == 16
PIC_INIT_EDGE_CASCADE equ 0x11
PIC_INIT_8086       equ 0x01
PIC2_VECTORS        equ 0x70
PIC2_IDENTITY       equ 2

; Programs both controllers as an AT's BIOS does.
pic_initialise:
    outb PIC1_COMMAND, PIC_INIT_EDGE_CASCADE
    outb PIC1_MASK, VECTOR_IRQ0
    outb PIC1_MASK, PIC1_CASCADE
    outb PIC1_MASK, PIC_INIT_8086
    outb PIC2_COMMAND, PIC_INIT_EDGE_CASCADE
    outb PIC2_MASK, PIC2_VECTORS
    outb PIC2_MASK, PIC2_IDENTITY
    outb PIC2_MASK, PIC_INIT_8086
    ret
%endif
