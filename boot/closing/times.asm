; Shows the times that the rule files choose for the screen, two to a row, to three digits as `check` has them.

%include "boot/closing/closing.inc"

CELL_COLUMNS        equ SCREEN_COLUMNS / 2
FIGURE_COLUMN       equ 30          ; in a cell

%macro time_entry 2
    %strlen WORDS_LENGTH %2
    %if WORDS_LENGTH >= FIGURE_COLUMN
        %error the screen has no room for the words %2
    %endif
    db %1, %2, 0
%endmacro

times_table:
    each_time time_entry
    db 0

; Adds up to three rows.
; In: nothing. Out: page_row. Clobbers: AX, BX, CX, DX, SI, DI.
times_show:
    mov si, times_table
    mov bx, screen_text             ; the cell
.time:
    lodsb
    call find_figure
    jz .pass
    mov di, bx
    mov cx, CELL_COLUMNS
    mov al, ' '
    rep stosb
    lea di, [bx + 1]
    call append
    lea di, [bx + FIGURE_COLUMN + 1]
    call append_figure
    add bx, CELL_COLUMNS
    cmp bx, screen_text + SCREEN_COLUMNS
    jb .next
    call .show
    jmp .next
.pass:
    call skip_string
.next:
    cmp byte [si], 0
    jne .time
.show:
    mov di, bx
    mov al, [page_row]
    mov ah, [page_ink]
    inc byte [page_row]
    cmp bx, screen_text
    mov bx, screen_text
    jne screen_show
    ret

; For subject AL: DX = the digits of its nanoseconds, or ZF if it has none. They start with '<' if it took less than one step.
proc find_figure, cx, si
    mov cl, al
    text si, "median"
    call .value
    jz .done
    cmp word [si], '0'
    jne .found
    text si, "step"
    call .value
    dec si
    mov byte [si], '<'
.found:
    mov dx, si
    test si, si
    jmp .done
.value:
    mov al, cl
    mov ah, 'm'
    call subject_fetch
    jnc value_find
    xor si, si
    ret
endproc

; Writes the figure at DX to DI, with its unit.
proc append_figure, bx, si
    mov si, dx
    cmp byte [si], '<'
    jne .digits
    movsb
.digits:
    push si
    call skip_string
    pop bx
    lea cx, [si - 1]
    sub cx, bx                      ; how many there are
    mov si, bx
    cmp cx, 3
    jbe .write
    mov byte [si + 4], 0
    call read_decimal
    add ax, 5
    cmp ax, 10000
    jb .rounded
    inc cx
.rounded:
    xchg di, bx
    push di
    call append_decimal
    pop si
    mov di, bx
    mov byte [si + 3], 0
.write:
    mov ax, cx
    dec ax
    mov bl, 3
    div bl
    mov bx, ax                      ; BL = the unit, and BH = the digits before the point, less one
.digit:
    movsb
    cmp byte [si], 0
    je .unit
    dec bh
    cmp bh, -1
    jne .digit
    mov al, '.'
    stosb
    jmp .digit
.unit:
    text si, " ns", 0, " us", 0, " ms", 0, " s"
    shl bl, 1
    shl bl, 1
    xor bh, bh
    add si, bx
    call append
endproc
