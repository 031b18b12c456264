; Walks the case table, and describes each selected case to a visitor in the case_ variables.
;
; The cases are visited in passes, so that those which may not come back cost the others nothing. The
; order is the same at every boot, which boot/resume.asm relies on.

%include "boot/public.inc"

var pass, 1
var visitor, 2
var row_filter, 2                   ; a row with none of these modes and marks has no case in this pass
var bank_number, 2
var bank_passes, PIECES_MAX         ; for each bank, a bit for each pass in which it has a selected case
var case_row, 2
var case_body, 2                    ; its 16-bit steps
var case_mode, 2                    ; an entry of mode_table
var case_marks, 2                   ; those of its row, and any that its mode adds
var case_needs, NEEDS_SIZE          ; likewise

PASS_SURVEY equ 0xFF

%assign MODE_ENTRY_COUNT 0
%macro cpu_mode 5
    %if %1 != 1 << MODE_ENTRY_COUNT || %1 > MODE_BITS
        %error the modes must be listed in the order of their bits, which must lie in MODE_BITS
    %endif
    %assign MODE_ENTRY_COUNT MODE_ENTRY_COUNT + 1
    dq %3
    dw %4
%%suffix: db %2
    times MODE_SUFFIX_MAX + 1 - ($ - %%suffix) db 0
%endmacro

[section .rodata]
mode_table:
%include "lib/steps/mode_list.inc"
__?SECT?__

; Calls a visitor for each selected case, pass by pass. The visitor may change any general register.
; In: AX = the visitor. Out: case_id is empty. Clobbers: AX.
proc walk_all, dx
    mov dx, ax
    mov al, PASS_SAFE
.pass:
    call walk_pass
    inc al
    cmp al, PASS_LAST
    jbe .pass
endproc

; Calls a visitor for each selected case in the table's order, and finds out which banks each pass must load.
; That comes before any other walk. This visitor is told nothing about the case.
; In: DX = the visitor. Out: case_id is empty. Clobbers: AX.
walk_survey:
    mov al, PASS_SURVEY
; Calls a visitor for each selected case of one pass.
; In: AL = the pass, DX = the visitor. Out: case_id is empty. Clobbers: nothing.
proc walk_pass, ax, bx, cx, dx
    mov [pass], al
    mov [visitor], dx
    mov cl, al
    mov word [row_filter], MODE_BITS
    inc al
    cmp al, PASS_SAFE + 1           ; or PASS_SURVEY
    jbe .filtered
    mov word [row_filter], RISKY | RESETS | LAST | PM16
.filtered:
    xor bx, bx
.bank:
    cmp cl, PASS_SURVEY
    je .load
    mov al, [bank_passes + bx]
    shr al, cl
    test al, 1
    jz .next
.load:
    mov [bank_number], bx
    call integrity_leave_bank
    mov ax, bx
    call bank_load
    jc .walked
    call walk_bank
.next:
    inc bx
    cmp bx, PIECES_MAX
    jb .bank
.walked:
    mov byte [case_id], 0
endproc

; The bank in the window starts with a pointer to each row, and then zero.
proc walk_bank, bx, cx, dx, si, di, bp
    mov bp, bank_window
.row:
    mov bx, [bp]
    test bx, bx
    jz .done
    add bp, POINTER_SIZE
    mov ax, [row_filter]
    test [bx + ROW_MODES], ax
    jz .row
    mov [case_row], bx
    mov cl, [bx + ROW_MODES]        ; the modes that are still to come, from bit 0 on
    mov word [case_mode], mode_table
.mode:
    shr cl, 1
    jnc .next_mode
    pushes bx, cx, bp
    call visit_if_due
    pops bx, cx, bp
.next_mode:
    add word [case_mode], mode_entry_size
    test cl, cl
    jnz .mode
    jmp .row
endproc

; Visits the row at BX in case_mode, if this is its pass and the settings select it.
visit_if_due:
    call pass_of_case
    cmp cl, [pass]
    jne .survey
    call gather_needs
    call name_case
    cmp byte [globs], 0
    je .visit
    call settings_select
    je .visit
    ret
.survey:
    cmp byte [pass], PASS_SURVEY
    jne .done
    cmp byte [globs], 0
    je .selected
    call name_case
    call settings_select
    jne .done
.selected:
    mov al, 1
    shl al, cl
    mov bx, [bank_number]
    or [bank_passes + bx], al
.visit:
    jmp [visitor]
.done:
    ret

; ZF if case_mode is one that this CPU leaves only by a reset.
%macro leaves_by_reset 0
    cmp word [case_mode], mode_table + mode_entry_size
    jne %%known
    cmp byte [cpu_class], CLASS_286
%%known:
%endmacro
%if PM16 != 1 << 1
    %error leaves_by_reset takes 16-bit protected mode for the second
%endif

; Sets case_needs from the row at BX and from case_mode. Changes AX and SI.
gather_needs:
    mov si, [case_mode]
    %assign WORD_AT 0
    %rep NEEDS_SIZE / 2
        mov ax, [bx + ROW_NEEDS + WORD_AT]
        or ax, [si + mode_entry.needs + WORD_AT]
        mov [case_needs + WORD_AT], ax
        %assign WORD_AT WORD_AT + 2
    %endrep
    leaves_by_reset
    jne .done
    grant NEED_AT, case_needs
    grant NEED_KBC, case_needs
    grant NEED_JOURNAL, case_needs
.done:
    ret

; Sets case_marks from the row at BX and from case_mode, and gives the pass that they call for in CL. Changes AX.
pass_of_case:
    mov ax, [bx + ROW_MODES]
    leaves_by_reset
    jne .marked
    or ax, RISKY
.marked:
    mov [case_marks], ax
    mov cl, PASS_SAFE
    test ax, RISKY | RESETS | LAST
    jz .done
    mov cl, PASS_LAST
    test ax, LAST
    jz .resets
    has NEED_ROM
    jnz .done
.resets:
    mov cl, PASS_RESETS
    test ax, RESETS
    jnz .done
    mov cl, PASS_RISKY
    test ax, RISKY
    jnz .done
    mov cl, PASS_SAFE
.done:
    ret

; Sets case_id and case_body from the row at BX and from case_mode. Changes AX, SI and DI.
proc name_case, cx
    lea si, [bx + ROW_ID]
    mov di, case_id
    call append
    mov [case_body], si
    mov si, [case_mode]
    add si, mode_entry.suffix
    mov cx, MODE_SUFFIX_MAX + 1
    rep movsb
endproc
