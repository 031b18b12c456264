; Builds the keys and values of a record. Integer instructions only, so that noting something
; never disturbs the FPU that is being watched.

%include "lib/base/public.inc"

for_c note_char, note_text, note_key, note_escaped, note_hex8, note_hex16, note_yes_no

; AL
proc note_char, xbx
    mov xbx, [notes_length]
    cmp xbx, NOTES_MAX
    jae .done
    mov [notes + xbx], al
    inc xbx
    mov [notes_length], xbx
endproc

; The string at XAX, which must need no escaping.
proc note_text, xsi
    mov xsi, xax
    call note_inline
endproc

; The string at XSI, leaving XSI after its end.
note_inline:
    lodsb
    test al, al
    jz .end
    call note_char
    jmp note_inline
.end:
    ret

; " key=" for the string at XAX.
proc note_key, xsi
    mov xsi, xax
    call note_inline_key
endproc

note_inline_key:
    mov al, ' '
    call note_char
    call note_inline
    mov al, '='
    jmp note_char

; Any byte in AL, as log format 1 wants it inside a value.
note_escaped:
    cmp al, ' '
    jbe .escape
    cmp al, '~'
    ja .escape
    cmp al, '%'
    je .escape
    cmp al, '*'
    je .escape
    cmp al, '@'
    jne note_char
.escape:
    push xax
    mov al, '%'
    call note_char
    pop xax
    jmp note_hex8

; AX
note_hex16:
    push xax
    mov al, ah
    call note_hex8
    pop xax
; AL
note_hex8:
    call hex_digits
    push xax
    call note_char
    pop xax
    mov al, ah
    jmp note_char

; The two digits of AL, in AL and AH in the order they are written.
proc hex_digits, xcx
    mov ah, al
    mov cl, 4
    shr al, cl
    and ah, 0x0F
    add ax, '00'
    cmp al, '9'
    jbe .low
    add al, 'A' - '9' - 1
.low:
    cmp ah, '9'
    jbe .done
    add ah, 'A' - '9' - 1
endproc

; "0" if AL is zero, else "1".
note_bit:
    test al, al
    mov al, '0'
    jz note_char
    inc xax
    jmp note_char

; "no" if AL is zero, else "yes".
note_yes_no:
    test al, al
    text xax, "no"
    jz note_text
    text xax, "yes"
    jmp note_text

; Moves XSI past the string's end.
skip_string:
    lodsb
    test al, al
    jnz skip_string
    ret

; String number AL of the strings that follow one another at XDX.
proc note_choice, xsi
    mov xsi, xdx
    mov ah, al
.string:
    dec ah
    js .found
    call skip_string
    jmp .string
.found:
    call note_inline
endproc

notes_clear:
    mov word [notes_length], 0
    ret
