; Writes the `fatal` record, for both the stage and the ROM form's firmware. It uses no routine or variable of the
; stage, since those may be what has failed.
;
; The file that includes this one defines:
;   fatal_byte_port   a word: the setting `byte_port`, or 0
;   fatal_uart        a macro that leaves the address of a UART that is set up in DX, or 0. It uses no stack
;   fatal_sent        where it goes on afterwards, with interrupts off and the record at DS:FATAL_LINE

FATAL_LINE_STATUS   equ 5
FATAL_CAN_TAKE      equ 0x20

; In: DS:SI = the words after "why=", which end with a zero; DX = their value. Out: it does not return.
; Clobbers: everything.
fatal_write:
    cli
    cld
    xor ax, ax
    mov es, ax
    mov ss, ax
    mov sp, FATAL_STACK_TOP
    mov di, FATAL_LINE
    mov ax, LF << 8 | CR            ; another record may be half sent
    stosw
    pushes dx, si, ds
    push cs
    pop ds
    mov si, .opening
    mov dx, [es:LAST_SENT]
    inc dx
    call .expand
    pops dx, si, ds
    call .expand
    push es
    pop ds
    mov si, FATAL_LINE + 2
    mov dx, CRC_START
.crc_byte:
    lodsb
    xor dh, al
    mov cx, 8
.crc_bit:
    shl dx, 1
    jnc .crc_next
    xor dx, CRC_POLYNOMIAL
.crc_next:
    loop .crc_bit
    cmp si, di
    jb .crc_byte
    mov ax, ' *'
    stosw
    mov al, dh
    call .hex8
    mov al, dl
    call .hex8
    mov ax, LF << 8 | CR
    stosw
    mov byte [di], 0
    mov si, FATAL_LINE
    jmp fatal_send

.opening: db "@", FATAL_DECIMAL, " fatal why=", 0

.letter:
    stosb
.expand:
    lodsb
    cmp al, FATAL_DECIMAL
    ja .letter
    test al, al
    jz .return
    cmp al, FATAL_HEX8
    mov ax, dx
    mov bx, .expand
    push bx
    jne .decimal
.hex8:
    push ax
    mov cl, 4
    shr al, cl
    call .digit
    pop ax
.digit:
    and al, 0x0F
    add al, '0'
    cmp al, '9'
    jbe .store
    add al, 'A' - '9' - 1
.store:
    stosb
.return:
    ret
.decimal:
    mov bx, 10
    xor dx, dx
    div bx
    push dx
    test ax, ax
    jz .lowest
    call .decimal
.lowest:
    pop ax
    jmp .digit

; Sends text. It needs no RAM.
; In: DS:SI = the text, which ends with a zero. Out: it does not return. Clobbers: everything.
fatal_send:
    mov dx, [cs:fatal_byte_port]
    xor bx, bx                      ; how far the status register lies from the data, if there is one
    test dx, dx
    jnz .byte
    fatal_uart
    mov bl, FATAL_LINE_STATUS
    test dx, dx
    jz .sent
.byte:
    test bx, bx
    jz .send
    add dx, bx
    xor cx, cx                      ; 65,536 bus cycles outlast a character at the lowest rate
.wait:
    in al, dx
    test al, FATAL_CAN_TAKE
    loopz .wait
    sub dx, bx
.send:
    lodsb
    test al, al
    jz .sent
    out dx, al
    jmp .byte
.sent:
    jmp fatal_sent
