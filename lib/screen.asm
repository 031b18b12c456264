; The 80-column text screen of an MDA, CGA, EGA or VGA. After the start it is written directly:
; probes own vector 10h, and after a reset the video BIOS may have lost its state.

SCREEN_COLUMNS      equ 80
SCREEN_ROWS         equ 25
MODE_MONOCHROME     equ 7
MODE_COLOUR_TEXT    equ 3
SEGMENT_MONOCHROME  equ 0xB000
SEGMENT_COLOUR      equ 0xB800
INK_NORMAL          equ 0x07
INK_BRIGHT          equ 0x0F
INK_INVERSE         equ 0x70

var screen_segment, 2
var screen_text, 2 * SCREEN_COLUMNS + LABEL_MAX

proc screen_open, bx, dx
    mov word [screen_segment], SEGMENT_MONOCHROME
    mov ax, VIDEO_SET_MODE << 8 | MODE_MONOCHROME
    cmp [BDA_VIDEO_MODE], al
    je .set
    mov word [screen_segment], SEGMENT_COLOUR
    mov al, MODE_COLOUR_TEXT
.set:
    bios INT_VIDEO
    mov ah, VIDEO_MOVE_CURSOR
    xor bx, bx
    mov dx, SCREEN_ROWS << 8        ; out of sight
    bios INT_VIDEO
endproc

; Shows screen_text, up to DI, in row AL with ink AH.
screen_show:
    pushes cx, si
    mov si, screen_text
    mov cx, di
    sub cx, si
    call screen_row
    pops cx, si
    ret

; Fills row AL with CX bytes from SI, in ink AH.
proc screen_row, bx, cx, dx, si, di, es
    mov es, [screen_segment]
    mov bh, ah
    mov ah, 2 * SCREEN_COLUMNS
    mul ah
    mov di, ax
    mov ah, bh
    mov dx, SCREEN_COLUMNS
    cmp cx, dx
    jbe .fits
    mov cx, dx
.fits:
    sub dx, cx
    jcxz .pad
.character:
    lodsb
    stosw
    loop .character
.pad:
    mov cx, dx
    mov al, ' '
    rep stosw
endproc
