; A polled serial port. It uses only what an 8250 has, and no handshake, so a missing cable is
; not noticed and a missing UART costs one time-out.

%include "lib/chips/public.inc"

UART_DATA           equ 0
UART_INTERRUPTS     equ 1
UART_LINE_CONTROL   equ 3
UART_MODEM_CONTROL  equ 4
UART_LINE_STATUS    equ 5
UART_DIVISOR_ACCESS equ 0x80
UART_8N1            equ 0x03
UART_DTR_RTS        equ 0x03
UART_CAN_TAKE       equ 0x20
UART_IDLE           equ 0x40
UART_WAIT           equ 50 * PIT_PER_MS ; six characters at the lowest rate that we offer
BYTES_A_ROUND       equ 12          ; to `byte_port`, where a simulated core pays for each instruction

var uart_address, 2                 ; the port that is to be used, or 0
var uart_rate, 1                    ; among the words of the setting `baud`
var uart_byte_port, 2               ; if not 0, it takes each byte with no set-up and no wait
var uart_ram_log, 1                 ; RAM_LOG takes the bytes first
var uart_base, 2                    ; the same while it works; 0: nothing is sent

[section .rodata]
baud_divisors:  db 96, 48, 24, 12, 6, 3, 2, 1
__?SECT?__

; AH to register AL.
proc uart_set, dx
    mov dx, [uart_base]
    add dl, al
    outb dx, ah
endproc

; Sets the port to uart_rate and 8N1.
; In: uart_address. Out: uart_base. Clobbers: AX.
proc uart_open, bx
    mov ax, [uart_address]
    mov [uart_base], ax
    test ax, ax
    jz .done
    mov bl, [uart_rate]
    xor bh, bh
    mov ax, UART_DIVISOR_ACCESS << 8 | UART_LINE_CONTROL
    call uart_set
    mov ah, [baud_divisors + bx]
    mov al, UART_DATA
    call uart_set
    mov ax, UART_INTERRUPTS         ; the divisor's high byte, for now
    call uart_set
    mov ax, UART_8N1 << 8 | UART_LINE_CONTROL
    call uart_set
    mov ax, UART_INTERRUPTS
    call uart_set
    mov ax, UART_DTR_RTS << 8 | UART_MODEM_CONTROL
    call uart_set
endproc

; Waits for status bit BL at port DX. CF if it never comes, and the port is given up.
uart_wait:
    in al, dx
    test al, bl
    jnz .ready
    mov ax, UART_WAIT
    call deadline_set
.poll:
    call deadline_passed
    sbb ah, ah
    in al, dx
    test al, bl
    jnz .ready
    test ah, ah
    jz .poll
    mov word [uart_base], 0
    stc
.ready:
    ret

; Appends CX bytes at SI to RAM_LOG, where `pcquirks run` reads them with no system call for each. CF if it is full.
proc append_to_ram, cx, si, di, es
    mov ax, RAM_LOG >> 4
    mov es, ax
    mov di, [es:0]
    cmp di, RAM_LOG_FULL
    cmc
    jc .done
    push ax
    add ax, di
    inc ax
    mov es, ax
    xor di, di
    rep movsb
    pop es
    add di, 15
    mov cl, 4
    shr di, cl
    add [es:0], di
endproc

; Sends bytes, and returns once the last has left the wire, as the machine may be about to die.
; In: CX bytes at SI. Out: nothing. Clobbers: AX.
proc uart_send, bx, cx, dx, si
    mov dx, [uart_byte_port]
    test dx, dx
    jz .uart
    cmp byte [uart_ram_log], 0
    je .plain
    call append_to_ram
    jnc .done
.plain:
    sub cx, BYTES_A_ROUND
    jb .rest
    %rep BYTES_A_ROUND
        lodsb
        out dx, al
    %endrep
    jmp .plain
.rest:
    add cx, BYTES_A_ROUND
    jz .done
.single:
    lodsb
    out dx, al
    loop .single
    jmp .done
.uart:
    mov dx, [uart_base]
    test dx, dx
    jz .done
    add dx, UART_LINE_STATUS
    mov bl, UART_CAN_TAKE
.byte:
    call uart_wait
    jc .done
    sub dx, UART_LINE_STATUS
    lodsb
    out dx, al
    add dx, UART_LINE_STATUS
    loop .byte
    mov bl, UART_IDLE
    call uart_wait
endproc
