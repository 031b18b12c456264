; What the probes of this family share. Channel 0 refreshes an XT's memory, channel 2 is the floppy's and channel 4 the
; cascade, so none of them is ever written, and nor is the command register.

%include "lib/steps/probe.inc"

; The ports of a channel.
%define ADDRESS_OF(channel) ((channel) < 4 ? 2 * (channel) : DMA_SECOND + 4 * ((channel) - 4))
%define COUNT_OF(channel) (ADDRESS_OF(channel) + 1 + (channel) / 4)
%define CONTROL_OF(channel, port) ((channel) < 4 ? (port) : DMA_SECOND + 2 * (port))
PAGE_OF_1           equ 0x83
PAGE_OF_3           equ 0x82
PAGE_OF_5           equ 0x8B
PAGE_OF_6           equ 0x89
PAGE_OF_7           equ 0x8A
PAGE_SPARE          equ 0x88

%if IN_STAGE
    extern dma_keep, dma_put_back, step_write_pair, step_note_pair
%endif

; dma_case ID, MARKS, NEEDS, QUESTION...
%macro dma_case 4+
    case dma.%1, REAL | %2, NEED_PLAIN | NEED_DMA_CHIP | %3, %4
        port_step dma_keep, "keep the registers of the channels that are used, and see that a controller answers"
%endmacro

%macro end_dma_case 0
        port_step dma_put_back, "put the registers back"
    endcase
%endmacro

%macro clear_flip_flop 1
    write_port CONTROL_OF(%1, DMA_CLEAR_FLIP_FLOP), 0, "clear the byte flip-flop"
%endmacro

; write_pair PORT, WORD, WHAT IT IS
%macro write_pair 3
    hex %1
    %xdefine PAIR_PORT HEX_TEXT
    in_hex (%2) >> 8, (%2) & 0xFF
    port_step step_write_pair, "write ", BYTE_TEXT, " and then ", PORT_TEXT, " to port 0x", PAIR_PORT, ": ", %3
    in_hex %1, 0
    argument db, PORT_NUMBER
    argument dw, %2
%endmacro

; note_pair KEY, PORT
%macro note_pair 2
    in_hex %2, 0
    %assign MARKS MARKS | REAL
    note_step step_note_pair, NEED_RING0, %1, "two bytes of port ", PORT_TEXT, ", the first as the low one"
    argument db, PORT_NUMBER, %1, 0
%endmacro
