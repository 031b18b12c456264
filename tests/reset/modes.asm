; Does a reset start afresh whatever mode the machine was in? An emulator may keep its cached translations
; across one, or leave the gate closed, so that the first fetch misses the ROM.
;
; A real board may hang for good when only its CPU is reset with the gate closed, so that is asked only in the
; ROM form, last, or with extra=on.

%include "lib/steps/probe.inc"
%include "tests/reset/triggers.inc"

OWN_PAGE    equ 0x1111
OTHER_PAGE  equ 0x2222

%if IN_STAGE
var inner_trigger, 2

; With AX = 1 by a triple fault, and otherwise by the keyboard controller.
proc reset_paged, es
    mov [inner_trigger], ax
    mov ax, OPERAND_PAGES >> 4
    mov es, ax
    mov word [es:0], OWN_PAGE
    mov word [es:PAGE_SIZE], OTHER_PAGE
    push ds
    pop es
    mov word [reset_witness], .look
    mov ax, .trigger
    call reset_by
    jmp .done
.trigger:
    mov ax, [inner_trigger]
    tier reset_with_paging
    ret
; This runs before anything of ours has written CR0 or CR3.
.look:
    mov ax, OPERAND_PAGES >> 4
    mov es, ax
    mov ax, [es:0]
    mov [sample + 2], ax
    push ds
    pop es
    ret
endproc

note_pages:
    cmp byte [came_back], 0
    je .done
    note " before="
    mov ax, [sample]
    call .which
    note " page="
    mov ax, [sample + 2]
.which:
    cmp ax, OWN_PAGE
    text ax, "physical"
    je note_text
    text ax, "mapped"
    jmp note_text
.done:
    ret

; The trigger at AX.
reset_closed:
    mov [inner_trigger], ax
    mov ax, .trigger
    jmp reset_by
.trigger:
    call a20_close
    call reset_flush
    jmp [inner_trigger]
%endif

; paged TRIGGER, NEEDS, 1 FOR A TRIPLE FAULT
%macro paged 3
    reset_case reset.%1.paged, NEED_TIER | %2, "Is a page that was remapped its own again after ", TRIGGER_%1, " with paging on?"
        do mark_fpu
        in_stage reset_paged, %3, "map one page onto another and read it; with paging on, set shutdown code 0Ah and cause ", TRIGGER_%1
        asked_in "32-bit protected mode with paging"
        show_trigger %1
        do how_back
        in_stage note_pages, 0, "-> before, page: which of the two pages that read saw, and which a read sees now"
    endcase
%endmacro

paged kbc, NEED_KBC, 0
paged triple, NEED_RESET, 1

%macro closed 2
    case reset.%1.closed, REAL | RISKY | RESETS | LAST, NEED_AT | NEED_JOURNAL | NEED_CLOSED | %2, \
        "How does control return after ", TRIGGER_%1, " with the gate closed, and is it then open?"
        do mark_fpu
        in_stage reset_closed, trigger_%1, "set shutdown code 0Ah, close the gate, and cause ", TRIGGER_%1
        show_trigger %1
        do how_back
        note_memory
    endcase
%endmacro

closed cf9_hard, NEED_PCI
closed kbc, NEED_KBC
closed triple, NEED_RESET
