; Log format 1: frames a record and hands it to the screen, the disk and the serial port.

RECORD_TAIL         equ 8           ; " *XXXX", CR, LF
ID_MAX              equ 48

var line, ID_MAX + NOTES_MAX + 32
var line_length, 2
var case_id, ID_MAX                 ; empty for a record that is not about a case
var record_number, 2                ; of the last record
var fingerprint, 2
var digesting, 1                    ; records only add to the fingerprint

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

; Writes a record of the kind at AX. After a reboot the run is played again from its start, and
; the records up to `place`, which are out already, go only to the screen.
record_write:
    call record_store
    jnc record_send
    ret

; The same, and the run's place is safe before the record leaves: what the serial log has said,
; a resumed run will not say differently.
record_commit:
    call record_store
    jc .done
    call place_commit
    jmp record_send
.done:
    ret

; The same, even where the journal is lazy: what follows may not come back.
record_announce:
    push word [journal_lazy]
    mov byte [journal_lazy], 0
    call record_commit
    pop word [journal_lazy]
    ret

; CF if the record is not to go out.
proc record_store, cx, dx, si
    call record_frame
    cmp byte [digesting], 0
    je .count
    mov si, line
    mov cx, [line_length]
    call fingerprint_add
    stc
    jmp .done
.count:
    call summary_take
    mov ax, [record_number]
    inc word [record_number]
    cmp ax, [place]
    jc .done
    call journal_append
    clc
endproc

proc record_send, cx, si
    mov si, line
    mov cx, [line_length]
    call uart_send
endproc

%macro record 1-2 record_write
    text ax, %1
    call %2
%endmacro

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
