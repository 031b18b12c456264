; What the probes of this family share. schedule.asm runs these steps.
;
; Channel 2 is asked, as nothing depends on it, and channel 0 is the clock. A case's steps run on a schedule whose unit
; is 2,048 counts, or 1.7 ms. Every look lies one unit from the nearest change, so the answer does not depend on the
; CPU's speed. If the steps fall behind, as on a busy host, they are run again.

%include "lib/steps/probe.inc"

UNIT                equ 0x800
; The count of most cases. Its top digit is 2 after one unit, 1 after three and 0 after five, and it ends after six.
USUAL_COUNT         equ 6 * UNIT
LONGER_COUNT        equ 14 * UNIT

PIT_LOW_ONLY        equ 0x10
PIT_HIGH_ONLY       equ 0x20
PIT_BOTH_BYTES      equ 0x30
PIT_BCD             equ 0x01
PIT_READ_BACK       equ 0xC0
PIT_NO_COUNT        equ 0x20        ; in a read-back command
PIT_NO_STATUS       equ 0x10
PIT_SELECT0         equ 0x02
PIT_SELECT2         equ 0x08
STATUS_OUT          equ 0x80
STATUS_NULL         equ 0x40
STATUS_MODE         equ 0x3F

%if IN_STAGE
    extern schedule_open, step_begin_schedule, step_end_schedule, step_pause, step_gate, step_load, step_look_at_out
    extern step_look_at_count, step_keep_bits, step_keep_digit, step_compare_count, read_out2, read_count2, two_clocks
%endif

; pit_case ID, QUESTION...: starts with the gate low.
%macro pit_case 2+
    case pit.%1, REAL, NEED_CLOCK, %2
        port_step schedule_open, "see that timer 0 counts, and that port 61h reads back"
%endmacro

%macro begin_schedule 0
    port_step step_begin_schedule, "set gate 2 low, and start the schedule; a unit is 2,048 counts of timer 0"
%endmacro

; scheduled ID, QUESTION...
%macro scheduled 2+
    pit_case %1, %2
        begin_schedule
%endmacro

%macro end_scheduled 0
        port_step step_end_schedule, "-> out, count, read: one digit or byte for each look of that kind"
    endcase
%endmacro

; at_unit NUMBER: waits until then.
%macro at_unit 1
    %defstr UNIT_TEXT %1
    port_step step_pause, "wait until unit ", UNIT_TEXT
    argument db, %1
%endmacro

%macro gate 1
    %defstr LEVEL_TEXT %1
    port_step step_gate, "set gate 2, which is bit 0 of port 61h, to ", LEVEL_TEXT
    argument db, %1
%endmacro

; control_word MODE, THE OTHER BITS, THOSE IN WORDS
%macro control_word 1-3 PIT_BOTH_BYTES, "both bytes"
    %defstr MODE_NAME %1
    write_port PIT_CONTROL, PIT_CHANNEL2 | (%2) | (%1) << 1, "channel 2 in mode ", MODE_NAME, ", with ", %3
%endmacro

%macro load 1
    in_hex (%1) >> 8, (%1) & 0xFF
    port_step step_load, "write ", BYTE_TEXT, " and then ", PORT_TEXT, " to port 0x42"
    argument dw, %1
%endmacro

; start MODE, COUNT: with the gate as it is.
%macro start 1-2 USUAL_COUNT
    control_word %1
    load %2
%endmacro

%macro latch 0
    write_port PIT_CONTROL, PIT_CHANNEL2 | PIT_LATCH0, "latch channel 2"
%endmacro

%macro look_at_out 0
    port_step step_look_at_out, "look at OUT 2, which is bit 5 of port 61h, or of port 62h on a PC or XT"
%endmacro

%macro look_at_count 0
    port_step step_look_at_count, "latch channel 2, read it, and look at the count's top digit"
%endmacro

; out_at UNIT...
%macro out_at 1-*
    %rep %0
        at_unit %1
        look_at_out
        %rotate 1
    %endrep
%endmacro

; count_at UNIT...
%macro count_at 1-*
    %rep %0
        at_unit %1
        look_at_count
        %rotate 1
    %endrep
%endmacro

%macro read_low_byte 0
    port_step step_keep_bits, "read port 0x42, and drop the byte"
    argument db, 0
%endmacro

%macro read_high_byte 0
    port_step step_keep_digit, "read port 0x42, and take its top digit for the count's"
%endmacro

; read_bits MASK
%macro read_bits 1
    hex %1
    port_step step_keep_bits, "read port 0x42, and look at the bits 0x", HEX_TEXT
    argument db, %1
%endmacro
