; What does each of the two A20 controls do, alone and with the other? The documents describe an
; OR; many boards and emulators have one latch. Only memory is believed: what the controls read
; back as is logged beside it.

%if IN_STAGE
note_lag:
    note " lag="
    mov al, [a20_lag]
    choose "none", 0, "late", 0, "never"
    ret

; Of the controller's output port only the low half: the rest follows the keyboard's wires.
note_controls:
    note " d0="
    has NEED_KBC
    jz .no_kbc
    mov al, KBC_READ_OUTPUT_PORT
    call kbc_ask
    jc .no_kbc
    and al, 0x0F
    call note_hex8
    jmp .port92
.no_kbc:
    note "none"
.port92:
    note " p92="
    has NEED_PORT92
    text ax, "none"
    jz note_text
    in al, PORT92
    and al, PORT92_A20
    jmp note_bit

note_alive:
    note " alive="
    has NEED_KBC
    text ax, "none"
    jz note_text
    mov al, KBC_READ_COMMAND_BYTE
    call kbc_ask
    sbb al, al
    inc ax
    jmp note_yes_no

VENDOR_GATE equ 0xEE

vendor_gate_open:
    or byte [a20_touched], TOUCHED_KBC
    in al, VENDOR_GATE
    mov al, 1
    jmp a20_await

vendor_gate_close:
    outb VENDOR_GATE, 0
    jmp a20_await
%endif

%macro by_kbc 1
    %defstr BIT_TEXT %1
    act_with a20_by_kbc, %1, NEED_RING0 | NEED_AT | NEED_KBC, 0, "keyboard controller, command D1h: gate bit = ", BIT_TEXT
%endmacro

%macro by_port92 1
    %defstr BIT_TEXT %1
    act_with a20_by_port92, %1, NEED_RING0 | NEED_AT | NEED_PORT92, 0, "port 92h: gate bit = ", BIT_TEXT
%endmacro

recipe gate_closed
    act a20_close, NEED_RING0 | NEED_AT, 0, "clear the gate bit of port 92h and of the keyboard controller, where present"
endrecipe

recipe gate_open
    act a20_open, NEED_RING0 | NEED_AT, 0, "open the gate, by the first control that works"
endrecipe

recipe controls
    in_stage note_controls, 0, "-> d0: the low half of what command D0h reads; p92: port 92h's gate bit"
    in_stage note_alive, 0, "-> alive: whether the keyboard controller still answers"
endrecipe

recipe gate_report
    note_memory
    in_stage note_lag, 0, "-> lag: whether memory followed at once, late or never"
    do controls
endrecipe

case a20.boot, REAL, 0, "How did the BIOS leave the gate?"
    note_memory
endcase

%macro gate 2
    case a20.gate.k%{1}p%2, REAL | RISKY, 0, "With the two controls set so, in each order, does memory wrap?"
        by_kbc %1
        by_port92 %2
        note_memory "p92_last"
        by_kbc %1
        note_memory "kbc_last"
    endcase
%endmacro

gate 0, 0
gate 0, 1
gate 1, 0
gate 1, 1

%macro method 1
    case a20.%1.open, REAL | RISKY, 0, "Does this control alone open a closed gate?"
        do gate_closed
        by_%1 1
        do gate_report
    endcase
    case a20.%1.close, REAL | RISKY, 0, "Does this control close the gate that it opened?"
        do gate_closed
        by_%1 1
        by_%1 0
        do gate_report
    endcase
%endmacro

method kbc
method port92

case a20.vendor_ee, REAL | RISKY, NEED_EXTRA, "Is there a gate at port EEh, which a read opens and a write closes?"
    do gate_closed
    in_stage vendor_gate_open, 0, "read port EEh"
    note_memory "read"
    in_stage vendor_gate_close, 0, "write port EEh"
    note_memory "write"
endcase
