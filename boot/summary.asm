; What the screen shows while the run lasts: how far it has come, and anything that has gone wrong. boot/closing/ fills the
; rest at the end.

%include "boot/public.inc"

extern closing_bank, closing_show

ROW_TITLE           equ 0
ROW_START           equ 18
ROW_SETTING         equ 19
ROW_LOST            equ 20
ROW_PROGRESS        equ 24

; Blanks the screen, but for its title.
; In: nothing. Out: nothing. Clobbers: AX.
proc summary_clear, cx, dx, di
    xor cx, cx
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

; Keeps a record for the closing screen, if that looks at it, and shows one that tells of trouble.
; In: `line`. Out: nothing. Clobbers: AX.
proc summary_take, bx, cx, dx, si, di
    mov di, line
    mov cx, [line_length]
    mov al, ' '
    repne scasb
    cmp byte [di], 's'              ; to the screen, a `skip` or a `step` is as good as nothing
    je .done
    mov bx, di                      ; the kind
    repne scasb
    mov si, di                      ; the id
    mov dx, cx
    sub dx, RECORD_TAIL
    jbe .done
    repne scasb
    lea cx, [di - 1]
    sub cx, si
    cmp byte [bx], 'l'
    jne .fact
    call show_loss
.fact:
    cmp byte [bx], 'f'
    jne .keep
    call show_trouble
.keep:
    call kept_is_wanted
    jne .done
    mov al, [bx]
    cmp al, 't'                     ; so are `try` and `untimed`
    jae .done
    call kept_add
endproc

; The case's id is the CX bytes at SI.
proc show_loss, cx, si
    mov di, screen_text
    push si
    append_text " This case did not come back: "
    pop si
    rep movsb
    mov ax, INK_BRIGHT << 8 | ROW_LOST
    call screen_show
endproc

; The fact is the DX bytes at SI.
proc show_trouble, cx, si
    mov ax, INK_BRIGHT << 8 | ROW_START
    cmp word [si], 'st'
    je .show
    mov al, ROW_SETTING
    cmp word [si], 'se'
    jne .done
.show:
    mov di, screen_text
    mov byte [di], ' '
    inc di
    mov cx, dx
    rep movsb
    call screen_show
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
    mov byte [di], ' '
    inc di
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

; Shows the closing screen, and says that the run is over.
; In: nothing. Out: nothing. Clobbers: AX.
proc summary_finish, si, di
    mov ax, closing_bank
    call bank_load
    call closing_show
    call summary_where
    mov di, screen_text
    append_text " Finished: "
    mov ax, [cases_total]
    call append_decimal
    append_text " cases. You can switch off."
    mov ax, INK_INVERSE << 8 | ROW_PROGRESS
    call screen_show
endproc
