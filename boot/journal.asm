; The log file on the boot disk, which is also the journal of the run.
;
; The file is made at its full size, as sectors of spaces that end in CR LF. Its first sector
; says where the latest run starts. A record never crosses a sector's end, and a run starts on a
; sector of its own, so a write never touches an earlier run. The buffer holds the first sector,
; then the run.

JOURNAL_OFF         equ 0
JOURNAL_ON          equ 1
JOURNAL_MISSING     equ 2
JOURNAL_PROTECTED   equ 3
JOURNAL_FULL        equ 4
JOURNAL_FAILED      equ 5

RUN_BUFFER          equ SECTOR_SIZE
RUN_BUFFER_END      equ RUN_BUFFER + RUN_SECTORS * SECTOR_SIZE
WITNESS_BUFFER      equ (BUFFER_SECTORS - 1) * SECTOR_SIZE
SECTOR_TEXT         equ SECTOR_SIZE - 2
READ_AHEAD          equ 8
WRITE_TRIES         equ 3
; The witness lies this far ahead of the write, so that both fit in one turn of a floppy.
WITNESS_DISTANCE    equ 3
; An 8088 cannot spare a turn of the disk for each record, and saves this many bytes at a time.
LAZY_BYTES          equ 6 * SECTOR_SIZE
UNREADABLE          equ '?'

var journal_state, 1
var journal_lazy, 1
var log_start, 2                    ; the file's first sector on the disk
var log_sectors, 2
var run_start, 2                    ; the run's first sector in the file
var journal_end, 2                  ; in the buffer
var journal_saved, 2                ; the disk has everything before this

; Notes where the file lies, while the FAT is still in the buffer. ES is BUFFER_SEGMENT.
proc journal_locate, bx, cx
    text ax, "PCQUIRKSLOG"
    call fat_find
    jc .done
    call fat_extent
    jc .done
    mov [log_start], ax
    mov [log_sectors], cx
endproc

; Opens the journal. If it holds an unfinished run of this machine, sets `place`.
proc journal_open, bx, cx, dx, si, di, es
    cmp byte [setting_journal], 0
    je .done
    mov ax, BUFFER_SEGMENT
    mov es, ax
    mov byte [journal_state], JOURNAL_MISSING
    call journal_read_head
    jne .done
    mov byte [journal_state], JOURNAL_ON
    call journal_read_run
    mov di, LOG_HEAD_MACHINE
    call read_hex16
    cmp ax, [fingerprint]
    jne .new_run
    ; Written back unchanged: on a disk that is protected by now, the run cannot go on.
    call journal_write_head
    jc .done
    call journal_replay
    jc .new_run
    call journal_resume
    jmp .done
.new_run:
    call journal_new_run
endproc

; ZF if the file is one of ours, and whole.
journal_read_head:
    cmp word [log_sectors], 1
    jb .done
    mov ax, [log_start]
    mov cx, 1
    xor bx, bx
    call disk_read
    inc cx                          ; clears ZF and leaves CF
    jc .done
    text si, "pcquirks log 1:"
    xor di, di
    mov cx, LOG_HEAD_MAGIC_SIZE
    repe cmpsb
    jne .done
    mov di, LOG_HEAD_RUN
    call read_hex16
    mov [run_start], ax
    dec ax
    cmp ax, [log_sectors]
    jb .size
    inc cx
    ret
.size:
    mov di, LOG_HEAD_SIZE
    call read_hex16
    cmp ax, [log_sectors]
.done:
    ret

; Reads the latest run. Returns in DX how many sectors it has used.
journal_read_run:
    xor dx, dx
    mov bx, RUN_BUFFER
    mov si, READ_AHEAD
.piece:
    mov ax, [run_start]
    add ax, dx
    mov cx, [log_sectors]
    sub cx, ax
    jz .done
    cmp dx, RUN_SECTORS
    jae .done
    cmp cx, si
    jbe .read
    mov cx, si
