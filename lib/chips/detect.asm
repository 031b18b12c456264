; The start-up steps that look for the board's chips. Each grants the need for what it finds.

%include "lib/chips/public.inc"

DMA_PAGE3           equ 0x82        ; on IBM's AT, port 92h is this register again
IRQ0_PATIENCE_MS    equ 1000
IRQ0_UNLIKELY_MS    equ 5           ; where the timer or the PIC seems to be missing

var board_port92_allowed, 1         ; the setting `port92`
var board_has_nmi_mask, 1           ; port A0h is the NMI mask and nothing else

; Notes how the BIOS has left the gate.
; In: nothing. Out: a20_boot_wraps. Clobbers: AX.
a20_note_boot:
    call a20_wraps
    mov [a20_boot_wraps], al
    ret

; Grants NEED_KBC if port 64h answers.
; In: an AT. Out: nothing. Clobbers: AX.
board_find_kbc:
    in al, KBC_STATUS
    cmp al, NO_DEVICE
    je .done
    test al, al
    jnz .answers
    has NEED_ROM                    ; where an empty port may read so
    jz .answers
    mov al, KBC_READ_COMMAND_BYTE
    call kbc_ask_once
    jc .done
.answers:
    call kbc_wait_ready
    jc .done
    grant NEED_KBC
.done:
    ret

; Grants NEED_PORT92. Under a BIOS it only reads that port, as a write upsets some machines.
; In: an AT. Out: a20_boot_port92. Clobbers: AX.
proc board_find_port92, bx
    cmp byte [board_port92_allowed], 0
    je .done
    pushf
    cli
    in al, PORT92
    mov bl, al
    in al, DMA_PAGE3
    mov bh, al
    not al
    out DMA_PAGE3, al
    io_pause
    in al, PORT92
    mov ah, al
    outb DMA_PAGE3, bh
    popf
    cmp ah, bl
    jne .done
    cmp bl, NO_DEVICE
    je .done
    test bl, bl
    jnz .found
    has NEED_ROM                    ; where an empty port may read so, and a write is safe
    jz .found
    in al, UNUSED_PORT
    test al, al
    jnz .found
    outb PORT92, PORT92_A20
    in al, PORT92
    test al, al
    outb PORT92, bl
    jz .done
.found:
    grant NEED_PORT92
    shr bl, 1
    and bl, 1
    mov [a20_boot_port92], bl
endproc

; Grants NEED_IRQ0. No case may freeze the CPU unless the watchdog has been seen to tick.
; In: a guard with a time limit. Out: interrupts are off. Clobbers: AX.
board_find_irq0:
    has NEED_ROM
    jz .wait
    call survey_chips
.wait:
    call board_await_tick
    jc .judged
    grant NEED_IRQ0
    mov byte [pics_missing], 0
.judged:
    cmp word [pics_missing], 0
    je .done
    revoke NEED_PICS
.done:
    ret

; Waits for a tick, at a quicker rate than the usual one.
; In: a guard with a time limit. Out: CF if none has come; interrupts are off. Clobbers: AX.
proc board_await_tick, bx, cx
    cli
    mov bl, [ticks_left]
    mov ax, PIT_PER_MS
    call pit_start
    mov cx, IRQ0_PATIENCE_MS
    mov al, [pit_missing]
    or al, [pics_missing]
    jz .period
    mov cx, IRQ0_UNLIKELY_MS
.period:
    mov ax, PIT_PER_MS
    call deadline_set
.poll:
    sti
    nop
    cli
    cmp bl, [ticks_left]
    clc
    jne .end
    call deadline_passed
    jnc .poll
    loop .period
.end:
    pushf
    xor ax, ax
    call pit_start
    popf
endproc
