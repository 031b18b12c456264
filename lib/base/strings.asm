; Text routines for the stage.

%include "lib/base/public.inc"

; Copies a string, without its zero.
; In: SI = the string, ES:DI = the target. Out: SI is past the zero, DI past the copy, and AL = 0.
; Clobbers: nothing.
proc append, cx
    pushes di, es
    push ds
    pop es
    mov di, si
    xor al, al
    mov cx, -1
    repne scasb
    not cx
    dec cx
    pops di, es
    rep movsb
    inc si
endproc

; Writes a number in decimal.
; In: AX, ES:DI = the target. Out: DI is past the digits. Clobbers: AX.
proc append_decimal, bx, cx, dx
    mov bx, 10
    xor cx, cx
.divide:
    xor dx, dx
    div bx
    push dx
    inc cx
    test ax, ax
    jnz .divide
.digit:
    pop ax
    add al, '0'
    stosb
    loop .digit
endproc

; Writes four hexadecimal digits.
; In: AX, ES:DI = the target. Out: DI is past them. Clobbers: AX.
append_hex16:
    push ax
    mov al, ah
    call hex_digits
    stosw
    pop ax
    call hex_digits
    stosw
    ret

; Reads four upper-case hexadecimal digits.
; In: ES:DI. Out: AX. Clobbers: nothing.
proc read_hex16, cx, dx, di
    mov cx, 4 << 8 | 4
.digit:
    mov al, [es:di]
    inc di
    sub al, '0'
    cmp al, 9
    jbe .value
    sub al, 'A' - '9' - 1
.value:
    and al, 0x0F
    shl dx, cl
    or dl, al
    dec ch
    jnz .digit
    mov ax, dx
endproc

; Reads decimal digits.
; In: SI. Out: AX; SI is past them. Clobbers: nothing.
proc read_decimal, bx, dx
    xor bx, bx
.digit:
    mov ax, 10
    mul bx
    mov dl, [si]
    sub dl, '0'
    cmp dl, 9
    ja .end
    xor dh, dh
    add ax, dx
    mov bx, ax
    inc si
    jmp .digit
.end:
    mov ax, bx
endproc

; Folds an ASCII letter.
; In: AL. Out: AL. Clobbers: nothing.
lower_case:
    cmp al, 'A'
    jb .done
    cmp al, 'Z'
    ja .done
    add al, 'a' - 'A'
.done:
    ret

; Looks a string up, whatever its case, in a list of lower-case strings that ends with an empty one.
; In: SI = the string, DI = the list. Out: AX = its number, or CF. Clobbers: AX.
proc find_word, cx, si, di
    xor cx, cx
.word:
    cmp byte [di], 1
    jc .done
    push si
.letter:
    lodsb
    call lower_case
    scasb
    jne .different
    test al, al
    jnz .letter
    pop si
    mov ax, cx
    jmp .done
.different:
    pop si
    inc cx
    dec di
.rest:
    inc di
    cmp byte [di - 1], 0
    jne .rest
    jmp .word
endproc

; Matches a pattern in which * is any text and ? any character.
; In: SI = the pattern, DI = the string. Out: ZF if it matches. Clobbers: AX.
proc glob_match, bx, dx, si, di
    xor bx, bx                      ; the pattern after the last star, and DX where it was tried
.next:
    lodsb
    cmp al, '*'
    jne .plain
    mov bx, si
    mov dx, di
    jmp .next
.plain:
    mov ah, [di]
    test ah, ah
    jz .at_end
    inc di
    cmp al, ah
    je .next
    cmp al, '?'
    je .next
    test bx, bx
    jz .fail
    mov si, bx
    inc dx
    mov di, dx
    jmp .next
.fail:
    mov al, 1
.at_end:
    test al, al
endproc

; The CRC of each byte: first the high halves, and then the low ones.
%macro crc_halves 1
    %assign BYTE_VALUE 0
    %rep 256
        %assign CRC 0
        crc_take BYTE_VALUE
        db CRC >> %1 & 0xFF
        %assign BYTE_VALUE BYTE_VALUE + 1
    %endrep
%endmacro
crc_high: crc_halves 8
crc_low:  crc_halves 0

; Adds bytes to a CRC-16/CCITT-FALSE. It takes them in pairs, because a simulated core spends much of a run here.
; In: DX = the CRC so far, CX bytes at SI. Out: DX. Clobbers: AX.
proc crc_add, bx, cx, si
    xor bx, bx
    shr cx, 1
    jnc .pairs
    lodsb
    xor al, dh
    mov bl, al
    mov dh, [cs:crc_high + bx]
    xor dh, dl
    mov dl, [cs:crc_low + bx]
.pairs:
    jcxz .done
    xchg dl, dh
.pair:
    lodsw
    xor dx, ax
    mov bl, dl
    xor dh, [cs:crc_high + bx]
    mov dl, [cs:crc_low + bx]
    mov bl, dh
    xor dl, [cs:crc_high + bx]
    mov dh, [cs:crc_low + bx]
    loop .pair
    xchg dl, dh
endproc