.read:
    add ax, [log_start]
    call disk_read
    jnc .sector
    mov si, 1
    cmp cx, si
    jne .piece
    mov byte [es:bx], UNREADABLE
.sector:
    cmp byte [es:bx], ' '
    je .done
    inc dx
    add bh, 2
    loop .sector
    jmp .piece
.done:
    ret

; Goes through the run's records, of which DX sectors are used, and leaves the last in `line`.
; Sets journal_end after it and returns its number in CX, or CF if the run cannot be continued.
; Only the last sector may be damaged: that is a power cut in mid-write.
proc journal_walk, bx, dx, si, di
    xor cx, cx
    mov bx, RUN_BUFFER
    mov [journal_end], bx
    mov dh, dl
    xor dl, dl
    shl dx, 1                       ; now the offset of the last used sector
.record:
    mov ax, bx
    and ax, ~(SECTOR_SIZE - 1)
    cmp ax, dx
    ja .end
    cmp byte [es:bx], ' '
    je .next_sector
    cmp byte [es:bx], CR
    jne .text
.next_sector:
    or bx, SECTOR_SIZE - 1
    inc bx
    jmp .record
.text:
    call journal_fetch
    jne .damaged
    call record_body
    dec ax
    cmp ax, cx
    jne .damaged
    inc cx
    cmp word [si], 'en'
    stc
    je .done
    mov [journal_end], bx
    cmp byte [journal_showing], 0
    je .record
    call journal_show
    jmp .record
.damaged:
    cmp bx, dx
    jb .done
.end:
    cmp cx, 1
endproc

var journal_showing, 1
var journal_last, 2                 ; where the last sound record starts

; Copies the record at ES:BX to `line`, and moves BX past it. ZF if it is sound.
proc journal_fetch, cx, di, es
    mov cx, bx
    mov di, line
.byte:
    mov al, [es:bx]
    inc bx
    mov [di], al
    inc di
    cmp di, line + RECORD_MAX
    ja .done
    cmp al, LF
    jne .byte
    sub di, line
    mov [line_length], di
    push ds
    pop es
    call record_is_sound
    jne .done
    mov [journal_last], cx
endproc

proc journal_show, es
    push ds
    pop es
    call summary_take
endproc

; Sets `place` and puts the run's records back on the screen, or sets CF.
journal_replay:
    call journal_walk
    jc .done
    mov [place], cx
    mov byte [journal_showing], 1
    call journal_walk
.done:
    ret

journal_resume:
    mov di, [journal_end]
    mov [journal_saved], di
    call journal_blank
    mov byte [place_is_exact], 1
    has NEED_286
    jnz .done
    ; After a lazy journal the case that died is unknown. From here on it is kept exactly.
    mov di, LOG_HEAD_EXACT
    call read_hex16
    cmp ax, [run_start]
    je .done
    mov byte [place_is_exact], 0
    mov ax, [run_start]
    call append_hex16
    jmp journal_write_head
.done:
    ret

; Starts a run after the DX sectors of the latest one.
journal_new_run:
    add dx, [run_start]
    mov ax, [log_sectors]
    sub ax, dx
    cmp ax, RUN_SECTORS
    jae .room
    mov byte [journal_state], JOURNAL_FULL
    ret
.room:
    mov [run_start], dx
    mov di, RUN_BUFFER
    mov [journal_end], di
    mov [journal_saved], di
    call journal_blank
    has NEED_286
    jnz .head
    mov byte [journal_lazy], 1
.head:
    mov ax, dx
    mov di, LOG_HEAD_RUN
    call append_hex16
    mov ax, [fingerprint]
    mov di, LOG_HEAD_MACHINE
    call append_hex16
; The sector has just been read from this disk, which stands in for a witness. CF on failure.
journal_write_head:
    push dx
    mov dx, WRITE_TRIES
