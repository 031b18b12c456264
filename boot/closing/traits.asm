; Finds the machine's traits among the kept records, as harness/judge/evidence.c does in a log. The tables come from the rule
; files, by way of harness/tools/screen_rules.c.

%include "boot/closing/closing.inc"

; A test's flags.
OF_CASE             equ 1
NEGATED             equ 2
MUST_BE_SEEN        equ 4

; A test. Its key is followed by each value that it accepts, and by an empty one.
struc check
    .subject:   resb 1
    .flags:     resb 1
    .mask:      resw 1
    .key:
endstruc

var rows_wanted, 1
var flows, 1                        ; the sentences follow one another, as there are too few rows for one each

%macro subject_name 1
    [section .rodata]
%%name: db %1, 0
    __?SECT?__
    dw %%name
%endmacro
%macro test_place 6-*
    dw test_%1
%endmacro
%macro test_entry 6-*
test_%1:
    db %2, %3
    dw %4
    %rep %0 - 4
        db %5, 0
        %rotate 1
    %endrep
    db 0
%endmacro
%macro trait_entry 2+
    db %%end - $, %2, 0, %1, 0
%%end:
%endmacro

subject_names:  each_subject subject_name
test_places:    each_test test_place
                each_test test_entry
traits:         each_trait trait_entry
                db 0

; Shows the traits, from the present row on.
; In: AL = the first row that they may not have. Out: nothing. Clobbers: AX, BX, DL, SI.
traits_show:
    sub al, [page_row]
    mov dl, al
    mov byte [rows_wanted], 0
    mov ax, .count
    call each_shown
    sub dl, [rows_wanted]
    sbb al, al
    mov [flows], al
    jc .show
    cmp dl, 2                       ; room for a blank row on each side
    jb .show
    call page_end_row
.show:
    mov ax, .one
    call each_shown
    jmp page_end_row
.count:
    inc byte [rows_wanted]
    cmp cx, PAGE_COLUMNS
    jbe .done
    inc byte [rows_wanted]
.done:
    ret
.one:
    call page_words
    cmp byte [flows], 0
    je page_end_row
    ret

; Calls the routine at AX for each trait that the machine has, with its sentence at SI and the length of that in CX.
proc each_shown, cx, di
    mov di, ax
    mov bx, traits
.trait:
    lea si, [bx + 1]
    add bl, [bx]
    adc bh, 0
    call trait_holds
    jne .next
    lea cx, [bx - 1]
    sub cx, si
    call di
.next:
    cmp byte [bx], 0
    jne .trait
endproc

; ZF if the trait at SI holds, and then SI is at its sentence.
proc trait_holds, bx, dx
    mov bx, precondition_holds
    call list_holds
    jne .done
    mov bx, test_holds
    mov dl, 1                       ; until one way is met
.way:
    call list_holds
    jne .other
    xor dl, dl
.other:
    cmp byte [si], 0
    jne .way
    inc si
    test dl, dl
endproc

; ZF if the routine at BX gives ZF for each test of the list at SI. It moves SI past the list.
proc list_holds, dx, di
    xor dl, dl
.test:
    lodsb
    test al, al
    jz .ended
    test dl, dl
    jnz .test
    xor ah, ah
    mov di, ax
    shl di, 1
    mov di, [test_places - 2 + di]
    call bx
    je .test
    inc dx
    jmp .test
.ended:
    test dl, dl
endproc

; ZF if the test at DI holds. A case that was not answered shows nothing, but a fact that is missing does.
proc test_holds, si
    call fetch_value
    test byte [di + check.flags], OF_CASE
    jz .judge
    cmp al, 'c'
    jne .done
.judge:
    call accepts
endproc

; The same as a precondition, which a case meets by not having answered, unless it must be seen.
proc precondition_holds, si
    call fetch_value
    cmp al, 'l'
    jne .came_back
    test sp, sp
    jmp .done
.came_back:
    cmp al, 'c'
    jne .unseen
    test si, si
    jz .unseen
    call accepts
    jmp .done
.unseen:
    test byte [di + check.flags], MUST_BE_SEEN
endproc

; For the test at DI: AL = the first letter of its record's kind, and SI = its value. Each is 0 if there is none.
fetch_value:
    mov al, [di + check.subject]
    xor ah, ah
    call subject_fetch
    mov si, 0
    jc .none
    push ax
    lea si, [di + check.key]
    call value_find
    pop ax
    ret
.none:
    xor al, al
    ret

; ZF if the test at DI accepts the value at SI.
proc accepts, bx, di
    mov bl, [di + check.flags]
    and bl, NEGATED
    test si, si
    jz .unlisted
    mov ax, [di + check.mask]
    test ax, ax
    jz .compare
    call apply_mask
.compare:
    xchg si, di
    add si, check.key
    call skip_string
.value:
    cmp byte [si], 0
    je .unlisted
    call glob_match
    je .listed
    call skip_string
    jmp .value
.unlisted:
    xor bl, NEGATED
.listed:
    test bl, bl
endproc

; Masks the four digits at SI with AX, in place.
proc apply_mask, dx, di
    mov dx, ax
    mov di, si
    call read_hex16
    and ax, dx
    call append_hex16
endproc

; Brings a subject's record into `line`.
; In: AL = its number, AH = 'm' for its measurement. Out: as for kept_fetch. Clobbers: AH.
proc subject_fetch, si
    mov si, ax
    and si, 0xFF
    shl si, 1
    mov si, [subject_names + si]
    mov al, ah
    call kept_fetch
endproc

; Finds a value in `line`, and ends it with a zero there.
; In: SI = its key. Out: SI = the value, or 0 with ZF. Clobbers: AX.
proc value_find, bx, di
    mov bx, si
    mov di, line
.word:
    cmp byte [di], ' '
    lea di, [di + 1]
    ja .word
    xor si, si
    cmp byte [di], 0
    je .done
    mov si, bx
.letter:
    lodsb
    scasb
    je .letter
    dec di
    test al, al
    jnz .word
    cmp byte [di], '='
    jne .word
    lea si, [di + 1]
.rest:
    inc di
    cmp byte [di], ' '
    ja .rest
    mov byte [di], 0
    test si, si
endproc
