; Log format 1: frames a record, and reads one back.

%include "lib/base/public.inc"

var line, ID_MAX + NOTES_MAX + 32
var line_length, 2
var case_id, ID_MAX                 ; empty for a record that is not about a case
var record_number, 2                ; of the last record

; Frames the kind at AX, case_id and the notes as the next record, in `line`.
proc record_frame, cx, dx, si, di
    mov si, ax
    mov di, line
    mov al, '@'
    stosb
    mov ax, [record_number]
    inc ax
    call append_decimal
    mov al, ' '
    stosb
    call append
    mov si, case_id
    cmp byte [si], 0
    je .notes
    mov al, ' '
    stosb
    call append
.notes:
    mov si, notes
    mov cx, [notes_length]
    rep movsb
    call notes_clear
    mov cx, di
    sub cx, line
    cmp cx, RECORD_MAX - RECORD_TAIL
    jbe .fits
    mov cx, RECORD_MAX - RECORD_TAIL
.fits:
    mov si, line
    mov di, si
    add di, cx
    mov dx, CRC_START
    call crc_add
    mov ax, ' *'
    stosw
    mov ax, dx
    call append_hex16
    mov ax, LF << 8 | CR
    stosw
    add cx, RECORD_TAIL
    mov [line_length], cx
endproc

; SI at the kind of the record in `line`, and its number in AX.
record_body:
    mov si, line + 1
    call read_decimal
    inc si
    ret

; ZF if the record in `line` has the right CRC.
proc record_is_sound, cx, dx, si, di
    mov cx, [line_length]
    sub cx, RECORD_TAIL
    jc .done
    mov si, line
    mov dx, CRC_START
    call crc_add
    mov di, line + 2
    add di, cx
    call read_hex16
    cmp ax, dx
endproc
