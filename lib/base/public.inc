; What the files of lib/base offer to others. Any name that is not here is private to its file.

%ifndef BASE_PUBLIC
%define BASE_PUBLIC

%include "lib/base/asm.inc"
%include "lib/base/state.inc"

; ---- fat.asm
FAT_SECTORS_MAX     equ 12
ROOT_SECTORS_MAX    equ 16
ROOT_BUFFER         equ FAT_SECTORS_MAX * SECTOR_SIZE
FILE_BUFFER         equ ROOT_BUFFER + ROOT_SECTORS_MAX * SECTOR_SIZE
ENTRY_BYTES         equ 28
%if WIDTH == 16
    extern fat_open, fat_find, fat_load, fat_extent
%endif

; ---- guard.asm
GUARD_TICKS         equ 55          ; 3 s
%if WIDTH == 16
    extern guard_run, guard_drop, note_drop, guard_request
%endif

; guard ROUTINE, TICKS: the routine gets every register as it is, and only AX comes back. CF if it
; was dropped; drop_cause then says why. With 0 ticks it has no time limit.
%macro guard 1-2 GUARD_TICKS
    mov word [guard_request], %1
    mov byte [guard_request + 2], %2
    call guard_run
%endmacro

; ---- measure.asm
struc measure_of
    .unit:      resw 1              ; a string
    .count:     resd 1              ; of the samples; 0 if the case has measured nothing
    .least:     resd 1
    .median:    resd 1
    .most:      resd 1
    .step:      resd 1
endstruc
%if WIDTH == 16
    extern measure, note_measure, divide_long
%endif

; ---- needs.asm
extern needs_check, needs_refuse

%macro refuse 1
    [section .rodata]
%%need: dq %1
    __?SECT?__
    mov xax, %%need
    call needs_refuse
%endmacro

; ---- notes.asm
extern note_inline, note_inline_key, note_escaped, note_hex16, note_hex8, note_bit, note_yes_no
extern notes_clear, note_char, note_text, note_key, hex_digits, note_choice, skip_string

; note "text": appends constant text.
%macro note 1+
    text xax, %1
    call note_text
%endmacro

; choose "first", 0, "second", ...: notes the string that AL numbers.
%macro choose 1+
    push xdx
    text xdx, %1
    call note_choice
    pop xdx
%endmacro

; ---- record.asm
RECORD_TAIL         equ 8           ; " *XXXX", CR, LF
%if WIDTH == 16
    extern record_body, line, line_length, case_id, record_number, record_frame, record_is_sound
%endif

; ---- screen.asm
SCREEN_COLUMNS      equ 80
SCREEN_ROWS         equ 25
INK_NORMAL          equ 0x07
INK_BRIGHT          equ 0x0F
INK_INVERSE         equ 0x70
%if WIDTH == 16
    extern screen_segment, screen_text, screen_show, screen_fill
%endif

; ---- sets.asm
%if WIDTH == 16
    extern set_locate
%endif

; ---- strings.asm
%if WIDTH == 16
    extern append, append_hex16, lower_case, append_decimal, read_hex16, read_decimal, find_word
    extern glob_match, crc_add
%endif

%macro append_text 1+
    text si, %1
    call append
%endmacro

%endif
