; What the screen shows: the chief records as they come, so that at the end one photograph
; holds the machine's character.

ROW_TITLE           equ 0
ROW_FIRST_HEADLINE  equ 1
ROW_BAD_SETTING     equ 21
ROW_LOST            equ 22
ROW_WHERE           equ 23
ROW_PROGRESS        equ 24

[section .rodata]
headlines:
    db "cpu", 0, "fpu", 0, "machine", 0, "bios", 0, "chipset", 0, "fpu.detect", 0
    db "fpu.infinity", 0, "nofpu.fnstenv", 0, "route.ne0.zerodiv", 0, "ferr.when.fdiv_zero", 0
    db "irq13.deliver", 0, "route.ne1.zerodiv", 0, "ignne.on", 0, "a20.boot", 0
    db "a20.gate.k0p0", 0, "a20.gate.k1p0", 0, "reset.kbc", 0, "reset.port92", 0
    db "reset.cf9_soft", 0, "reset.triple", 0
    db "setting", 0, 0              ; lands in ROW_BAD_SETTING
__?SECT?__

var cases_total, 2
var cases_begun, 2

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

; The row of the id at SI in AL, or CF if it has none.
proc headline_row, di
    mov di, headlines
    call find_word
    jc .done
    add al, ROW_FIRST_HEADLINE
endproc

; Shows the record in `line`, if it is a headline or a loss.
proc summary_take, bx, cx, si, di
    call record_body
    mov bx, si
    cmp word [si], 'tr'
    je .done
    add si, 5                       ; "fact ", "case ", "skip " and "lost " are equally long
    mov cx, line - RECORD_TAIL
    add cx, [line_length]
    sub cx, si
    jbe .done
    cmp word [bx], 'lo'
    jne .headline
    pushes cx, si
    mov si, bx
    add cx, 5
    mov ax, INK_BRIGHT << 8 | ROW_LOST
    call screen_row
    pops cx, si
.headline:
    mov di, si
.id:
    inc di
    cmp byte [di], ' '
    jne .id
    mov byte [di], 0
    call headline_row
    mov byte [di], ' '
    jc .done
    mov ah, INK_BRIGHT
    cmp word [bx], 'sk'
    jne .show
    mov ah, INK_NORMAL
.show:
    call screen_row
endproc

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

; Where the log goes.
proc summary_where, cx, si, di
    mov di, screen_text
    text si, "The disk's log is off.", 0, "The log is in PCQUIRKS.LOG on the disk.", 0, \
        "The disk has no usable PCQUIRKS.LOG.", 0, "The disk is write-protected.", 0, \
        "The disk is full: nothing was saved or overwritten.", 0, "The disk cannot be written."
    mov cl, [journal_state]
.next:
    dec cl
    js .found
    call skip_string
    jmp .next
.found:
    call append
    text si, " No serial port."
    cmp word [uart_base], 0
    je .say
    append_text " Serial: COM"
    mov al, [setting_port]
    add al, '0'
    stosb
    text si, "."
.say:
    call append
    mov ax, INK_NORMAL << 8 | ROW_WHERE
    call screen_show
endproc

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
