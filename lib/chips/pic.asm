; The 8259A interrupt controllers. An XT has only the first; the second's ports are its NMI mask.

%include "lib/chips/public.inc"

PIC_LEVELS          equ 8
DRAIN_TRIES         equ 3

; Sets the mask registers.
; In: AL for the first controller, AH for the second. Out: nothing. Clobbers: AL.
pic_set_masks:
    out PIC1_MASK, al
    has NEED_AT
    jz .done
    outb PIC2_MASK, ah
.done:
    ret

; The same, but an XT's IRQ2 is a card's and no cascade, so there nothing changes.
; In: AX. Out: nothing. Clobbers: AL.
pic_set_at_masks:
    has NEED_AT
    jnz pic_set_masks
    ret

; Reads them.
; In: nothing. Out: AX, with FFh for a second controller that is not there. Clobbers: nothing.
pic_masks:
    mov ah, 0xFF
    has NEED_AT
    jz .first
    in al, PIC2_MASK
    mov ah, al
.first:
    in al, PIC1_MASK
    ret

; Reads IRQ13's bit of the request register. A mask does not hide it.
; In: an AT. Out: AL = that bit, with ZF to match. Clobbers: nothing.
pic_irq13_requested:
    outb PIC2_COMMAND, PIC_READ_REQUESTS
    in al, PIC2_COMMAND
    or al, [pics_missing + 1]
    xor al, [pics_missing + 1]
    and al, PIC2_IRQ13
    ret

; Reads both in-service registers. The BIOS expects to find the request register selected afterwards.
; In: nothing. Out: AX, with the first controller's in AL. Clobbers: nothing.
pic_in_service:
    pushf
    cli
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
    popf
    ret

; Ends whatever a handler that was left, or was careless, still has in service.
; In: nothing. Out: nothing. Clobbers: AX.
proc pic_end_all, xcx
    mov cl, PIC_LEVELS
.look:
    call pic_in_service
    or ax, [pics_missing]
    xor ax, [pics_missing]
    jz .done
    call pic_end_both
    dec cl
    jnz .look
endproc

; Sends one EOI to each controller.
; In: nothing. Out: nothing. Clobbers: AL.
pic_end_both:
    has NEED_AT
    jz pic_end_first
    outb PIC2_COMMAND, PIC_END_OF_INTERRUPT
; Sends one to the first.
; In: nothing. Out: nothing. Clobbers: AL.
pic_end_first:
    outb PIC1_COMMAND, PIC_END_OF_INTERRUPT
    ret

%if WIDTH == 16
; Sends the first controller its ICWs, as this class of board has them but for the differences given.
; In: AL = more bits for ICW1, AH = ICW2, DL = more bits for ICW4. Out: its mask is clear. Clobbers: AL.
pic_initialise_first:
    has NEED_AT
    jz .single
    or al, PIC_INIT_EDGE_CASCADE
    outb PIC1_COMMAND, al
    outb PIC1_MASK, ah
    outb PIC1_MASK, PIC1_CASCADE
    mov al, PIC_INIT_8086
    jmp .last
.single:
    or al, PIC_INIT_EDGE_SINGLE
    outb PIC1_COMMAND, al
    outb PIC1_MASK, ah
    mov al, PIC_INIT_BUFFERED
.last:
    or al, dl
    outb PIC1_MASK, al
    ret

; Gets rid of a request for IRQ13. A controller that remembers a withdrawn one gives it up only by delivering it.
; In: interrupts are on. Out: nothing. Clobbers: AX.
proc pic_drain_irq13, cx
    has NEED_AT
    jz .done
    mov cx, DRAIN_TRIES
.look:
    call pic_irq13_requested
    jz .done
    mov ax, MASKS_IRQ13_OPEN
    call pic_set_masks
    call pic_masks                  ; two bus cycles, for the request to come through
    mov ax, MASKS_QUIET
    call pic_set_masks
    call pic_end_all
    loop .look
endproc
%endif
