; Finds out which of the usual chips a core lacks. Only the ROM form asks: a machine that has a BIOS has them all,
; and is not to be written to for nothing. An empty port reads as FFh on a real bus, and often as 00h in a test bench.

%include "lib/chips/public.inc"

TIMER_TRIAL_COUNT   equ 0x4321      ; neither it nor the counts just below it look like an empty port
TIMER_TRIAL_READS   equ 64
DMA_ADDRESS1        equ 0x02

; Revokes the need for each that is missing, but for the PICs: one that reads back nothing may still deliver a tick.
; In: nothing. Out: pit_missing and pics_missing; interrupts are off. Clobbers: AX.
proc survey_chips, cx, dx
    cli
    call survey_timer
    mov dx, PIC1_MASK
    call survey_pic
    mov [pics_missing], ah
    has NEED_AT
    jz .clock
    mov dx, PIC2_MASK
    call survey_pic
    mov [pics_missing + 1], ah
.clock:
    has NEED_AT
    jz .no_clock
    outb CMOS_INDEX, CMOS_SHUTDOWN
    mov dx, CMOS_DATA
    call holds_two_values
    jz .dma
.no_clock:
    revoke NEED_RTC
.dma:
    outb DMA_CLEAR_FLIP_FLOP, PRESET
    outb DMA_ADDRESS1, al
    outb DMA_ADDRESS1, al
    outb DMA_CLEAR_FLIP_FLOP, 0
    in al, DMA_ADDRESS1
    call is_empty_byte
    jne .done
    revoke NEED_DMA_CHIP
endproc

; AH = 0 if the PIC whose mask is at port DX shows any sign of life, and otherwise FFh.
survey_pic:
    call holds_two_values
    jz .done
    dec dx
    outb dx, PIC_READ_IN_SERVICE
    in al, dx
    mov cl, al
    outb dx, PIC_READ_REQUESTS
    in al, UNUSED_PORT
    cmp al, cl
    je .done
    xor ah, ah
.done:
    ret

survey_timer:
    mov ax, TIMER_TRIAL_COUNT
    call pit_start
    mov cx, TIMER_TRIAL_READS
.read:
    call pit_read
    cmp al, ah
    jne .found
    call is_empty_byte
    loope .read
    jne .found
    inc byte [pit_missing]
    revoke NEED_CLOCK
.found:
    xor ax, ax
    jmp pit_start

; ZF if AL is 00h or FFh.
is_empty_byte:
    inc al
    jz .done
    dec al
.done:
    ret

; AH = 0 with ZF if port DX gives back two values that are written to it, and otherwise FFh. It is left as it was. The
; values keep IRQ0 masked, so that nothing comes of it in a PIC.
holds_two_values:
    in al, dx
    mov cl, al
    outb dx, PRESET | 1
    in al, dx
    mov ah, al
    outb dx, ~PRESET & 0xFF
    in al, dx
    cmp ax, (PRESET | 1) << 8 | ~PRESET & 0xFF
    outb dx, cl
    mov ah, 0
    je .done
    dec ah
.done:
    ret
