; The steps for the board's chips. lib/steps/ports.asm and catcher.asm have their routines. They work in real mode only.

; port_step ROUTINE, DESCRIPTION...
%macro port_step 2+
    act %1, NEED_RING0, REAL, %2
%endmacro

; in_hex NUMBER, NUMBER: PORT_TEXT and BYTE_TEXT become the two, as an assembler has them. PORT_NUMBER and
; BYTE_NUMBER are the same as numbers, which `repro` then shows in place of a long expression.
%macro in_hex 2
    hex %1
    %strcat PORT_TEXT "0x", HEX_TEXT
    hex %2
    %strcat BYTE_TEXT "0x", HEX_TEXT
    %deftok PORT_NUMBER PORT_TEXT
    %deftok BYTE_NUMBER BYTE_TEXT
%endmacro

; write_port PORT, BYTE, WHAT THAT DOES...
%macro write_port 3+
    in_hex %1, %2
    port_step step_write_port, "write ", BYTE_TEXT, " to port ", PORT_TEXT, ": ", %3
    argument db, PORT_NUMBER, BYTE_NUMBER
%endmacro

; note_port KEY, PORT, MASK, WHAT THAT IS...
%macro note_port 4+
    in_hex %2, %3
    %assign MARKS MARKS | REAL
    note_step step_note_port, NEED_RING0, %1, "port ", PORT_TEXT, " AND ", BYTE_TEXT, ", ", %4
    argument db, PORT_NUMBER, BYTE_NUMBER, %1, 0
%endmacro

; await_port PORT, MASK, WHAT FOR...
%macro await_port 3+
    in_hex %1, %2
    port_step step_await_port, "read port ", PORT_TEXT, " until ", %3, ", for 0.3 s at most"
    argument db, %1, %2
%endmacro

; require_request PIC'S PORT, MASK, THE LINE
%macro require_request 3
    port_step step_require_request, "skip the case unless the PIC shows a request for ", %3, " within 0.3 s"
    argument db, %1, %2
%endmacro

; wait_for MICROSECONDS
%macro wait_for 1
    %defstr TIME_TEXT %1
    in_stage delay, (%1) * PIT_PER_MS / 1000, "wait for ", TIME_TEXT, " microseconds"
%endmacro

; note_pic KEY, PORT, OCW3, MASK, WHAT THAT IS...
%macro note_pic 5+
    hex %3
    %xdefine OCW3_TEXT HEX_TEXT
    in_hex %2, %4
    %assign MARKS MARKS | REAL
    note_step step_note_pic, NEED_RING0, %1, "port ", PORT_TEXT, " AND ", BYTE_TEXT, " after a write of 0x", OCW3_TEXT, ", ", %5
    argument db, %2, %3, %4, %1, 0
%endmacro

; note_caught KEY, FIELD, WHAT THAT IS...
%macro note_caught 3+
    %assign MARKS MARKS | REAL
    note_step step_note_caught, NEED_RING0, %1, %3
    argument db, %2, %1, 0
%endmacro

; take KEY: lets one interrupt in, and notes its vector.
%macro take 0-1 "vector"
    port_step catcher_window, "set IF for 50 microseconds; a handler returns with IF clear, and sends no EOI"
    note_caught %1, catch.vector, "the vector that was taken"
%endmacro

; open_lines BITS, THE LINES: masks every other. The second PIC's are in the high byte.
%macro open_lines 2
    in_stage catcher_set_masks, ~(%1) & 0xFFFF, "unmask only ", %2, ", and write 0x40, which does nothing, to port 0x20"
%endmacro

%macro mask_every_line 0
    in_stage catcher_set_masks, 0xFFFF, "mask every line"
%endmacro

; drain_lines BITS, THE LINES
%macro drain_lines 2
    in_stage catcher_drain, ~(%1) & 0xFFFF, "serve any old request of ", %2, ", and mask every line"
%endmacro

%macro fire_timer 0
    port_step raise_irq0, "give timer 0 a count of 16 in mode 0, and wait until port 0x20 shows IRQ0"
%endmacro
