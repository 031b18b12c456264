; What does a transfer do to a channel's address, count, status and mask, in each mode? Drivers tell the end of a buffer by these.
;
; With no device to ask for a transfer, the request is made by software. A card on the channel might take part, so these cases need
; `extra`. All but one only read memory, and that one writes to scratch.

%include "tests/dma/dma.inc"

DMA_VERIFY          equ 0x00
DMA_TO_MEMORY       equ 0x04
DMA_FROM_MEMORY     equ 0x08
DMA_AUTOMATIC       equ 0x10
DMA_DOWNWARDS       equ 0x20
DMA_DEMAND          equ 0x00
DMA_SINGLE          equ 0x40
DMA_BLOCK           equ 0x80
DMA_REQUESTED       equ 0x04
DMA_ALL_MASKS       equ 0x0F
START               equ 0x3000      ; as an address of the first controller, within the stage
%define TRANSFER_TAKES 2000         ; microseconds

; The bit of a channel in its controller's status.
%define ENDED(channel) (1 << (channel) % 4)

%macro set_mask 2
    %if %2
        write_port CONTROL_OF(%1, DMA_MASK), DMA_MASKED | %1 % 4, "mask the channel"
    %else
        write_port CONTROL_OF(%1, DMA_MASK), %1 % 4, "unmask the channel"
    %endif
%endmacro

; program CHANNEL, MODE, THAT IN WORDS, ADDRESS, COUNT
%macro program 3-5 START, 3
    do idle_%1
    write_port CONTROL_OF(%1, DMA_MODE), (%2) | %1 % 4, %3
    write_pair ADDRESS_OF(%1), %4, "the address"
    write_pair COUNT_OF(%1), %5, "the count"
%endmacro

%macro note_status 2
    note_port %1, CONTROL_OF(%2, DMA_STATUS), ENDED(%2), "the channel's terminal count"
%endmacro

%macro channel_recipes 1
    ; The channel is masked and has no request, and its mode is a harmless one. The status has been read.
    recipe idle_%1, 0, REAL
        set_mask %1, 1
        write_port CONTROL_OF(%1, DMA_REQUEST), %1 % 4, "no request"
        write_port CONTROL_OF(%1, DMA_MODE), DMA_SINGLE | DMA_VERIFY | %1 % 4, "single transfers that only verify"
        write_port PAGE_OF_%1, 0, "page 0"
        clear_flip_flop %1
        in_hex CONTROL_OF(%1, DMA_STATUS), 0
        in_stage read_port, PORT_NUMBER, "read the status"
    endrecipe

    recipe request_%1, 0, REAL
        write_port CONTROL_OF(%1, DMA_REQUEST), DMA_REQUESTED | %1 % 4, "a request by software"
        wait_for TRANSFER_TAKES
    endrecipe

    ; The data sheet has no mask stop such a request, but some emulators do.
    recipe transfer_%1, 0, REAL
        set_mask %1, 0
        do request_%1
        set_mask %1, 1
    endrecipe

    recipe registers_%1, 0, REAL
        clear_flip_flop %1
        note_pair "address", ADDRESS_OF(%1)
        note_pair "count", COUNT_OF(%1)
    endrecipe
%endmacro
channel_recipes 1
channel_recipes 7

%if IN_STAGE
proc read_port, dx
    mov dx, ax
    in al, dx
endproc
%endif

; transfer_case CHANNEL, NAME, QUESTION: "On channel N, " comes before that.
%macro transfer_case 3
    %defstr NUMBER %1
    dma_case %1.%2, RISKY, NEED_EXTRA | (%1 < 4 ? 0 : NEED_AT), "On DMA channel ", NUMBER, ", ", %3
%endmacro

%macro end_transfer_case 1
        do idle_%1
    end_dma_case
%endmacro