.try:
    mov ax, [log_start]
    mov cx, 1
    xor bx, bx
    call disk_write
    jnc .done
    mov byte [journal_state], JOURNAL_PROTECTED
    cmp byte [disk_status], DISK_WRITE_PROTECTED
    stc
    je .done
    mov byte [journal_state], JOURNAL_FAILED
    cmp byte [disk_status], DISK_CHANGED
    stc
    je .done
    dec dx
    jnz .try
.done:
    pop dx
    jc .failed
    mov byte [journal_state], JOURNAL_ON
.failed:
    ret

; Empties the buffer from ES:DI on.
journal_blank:
    mov cx, di
    or cx, SECTOR_SIZE - 1
    dec cx
    sub cx, di
    mov al, ' '
    rep stosb
    mov ax, LF << 8 | CR
    stosw
    cmp di, RUN_BUFFER_END
    jb journal_blank
    ret

; Adds the record in `line` to the buffer.
proc journal_append, cx, si, di, es
    cmp byte [journal_state], JOURNAL_ON
    jne .done
    mov di, [journal_end]
    mov cx, [line_length]
    mov ax, di
    and ax, SECTOR_SIZE - 1
    add ax, cx
    cmp ax, SECTOR_TEXT
    jb .fits
    or di, SECTOR_SIZE - 1
    inc di
    cmp di, RUN_BUFFER_END
    jb .fits
    call journal_flush
    mov al, JOURNAL_FULL
    call journal_give_up
    jmp .done
.fits:
    mov ax, BUFFER_SEGMENT
    mov es, ax
    mov si, line
    rep movsb
    mov [journal_end], di
endproc

; For the reason in AL. Cases that need the journal are skipped from here on.
journal_give_up:
    mov [journal_state], al
    revoke NEED_JOURNAL
    jmp summary_where

journal_commit:
    cmp byte [journal_lazy], 0
    je journal_flush
    mov ax, [journal_end]
    sub ax, [journal_saved]
    cmp ax, LAZY_BYTES
    jae journal_flush
    ret

proc journal_flush, bx, cx, dx, si, es
    cmp byte [journal_state], JOURNAL_ON
    jne .done
    mov bx, [journal_saved]
    mov cx, [journal_end]
    cmp bx, cx
    je .done
    mov [journal_saved], cx
    mov ax, BUFFER_SEGMENT
    mov es, ax
    and bx, ~(SECTOR_SIZE - 1)
    sub cx, bx
    mov cl, ch
    shr cl, 1
    xor ch, ch
    inc cx
    mov si, WRITE_TRIES
.try:
    call journal_same_disk
    jne .failed
    call journal_sector_of
    call disk_write
    jnc .done
    dec si
    jnz .try
.failed:
    push ds
    pop es
    mov al, JOURNAL_FAILED
    call journal_give_up
endproc

; The disk sector of the buffer's sector at BX, in AX.
journal_sector_of:
    mov al, bh
    shr al, 1
    xor ah, ah
    test al, al
    jz .head
    dec ax
    add ax, [run_start]
.head:
    add ax, [log_start]
    ret

; ZF if the disk in the drive is still ours: a sector that we wrote shortly before the one at BX
; reads back as we left it.
proc journal_same_disk, bx, cx, si, di, ds
    sub bx, WITNESS_DISTANCE * SECTOR_SIZE
    jnc .witness
    xor bx, bx
.witness:
    mov si, bx
    call journal_sector_of
    mov bx, WITNESS_BUFFER
    mov cx, 1
    call disk_read
    inc cx                          ; clears ZF and leaves CF
    jc .done
    mov di, bx
    push es
    pop ds
    mov cx, SECTOR_SIZE / 2
    repe cmpsw
endproc

; Sends the journal's last record again: a power cut may have come before it left the wire. Not
; so after a `try`, where the case itself is the likely cause, and the record is out.
proc journal_resend, bx, si, es
    cmp byte [journal_showing], 0
    je .done
    mov ax, BUFFER_SEGMENT
    mov es, ax
    mov bx, [journal_last]
    call journal_fetch
    call record_body
    cmp word [si], 'tr'
    je .done
    call record_send
endproc
