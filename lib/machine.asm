; Gives every case the same machine to start from, and gives the BIOS its own back afterwards.

EOI_TRIES           equ 3
DRAIN_TRIES         equ 3

var bios_masks, 2

; Returns with interrupts off.
machine_arm:
    cli
    call engine_reset
    mov byte [mode], REAL
    call pic_masks
    mov [bios_masks], ax
    mov ax, MASKS_QUIET
    call pic_set_masks
    call vectors_hook
    call nmi_close
    call cr0_baseline
    ; With most of a tick ahead, a short case is not interrupted, and runs alike every time.
    jmp pit_make_room

machine_disarm:
    cli
    mov byte [mode], REAL
    mov byte [in_step], 0
    mov ax, MASKS_QUIET
    call pic_set_masks
    call cr0_baseline
    cmp byte [chipset_touched], 0
    je .fpu
    tier chipset_restore
.fpu:
    has NEED_FPU
    jz .board
    call machine_clear_fpu
.board:
    call machine_end_interrupts
    call machine_drain_irq13
    call a20_restore
    call vectors_unhook
    call nmi_open
    mov ax, [bios_masks]
    call pic_set_masks
    sti
    ret

machine_clear_fpu:
    call fpu_acknowledge
    paced fninit
    has NEED_486
    jz .clean
    ; Some chipsets heed port F0h only while FERR# is on. If the case cleared its error first,
    ; IRQ13 is still high, and no later error would make an edge. So make an error to answer.
    paced fldcw [cw_invalid]
    fstp dword [sample]
    call fpu_read_status
    call fpu_settle
    call fpu_acknowledge
; After the last write to port F0h, as some emulators keep IGNNE# on from then until an FRSTOR.
.clean:
    jmp fpu_clean

proc machine_end_interrupts, cx
    mov cx, EOI_TRIES
.look:
    call pic_in_service
    test ax, ax
    jz .done
    call pic_end_both
    loop .look
endproc

; A controller that remembers a withdrawn request gives it up only by delivering it.
proc machine_drain_irq13, cx
    has NEED_AT
    jz .done
    mov cx, DRAIN_TRIES
.look:
    call pic_irq13_requested
    jz .done
    mov ax, MASKS_IRQ13_OPEN
    call pic_set_masks
    sti
    call pic_masks                  ; two bus cycles, for the request to come through
    cli
    mov ax, MASKS_QUIET
    call pic_set_masks
    call machine_end_interrupts
    loop .look
endproc