%macro channel_cases 1
    transfer_case %1, block, "does a request by software make four transfers for a count of 3?"
        program %1, DMA_BLOCK | DMA_FROM_MEMORY, "a block from memory"
        do transfer_%1
        do registers_%1
    end_transfer_case %1
    transfer_case %1, status, "does the terminal count set its status bit, and a read of the status clear it?"
        program %1, DMA_BLOCK | DMA_FROM_MEMORY, "a block from memory"
        do transfer_%1
        note_status "first", %1
        note_status "second", %1
    end_transfer_case %1
    transfer_case %1, downwards, "does the address fall in the decrement mode?"
        program %1, DMA_BLOCK | DMA_FROM_MEMORY | DMA_DOWNWARDS, "a block from memory, downwards"
        do transfer_%1
        do registers_%1
    end_transfer_case %1
    transfer_case %1, automatic, "does autoinitialisation load the address and the count again?"
        program %1, DMA_BLOCK | DMA_FROM_MEMORY | DMA_AUTOMATIC, "a block from memory, with autoinitialisation"
        do transfer_%1
        note_status "ended", %1
        do registers_%1
    end_transfer_case %1
    transfer_case %1, masked, "is a request by software served although the channel is masked?"
        program %1, DMA_BLOCK | DMA_FROM_MEMORY, "a block from memory"
        do request_%1
        do registers_%1
    end_transfer_case %1
%endmacro
channel_cases 1
channel_cases 7

transfer_case 1, idle, "does nothing move while there is no request?"
    program 1, DMA_BLOCK | DMA_FROM_MEMORY, "a block from memory"
    wait_for TRANSFER_TAKES
    note_status "ended", 1
    do registers_1
end_transfer_case 1

transfer_case 1, one, "does a count of 0 make one transfer?"
    program 1, DMA_BLOCK | DMA_FROM_MEMORY, "a block from memory", START, 0
    do transfer_1
    do registers_1
end_transfer_case 1

transfer_case 1, wraps, "does the address go from FFFFh to 0?"
    program 1, DMA_BLOCK | DMA_FROM_MEMORY, "a block from memory", 0xFFFE, 3
    do transfer_1
    do registers_1
end_transfer_case 1

transfer_case 1, request_ends, "does the terminal count take the request by software away?"
    program 1, DMA_BLOCK | DMA_FROM_MEMORY, "a block from memory"
    do transfer_1
    write_pair COUNT_OF(1), 3, "a new count"
    set_mask 1, 0
    wait_for TRANSFER_TAKES
    set_mask 1, 1
    do registers_1
end_transfer_case 1

; The masked request keeps these two from emulators that die of a transfer with no device behind it.
transfer_case 1, verify, "do transfers that only verify move the address and the count?"
    program 1, DMA_BLOCK | DMA_VERIFY, "a block that only verifies"
    do request_1
    do registers_1
end_transfer_case 1

transfer_case 1, to_memory, "does a block to memory write four bytes for a count of 3?"
    program 1, DMA_BLOCK | DMA_TO_MEMORY, "a block to memory", SCRATCH_AT, 3
    do request_1
    note_either "last", scratch + 2, 0xFF00, PRESET << 8, "unwritten", "written"
    note_either "beyond", scratch + 4, 0x00FF, PRESET, "unwritten", "written"
end_transfer_case 1

transfer_case 1, single, "what does a request by software do in the single mode?"
    program 1, DMA_SINGLE | DMA_FROM_MEMORY, "single transfers from memory"
    do transfer_1
    do registers_1
end_transfer_case 1

transfer_case 1, demand, "what does a request by software do in the demand mode?"
    program 1, DMA_DEMAND | DMA_FROM_MEMORY, "transfers on demand from memory"
    do transfer_1
    do registers_1
end_transfer_case 1

; An 8237A cannot be asked for its masks, but most chipsets can.
transfer_case 1, mask, "does port 0Fh show the mask, and does the terminal count set it?"
    program 1, DMA_BLOCK | DMA_FROM_MEMORY, "a block from memory"
    note_port "masked", DMA_ALL_MASKS, ENDED(1), "the channel's mask"
    set_mask 1, 0
    note_port "open", DMA_ALL_MASKS, ENDED(1), "the channel's mask"
    do request_1
    note_port "ended", DMA_ALL_MASKS, ENDED(1), "the channel's mask"
end_transfer_case 1
