; Text routines for the stage.

%include "lib/base/public.inc"

; Copies the string at SI to DI, without its zero. Both move on.
append:
    lodsb
    test al, al
    jz .end
    stosb
    jmp append
.end:
    ret

; AX in decimal, to DI.
proc append_decimal, bx, dx
    mov bx, 10
    xor dx, dx
    div bx
    test ax, ax
    jz .digit
    call append_decimal
.digit:
    mov al, dl
    add al, '0'
    stosb
endproc

; AX as four hexadecimal digits, to ES:DI.
append_hex16:
    push ax
    mov al, ah
    call hex_digits
    stosw
    pop ax
    call hex_digits
    stosw
    ret

; Four hexadecimal digits at ES:DI, in AX.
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

; The decimal digits at SI, in AX. SI moves past them.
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

lower_case:
    cmp al, 'A'
    jb .done
    cmp al, 'Z'
    ja .done
    add al, 'a' - 'A'
.done:
    ret

; Which of the strings at DI equals the one at SI, whatever its case? The list ends with an empty
; string. Its number in AX, or CF.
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

; ZF if the string at DI matches the pattern at SI, in which * is any text and ? any character.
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

; Adds CX bytes at SI to the CRC-16/CCITT-FALSE in DX, a byte at a time and with no table.
proc crc_add, bx, cx, si
    jcxz .done
    mov bx, cx
    mov cl, 4
.byte:
    lodsb
    xor al, dh
    mov ah, al
    shr ah, cl
    xor al, ah                      ; x; the new CRC is (old << 8) ^ x << 12 ^ x << 5 ^ x
    mov dh, dl
    mov dl, al
    xor ah, ah
    shl ax, cl
    xor dh, al
    shl ax, 1
    xor dx, ax
    dec bx
    jnz .byte
endproc
