; Says what the machine is, from its facts.

%include "boot/closing/closing.inc"

; harness/tools/screen_rules.c gives these topics the first places.
FACT_CPU            equ 0
FACT_FPU            equ 1
FACT_MACHINE        equ 2
FACT_BIOS           equ 3
FACT_BIOS_MAKER     equ 4

LOWER_CASE          equ 'a' - 'A'
ACRONYM_LENGTH      equ 3           ; AMD, AMI, DTK and IBM

; in_words FACT, KEY, VALUE, WORDS, VALUE, WORDS...: adds the words for the fact's value, if it has any.
%macro in_words 3+
    mov al, %1
    text si, %2
    text bx, %3, 0
    call add_words_for
%endmacro

; Adds two rows or so.
; In: nothing. Out: nothing. Clobbers: AX, BX, SI, DI.
machine_show:
    say "This PC has"
    in_words FACT_CPU, "class", "8086", 0, "an 8088 or 8086,", 0, "v20", 0, "a V20 or V30,", 0, "186", 0, "an 80186,", 0, \
        "286", 0, "a 286,", 0, "386", 0, "a 386,", 0, "486", 0, "a 486,", 0, "586", 0, "a Pentium-class CPU,", 0, \
        "686", 0, "a CPU of the P6 class or later,"
    in_words FACT_FPU, "kind", "none", 0, "no FPU,", 0, "8087", 0, "an 8087,", 0, "287", 0, "a 287,", 0, "387", 0, "a 387,", 0, \
        "487", 0, "an FPU,", 0, "onchip", 0, "an FPU on the chip,"
    in_words FACT_MACHINE, "class", "xt", 0, "and a PC's or XT's board.", 0, "pcjr", 0, "and a PCjr's board.", 0, \
        "other", 0, "and a board of its own kind."
    has NEED_AT
    jz .bios
    in_words FACT_MACHINE, "pci", "no", 0, "and an AT's board.", 0, "yes", 0, "and a PCI board."
.bios:
    mov al, FACT_CPU
    text si, "vendor"
    text bx, "The CPU is by"
    call add_sentence
    mov al, FACT_BIOS_MAKER
    text si, "name"
    text bx, "The BIOS is by"
    call add_sentence
    mov al, FACT_BIOS
    text si, "date"
    text bx, "The BIOS dates from"
    call add_sentence
    jmp page_end_row

; The value of key SI in fact AL, at SI. ZF if there is none.
fact_value:
    xor ah, ah
    call subject_fetch
    jnc value_find
    xor si, si
    ret

; BX has pairs of a value and its words.
add_words_for:
    call fact_value
    jz .done
    mov di, si
    mov si, bx
.pair:
    call glob_match
    pushf
    call skip_string
    popf
    je page_words
    call skip_string
    cmp byte [si], 0
    jne .pair
.done:
    ret

; The words at BX, and then the value as a name, up to any character that the log has had to escape.
add_sentence:
    call fact_value
    jz .done
    mov di, si
    cmp byte [di], '%'
    je .done
    cmp word [di], 'un'             ; known
    je .letter
    cmp byte [di + ACRONYM_LENGTH], 0
    jne .capital
    and word [di + 1], ~(LOWER_CASE * 0x0101)
.capital:
    cmp byte [di], 'a'
    jb .letter
    and byte [di], ~LOWER_CASE
.letter:
    inc di
    cmp byte [di], '%'
    je .ended
    cmp byte [di], 0
    jne .letter
.ended:
    mov word [di], '.'
    xchg si, bx
    call page_words
    mov si, bx
    jmp page_words
.done:
    ret
