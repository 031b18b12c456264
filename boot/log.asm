; Hands each record to the screen, the disk and the serial port.

%include "boot/public.inc"

var fingerprint, 2
var digesting, 1                    ; records only add to the fingerprint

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

; Adds CX bytes at SI to the fingerprint.
fingerprint_add:
    mov dx, [fingerprint]
    call crc_add
    mov [fingerprint], dx
    ret
