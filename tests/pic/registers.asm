; What do the PIC's three registers show of one request, and what do the mask, each kind of EOI and a poll do to it?
; Every interrupt handler relies on these, and DOS extenders and debuggers read the registers to tell an IRQ from a fault.

%include "tests/pic/pic.inc"

%if IN_STAGE
; Skips the case if nothing answers at the port in AX, which has just been given a mask that is not FFh.
proc require_pic, dx
    mov dx, ax
    in al, dx
    cmp al, NO_DEVICE
    jne .done
    refuse NEED_IRQ0
endproc
%endif

pic_case control, "Control: with no request, does no interrupt come, and are both registers clear?"
    open_lines PIC1_IRQ0, "IRQ0"
    take
    note_irr
    note_isr
endcase

; mask_case NAME, PORT, NEEDS, WHICH
%macro mask_case 4
    case pic.mask.%1, REAL, %3, "Does the mask register of the ", %4, " PIC read back?"
        write_port %2, 0x5B, "a mask"
        in_stage require_pic, %2, "skip the case if it reads as FFh"
        note_port "first", %2, 0xFF, "the mask"
        write_port %2, 0xA4, "the other bits"
        note_port "second", %2, 0xFF, "the mask"
    endcase
%endmacro
mask_case first, PIC1_MASK, 0, "first"
mask_case second, PIC2_MASK, NEED_AT | NEED_PICS, "second"

pic_case mask.holds, "Does a masked request wait, and come once it is unmasked?"
    fire_timer
    take "masked"
    write_port PIC1_MASK, MASKS_QUIET & 0xFF, "unmask IRQ0"
    take
endcase

pic_case mask.late, "Is a request held back if it is masked after it was made?"
    do irq0_waits
    mask_every_line
    take
endcase

pic_case mask.keeps, "Is a request kept if it is masked after it was made?"
    do irq0_waits
    mask_every_line
    note_irr
endcase

pic_case mask.in_service, "Does masking a line leave it in service?"
    do irq0_in_service
    mask_every_line
    note_isr
endcase

pic_case irr.masked, "Does the request register show a masked request, however often it is read?"
    fire_timer
    note_irr
    note_irr "again", PIC1_IRQ0
endcase

pic_case acknowledge, "Does an interrupt move its bit from the request register to the in-service register?"
    do irq0_waits
    take
    note_irr
    note_isr
endcase

; ---- Which register a read gives. IRQ0 is in service, and not requested.

pic_case select.stays, "Does the in-service register stay selected for a second read?"
    do irq0_in_service
    command PIC_READ_IN_SERVICE, "select the in-service register"
    note_port "first", PIC1_COMMAND, PIC1_IRQ0, "the selected register"
    note_port "second", PIC1_COMMAND, PIC1_IRQ0, "the selected register"
endcase

pic_case select.unchanged, "Does an OCW3 with RR clear leave the selection alone?"
    do irq0_in_service
    command PIC_OCW3 | 1, "RIS without RR"
    note_port "irr", PIC1_COMMAND, PIC1_IRQ0, "the selected register"
    command PIC_READ_IN_SERVICE, "select the in-service register"
    command PIC_OCW3, "neither RIS nor RR"
    note_port "isr", PIC1_COMMAND, PIC1_IRQ0, "the selected register"
endcase

pic_case select.other_words, "Does the selection outlast an OCW1 and an OCW2?"
    do irq0_in_service
    command PIC_READ_IN_SERVICE, "select the in-service register"
    open_lines PIC1_IRQ0, "IRQ0"
    command PIC_NO_OPERATION, "no operation"
    note_port "isr", PIC1_COMMAND, PIC1_IRQ0, "the selected register"
endcase

pic_case select.mask, "Does port 21h give the mask while the in-service register is selected?"
    do irq0_in_service
    command PIC_READ_IN_SERVICE, "select the in-service register"
    note_port "mask", PIC1_MASK, 0xFF, "the mask"
endcase

; ---- Edges

pic_case edge.once, "Does a line that stays high interrupt only once?"
    do irq0_in_service
    end_highest
    take
endcase

pic_case edge.again, "Does a new edge interrupt again after the EOI?"
    do irq0_in_service
    end_highest
    fire_timer
    take
endcase

