; Keeps the records that the closing screen is made from. After a reboot they come from the journal again. A run that has
; none keeps them if the firmware has left that memory alone, as the ROM form's does. Otherwise boot/recap.asm asks some of those cases again.

%include "boot/public.inc"
%include "screen_rules.inc"

; The store has the run's mark at both ends. An entry has its size, the first letter of its kind, and then the record from
; the id to the last value, with a space and a zero behind it.
KEPT_MARK           equ 0
KEPT_END            equ 2
KEPT_FIRST          equ 4
KEPT_LAST_MARK      equ KEPT_SIZE - 2
ENTRY_KIND          equ 1
ENTRY_TEXT          equ 2

; A key is made of an id's two ends and its length. It rules out most records at once, and the CRC does the rest.
%assign SUBJECT_COUNT 0
%macro subject_key 1
    %strlen ID_LENGTH %1
    %substr FIRST_LETTER %1 1
    %substr LAST_LETTER %1 ID_LENGTH
    db LAST_LETTER, (ID_LENGTH + 2 * FIRST_LETTER) & 0xFF
    %assign SUBJECT_COUNT SUBJECT_COUNT + 1
%endmacro
%macro subject_crc 1
    crc_of %1
    dw CRC
%endmacro

[section .rodata]
subject_keys: each_subject subject_key
subject_crcs: each_subject subject_crc
__?SECT?__

; kept_proc NAME, REGISTER...: a routine with the store in ES.
%macro kept_proc 2+
    proc %1, %2, es
    mov di, KEPT_SEGMENT
    mov es, di
%endmacro

; Empties the store, unless an earlier boot of this run has left it.
; In: AX = the run's mark. Out: nothing. Clobbers: nothing.
kept_proc kept_open, di
    cmp ax, [es:KEPT_MARK]
    jne .new
    cmp ax, [es:KEPT_LAST_MARK]
    je .done
.new:
    mov [es:KEPT_MARK], ax
    mov [es:KEPT_LAST_MARK], ax
    call kept_clear
endproc

; Empties it.
; In: nothing. Out: nothing. Clobbers: nothing.
kept_proc kept_clear, di
    mov word [es:KEPT_END], KEPT_FIRST
endproc

; Says whether the closing screen looks at a case or a fact.
; In: CX bytes at SI = its id or topic. Out: ZF if so. Clobbers: AX.
proc kept_is_wanted, cx, di
    mov di, si
    add di, cx
    mov ah, cl
    add ah, [si]
    add ah, [si]
    mov al, [di - 1]
    push cx
    mov di, subject_keys
    mov cx, SUBJECT_COUNT
    repne scasw
    pop cx
    jne .done
    push dx
    mov dx, CRC_START
    call crc_add
    mov ax, dx
    pop dx
    mov di, subject_crcs
    mov cx, SUBJECT_COUNT
    repne scasw
endproc

; Keeps a record, unless it has that one already.
; In: CX bytes at SI = its id, DX = how many there are up to its last value, AL = the first letter of its kind.
; Out: nothing. Clobbers: AX.
kept_proc kept_add, cx, si, di
    call locate
    jnc .done
    mov cx, di
    add cx, dx
    add cx, ENTRY_TEXT + 2
    cmp cx, KEPT_LAST_MARK
    ja .done
    mov [es:KEPT_END], cx
    sub cx, di
    mov ah, al
    mov al, cl
    stosw
    mov cx, dx
    rep movsb
    mov ax, ' '
    stosw
endproc

; Brings a record back.
; In: SI = its id as a string, AL = 'm' for a measurement. Out: CF if there is none; otherwise AL = the first letter of its
; kind, and `line` has the rest as an entry does. Clobbers: AH.
proc kept_fetch, cx, si, di, ds, es
    push ax
    mov di, line
    call append
    mov cx, di
    sub cx, line
    mov si, line
    pop ax
    mov di, KEPT_SEGMENT
    mov es, di
    call locate
    jc .done
    pushes ds, es
    pop ds
    pop es
    mov si, di
    lodsw
    mov cl, al
    mov di, line
    rep movsb
    mov al, ah
endproc

; Leaves ES:DI at the entry for the CX bytes at SI, or sets CF and leaves it at the end. A measurement, for which AL is 'm',
; has an entry beside that of its case.
proc locate, ax, bx
    mov bx, KEPT_FIRST
.entry:
    mov di, bx
    cmp bx, [es:KEPT_END]
    cmc
    jc .done
    add di, cx
    cmp byte [es:di + ENTRY_TEXT], ' '
    jne .next
    mov ah, [es:bx + ENTRY_KIND]
    cmp ah, al
    je .same_sort
    cmp ah, 'm'
    je .next
    cmp al, 'm'
    je .next
.same_sort:
    pushes cx, si
    lea di, [bx + ENTRY_TEXT]
    repe cmpsb
    pops cx, si
    mov di, bx
    je .done
.next:
    add bl, [es:bx]
    adc bh, 0
    jmp .entry
endproc
