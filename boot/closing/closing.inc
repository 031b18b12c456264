; What the files of the closing screen share. They lie in a bank of their own, which is loaded after `end`.

%include "boot/public.inc"
%include "screen_rules.inc"

; ---- page.asm
; A row has a margin on each side.
PAGE_COLUMNS        equ SCREEN_COLUMNS - 2
extern page_start, page_words, page_end_row, page_row, page_ink

; say TEXT...: changes AX and SI.
%macro say 1+
    text si, %1
    call page_words
%endmacro

; ---- traits.asm
extern subject_fetch, value_find, traits_show

; ---- machine.asm and times.asm
extern machine_show, times_show