pic_case edge.uncounted, "Do two edges before the acknowledge give one interrupt?"
    fire_timer
    do irq0_waits
    ; Nothing shows the second edge, and on a busy host an emulator's timer can be late.
    in_stage delay_ms, 100, "wait for 0.1 s"
    serve
    end_highest
    take
endcase

pic_case edge.in_service, "Does an edge on a line that is in service wait for the EOI?"
    do irq0_in_service
    fire_timer
    take "early"
    end_highest
    take
endcase

pic_case withdrawn.irq0, "What is left of IRQ0 if the timer lowers it before the acknowledge?"
    do irq0_waits
    in_stage timer_fire, 0, "give timer 0 a count of 65,536 in mode 0, which sets OUT low"
    wait_for 20
    note_irr
    take
    note_isr "isr", 0xFF
endcase

; ---- OCW2, with IRQ0 in service

; ocw2_case NAME, OCW2, WHAT IT IS, THE MACRO FOR ITS CASE
%macro ocw2_case 3-4 pic_case
    %4 %1, "What does ", %3, " do to the in-service bit of IRQ0?"
        do irq0_in_service
        command %2, %3
        note_isr
    endcase
%endmacro
ocw2_case eoi.plain, PIC_END_OF_INTERRUPT, "a non-specific EOI"
ocw2_case eoi.level, PIC_END_LEVEL, "a specific EOI for level 0"
ocw2_case eoi.other_level, PIC_END_LEVEL | 1, "a specific EOI for level 1"
ocw2_case eoi.rotating, PIC_END_AND_ROTATE, "a rotating non-specific EOI", late_case
ocw2_case eoi.rotating_level, PIC_END_LEVEL_AND_ROTATE, "a rotating specific EOI for level 0", late_case
ocw2_case eoi.rotating_other, PIC_END_LEVEL_AND_ROTATE | 7, "a rotating specific EOI for level 7", late_case
ocw2_case ocw2.nothing, PIC_NO_OPERATION, "the OCW2 for no operation"
ocw2_case ocw2.priority, PIC_LOWEST_LEVEL, "the command that gives level 0 the lowest priority"
ocw2_case ocw2.rotate_on, PIC_ROTATE_AUTO_ON, "the command that turns rotation with automatic EOI on", late_case
ocw2_case ocw2.rotate_off, PIC_ROTATE_AUTO_OFF, "the command that turns rotation with automatic EOI off"

pic_case eoi.idle, "Does an EOI with nothing in service leave a request alone?"
    do irq0_waits
    end_highest
    command PIC_END_LEVEL, "a specific EOI for level 0"
    take
endcase

; ---- A masked level that is in service

recipe masked_in_service, 0, REAL
    do irq0_in_service
    mask_every_line
endrecipe

pic_case eoi.masked, "Does a non-specific EOI end a level that is masked?"
    do masked_in_service
    end_highest
    note_isr
endcase

pic_case special.eoi, "In the special mask mode, does a non-specific EOI pass over a masked level?"
    do masked_in_service
    command PIC_SPECIAL_MASK_ON, "the special mask mode"
    end_highest
    note_isr
endcase

pic_case special.eoi_level, "In the special mask mode, does a specific EOI end a masked level?"
    do masked_in_service
    command PIC_SPECIAL_MASK_ON, "the special mask mode"
    command PIC_END_LEVEL, "a specific EOI for level 0"
    note_isr
endcase

; ---- Polling

late_case poll.idle, "Does a poll report nothing if there is no request?"
    open_lines PIC1_IRQ0, "IRQ0"
    note_poll POLL_REQUEST
endcase

late_case poll.request, "Does a poll report IRQ0?"
    do irq0_waits
    note_poll
endcase

late_case poll.acknowledges, "Does a poll put the level in service, in the place of an interrupt?"
    do irq0_waits
    note_poll POLL_REQUEST
    note_irr
    note_isr
    take
endcase

late_case poll.masked, "Does a poll pass over a masked request?"
    fire_timer
    note_poll POLL_REQUEST
    note_irr
endcase

late_case poll.in_service, "Does a poll pass over a request whose level is in service?"
    do irq0_in_service
    fire_timer
    note_poll POLL_REQUEST
endcase

late_case poll.overrides, "Does a poll override a read of a register in the same OCW3?"
    do irq0_waits
    note_pic "poll", PIC1_COMMAND, PIC_POLL | PIC_READ_IN_SERVICE, POLL_BITS, "the answer to a poll"
endcase
