; What the screen shows: the chief records as they come, so that at the end one photograph
; holds the machine's character. The rule files say which cases these headlines are.

%include "boot/public.inc"

ROW_TITLE           equ 0
FIRST_CASE_ROW      equ 7
LAST_CASE_ROW       equ 19
ROW_LOST            equ 22
ROW_PROGRESS        equ 24
LEFT_CELLS          equ 48
HEADLINE_BITS       equ 16

; Parts of a row: the first column, and how many cells.
%define WHOLE       0, SCREEN_COLUMNS
%define LEFT        0, LEFT_CELLS
%define RIGHT       LEFT_CELLS, SCREEN_COLUMNS - LEFT_CELLS

; The `screen` lines of the rule files, by way of scripts/build/headlines.sh.
%include "headlines.inc"

; headline ID OR TOPIC, ROW, COLUMN, CELLS: gives a record its field of the screen, and the next bit.
%assign HEADLINE_COUNT 0
%macro headline 4
    [section .rodata.names progbits alloc noexec nowrite align=1]
    db %1, 0
    %strlen NAME_LENGTH %1
    %substr FIRST_LETTER %1 1
    %substr LAST_LETTER %1 NAME_LENGTH
    [section .rodata.keys progbits alloc noexec nowrite align=1]
    db LAST_LETTER, (NAME_LENGTH + 2 * FIRST_LETTER) & 0xFF
    [section .rodata]
    dw (%2) * SCREEN_COLUMNS + (%3), %4
    %assign HEADLINE_COUNT HEADLINE_COUNT + 1
%endmacro

; The same, with the case's marks last, if its RISKY and RESETS marks are WANTED.
%macro case_headline 5
    %if %2 < FIRST_CASE_ROW || %2 > LAST_CASE_ROW
        %error the screen has no row %2 for %1
    %endif
    %if (%5 & RESETS ? RESETS : %5 & RISKY) == WANTED
        headline %1, %2, %3, %4
    %endif
%endmacro

; case_headlines MARK, LIMIT: a checkpoint has room only for the low bits, so the resets come first,
; and then the other cases that may not come back.
%macro case_headlines 2
    %assign WANTED %1
    each_case_headline case_headline
    %if HEADLINE_COUNT > %2
        %error the screen has more cases than %2 allows
    %endif
%endmacro

[section .rodata.names progbits alloc noexec nowrite align=1]
headline_names:
[section .rodata.keys progbits alloc noexec nowrite align=1]
headline_keys:                      ; of each name's ends and length; they rule out most records at once
[section .rodata]
headline_fields:
    case_headlines RESETS, RESET_HEADLINES_MAX
    case_headlines RISKY, RISKY_HEADLINES_MAX
    case_headlines 0, HEADLINE_BITS
    headline "cpu", 1, 0, 2 * SCREEN_COLUMNS
    headline "fpu", 3, WHOLE
    headline "machine", 4, WHOLE
    headline "bios", 5, WHOLE
    headline "chipset", 6, WHOLE
    headline "start", 20, WHOLE
    headline "setting", 21, WHOLE
[section .rodata.names]
    db 0
__?SECT?__

var headlines_shown, 2              ; a bit for each of the first 16

; Blanks the screen, but for its title.
; In: nothing. Out: nothing. Clobbers: AX.
proc summary_clear, cx, dx, di
    xor cx, cx
    mov [headlines_shown], cx
    mov di, SCREEN_COLUMNS
    mov dx, (SCREEN_ROWS - 1) * SCREEN_COLUMNS
    mov ah, INK_NORMAL
    call screen_fill
endproc

; Shows the build and the label.
; In: nothing. Out: nothing. Clobbers: AX.
proc summary_title, si, di
    mov di, screen_text
    append_text " pcquirks "
    mov si, STAGE_BASE + STAGE_BUILD_ID
    call append
    append_text "   "
    mov si, setting_label
    call append
    mov ax, INK_INVERSE << 8 | ROW_TITLE
    call screen_show
endproc

; Looks a case up among the headlines.
; In: case_id. Out: AX = its bit, or 0 with ZF set. Clobbers: nothing.
proc headline_bit, cx, si, di
    mov si, case_id
    mov di, headline_names
    call find_word
    mov cl, al
    mov ax, 0
    jc .known
    inc ax
    shl ax, cl
