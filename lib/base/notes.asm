; Builds the keys and values of a record. Integer instructions only, so that noting something
; never disturbs the FPU that is being watched.

%include "lib/base/public.inc"

for_c note_char, note_text, note_key, note_escaped, note_hex8, note_hex16, note_yes_no

; Adds a character to the notes, unless they are full.
; In: AL. Out: nothing. Clobbers: nothing.
proc note_char, xbx
    mov xbx, [notes_length]
    cmp xbx, NOTES_MAX
    jae .done
    mov [notes + xbx], al
    inc xbx
    mov [notes_length], xbx
endproc

; Adds a string that needs no escaping.
; In: XAX = the string. Out: nothing. Clobbers: AL.
proc note_text, xsi
    mov xsi, xax
    call note_inline
endproc

; The same, for a string in a step list.
; In: XSI = the string. Out: XSI is past its end. Clobbers: AL.
proc note_inline, xbx
    mov xbx, [notes_length]
    jmp .next
.character:
    mov [notes + xbx], al           ; the byte after the last is spare
    cmp xbx, NOTES_MAX
    adc xbx, 0
.next:
    lodsb
    test al, al
    jnz .character
    mov [notes_length], xbx
endproc

; Adds " key=".
; In: XAX = the key. Out: nothing. Clobbers: AL.
proc note_key, xsi
    mov xsi, xax
    call note_inline_key
endproc

; The same, for a key in a step list.
; In: XSI = the key. Out: XSI is past its end. Clobbers: AL.
note_inline_key:
    mov al, ' '
    call note_char
    call note_inline
    mov al, '='
    jmp note_char

; Adds any byte, as log format 1 wants it inside a value.
; In: AL. Out: nothing. Clobbers: AX.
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

; Adds four hexadecimal digits.
; In: AX. Out: nothing. Clobbers: AX.
note_hex16:
    push xax
    mov al, ah
    call note_hex8
    pop xax
; Adds two.
; In: AL. Out: nothing. Clobbers: AX.
note_hex8:
    call hex_digits
    push xax
    call note_char
    pop xax
    mov al, ah
    jmp note_char

; Turns a byte into two digits.
; In: AL. Out: AL and AH, in the order in which they are written. Clobbers: nothing.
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

; Adds "0" or "1".
; In: AL = 0 or not. Out: nothing. Clobbers: XAX.
note_bit:
    test al, al
    mov al, '0'
    jz note_char
    inc xax
    jmp note_char

; Adds "no" or "yes".
; In: AL = 0 or not. Out: nothing. Clobbers: XAX.
note_yes_no:
    test al, al
    text xax, "no"
    jz note_text
    text xax, "yes"
    jmp note_text

; Passes over a string.
; In: XSI = the string. Out: XSI is past its end. Clobbers: AL.
skip_string:
    lodsb
    test al, al
    jnz skip_string
    ret

; Adds one of several strings that follow one another.
; In: XDX = the first, AL = the number of the one. Out: nothing. Clobbers: AX.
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

; Empties the notes.
; In: nothing. Out: nothing. Clobbers: nothing.
notes_clear:
    mov word [notes_length], 0
    ret
