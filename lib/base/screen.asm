; The 80-column text screen of an MDA, CGA, EGA or VGA. It is written directly: probes own vector
; 10h, and after a reset the video BIOS may have lost its state.

%include "lib/base/public.inc"

var screen_segment, 2
var screen_text, 2 * SCREEN_COLUMNS + LABEL_MAX

; Shows screen_text as one row.
; In: DI = the end of the text, AL = the row, AH = the ink. Out: nothing. Clobbers: AX.
proc screen_show, bx, cx, dx, si, di
    mov si, screen_text
    mov cx, di
    sub cx, si
    mov bh, ah
    mov ah, SCREEN_COLUMNS
    mul ah
    mov di, ax
    mov ah, bh
    mov dx, SCREEN_COLUMNS
    call screen_fill
endproc

; Fills cells with text, and the rest of them with spaces.
; In: DX cells from cell DI on, CX bytes at SI, AH = the ink. Out: nothing. Clobbers: AL.
proc screen_fill, cx, di, es
    shl di, 1
    cmp cx, dx
    jbe .fits
    mov cx, dx
.fits:
    push ax
    mov ax, SHADOW_SEGMENT
    mov es, ax
    pop ax
    pushes dx, si, di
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
    pops dx, si, di
    pushes si, ds
    mov si, di
    mov cx, dx
    push es
    mov es, [screen_segment]
    pop ds
    rep movsw
    pops si, ds
endproc