.known:
    test ax, ax
endproc

; Shows a record, if it is a headline or a loss.
; In: `line`. Out: headlines_shown. Clobbers: AX.
proc summary_take, bx, cx, dx, si, di
    mov di, line
    mov cx, [line_length]
    mov al, ' '
    repne scasb
    mov si, di
    mov bx, si
    cmp word [si], 'tr'
    je .done
    cmp word [si], 'st'
    je .done
    add si, RESULT_KIND_SIZE        ; "fact " is as long
    mov cx, line - RECORD_TAIL
    add cx, [line_length]
    sub cx, si
    jbe .done
    cmp word [bx], 'lo'
    jne .headline
    pushes cx, si
    mov si, bx
    add cx, RESULT_KIND_SIZE
    mov di, ROW_LOST * SCREEN_COLUMNS
    mov dx, SCREEN_COLUMNS
    mov ah, INK_BRIGHT
    call screen_fill
    pops cx, si
.headline:
    mov di, si
    mov dx, cx
    mov al, ' '
    inc cx                          ; there is a space before the CRC
    repne scasb
    dec di
    mov ax, di
    sub ax, si
    add al, [si]
    add al, [si]
    mov ah, al
    mov al, [di - 1]
    push di
    mov di, headline_keys
    mov cx, HEADLINE_COUNT
    repne scasw
    pop di
    jne .done
    mov cx, dx
    push di
    mov byte [di], 0
    mov di, headline_names
    call find_word
    pop di
    mov byte [di], ' '
    jc .done
    xchg ax, cx
    mov dx, 1
    shl dx, cl
    or [headlines_shown], dx
    xchg ax, cx
    shl ax, 1
    shl ax, 1
    mov di, ax
    mov dx, [headline_fields + 2 + di]
    mov di, [headline_fields + di]
    mov ah, INK_BRIGHT
    cmp word [bx], 'sk'
    jne .show
    mov ah, INK_NORMAL
.show:
    call screen_fill
endproc

; Names a start-up step on the bottom line.
; In: AX = its name. Out: nothing. Clobbers: AX.
proc summary_step, si, di
    mov di, screen_text
    push ax
    append_text " Start-up: "
    pop si
    call append
    mov ax, INK_INVERSE << 8 | ROW_PROGRESS
    call screen_show
endproc

; Names the running case on the bottom line.
; In: case_id. Out: nothing. Clobbers: AX.
proc summary_progress, si, di
    mov di, screen_text
    append_text " Case "
    mov ax, [cases_begun]
    call append_decimal
    append_text " of "
    mov ax, [cases_total]
    call append_decimal
    append_text ": "
    mov si, case_id
    call append
    mov ax, INK_INVERSE << 8 | ROW_PROGRESS
    call screen_show
endproc

; Shows where the log goes.
; In: nothing. Out: nothing. Clobbers: AX.
proc summary_where, cx, si, di
    mov di, screen_text
    text si, "The disk's log is off.", 0, "The log is in PCQUIRKS.LOG on the disk.", 0, \
        "The disk has no usable PCQUIRKS.LOG.", 0, "The disk is write-protected.", 0, \
        "The disk is full: nothing was saved or overwritten.", 0, "The disk cannot be written.", 0, \
        "This disk forgets at a reboot, so it has no log."
    mov cl, [journal_state]
.next:
    dec cl
    js .found
    call skip_string
    jmp .next
.found:
    call append
    text si, ""
    cmp word [uart_byte_port], 0
    jne .say
    text si, " No serial port."
    cmp word [uart_base], 0
    je .say
    append_text " Serial: COM"
    mov al, [serial_port]
    add al, '0'
    stosb
    text si, "."
.say:
    call append
    mov ax, INK_NORMAL << 8 | ROW_WHERE
    call screen_show
endproc

; Says that the run is over.
; In: nothing. Out: nothing. Clobbers: AX.
proc summary_finish, si, di
    call summary_where
    mov di, screen_text
    append_text " Finished: "
    mov ax, [cases_total]
    call append_decimal
    append_text " cases. You can switch off."
    mov ax, INK_INVERSE << 8 | ROW_PROGRESS
    call screen_show
endproc
