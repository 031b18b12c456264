; The closing screen: what the machine is, its traits in the words of the rule files, its main times, and what to do next.
; It is meant to be photographed, so it is all there at once, and no word is broken.

%include "boot/closing/closing.inc"

global closing_show

ROW_MACHINE         equ 1
ROW_TIMES           equ 15
ROW_NOTICES         equ 18          ; boot/summary.asm has these three
ROW_NEXT            equ 21

var page_row, 1
var page_ink, 1
var page_limit, 1                   ; the first row that may not be written
var page_end, 2                     ; of the row's text so far, in screen_text

; Fills the rows that the run has left blank.
; In: the kept records. Out: nothing. Clobbers: AX.
proc closing_show, bx, cx, dx, si, di
    mov ax, INK_BRIGHT << 8 | ROW_MACHINE
    mov dl, ROW_TIMES
    call page_start
    call machine_show
    mov byte [page_ink], INK_NORMAL
    mov al, ROW_TIMES
    call traits_show
    mov ax, INK_BRIGHT << 8 | ROW_TIMES
    mov dl, ROW_NOTICES
    call page_start
    call times_show
    mov ax, INK_NORMAL << 8 | ROW_NEXT
    mov dl, ROW_WHERE
    call page_start
    call journal_is_on
    jc .unsaved
    say "Next, open pcquirks.html in a browser, and give it PCQUIRKS.LOG from this disk for the verdicts. ", \
        "README.TXT says how, and how to send the log in."
    jmp .said
.unsaved:
    say "For the verdicts, capture the serial port or boot a writable disk. Then give the log to pcquirks.html ", \
        "in a browser, or to pcquirks check."
.said:
    call page_end_row
endproc

; Starts a part of the screen.
; In: AL = its first row, AH = its ink, DL = the first row beyond it. Out: nothing. Clobbers: nothing.
page_start:
    mov [page_row], al
    mov [page_ink], ah
    mov [page_limit], dl
start_row:
    mov word [page_end], screen_text
    ret

; Shows the row, even if it is empty, and goes on to the next.
; In: nothing. Out: nothing. Clobbers: AX.
proc page_end_row, di
    mov al, [page_row]
    cmp al, [page_limit]
    jae .next
    mov ah, [page_ink]
    mov di, [page_end]
    call screen_show
.next:
    inc byte [page_row]
    call start_row
endproc

; Adds words, each after a space, and starts a new row where one would not fit.
; In: SI = the string. Out: SI is past it. Clobbers: AX.
proc page_words, cx, di
.word:
    mov di, si
.letter:
    inc di
    cmp byte [di], ' '
    ja .letter
    mov cx, di
    sub cx, si
    mov di, [page_end]
    add di, cx
    cmp di, screen_text + PAGE_COLUMNS
    jbe .fits
    call page_end_row
.fits:
    mov di, [page_end]
    mov al, ' '
    stosb
    rep movsb
    mov [page_end], di
    lodsb
    test al, al
    jnz .word
endproc
