; The trap entry for 16-bit code, in real and in protected mode.

%include "lib/cpu/public.inc"

extern bank_window

STUB_SIZE           equ 6
HOOKED_COUNT        equ VECTOR_MF + 3

var bios_vectors, 2 * 4 * HOOKED_COUNT ; what each hooked vector held before, and then what it holds for us
OURS                equ 4 * HOOKED_COUNT
var trap_diversion, 2               ; if not 0, real-mode traps go there, with AX pushed and the vector in AL

%macro stub 1
    push ax
    mov al, %1
    jmp strict near trap_entry
%endmacro
STUB_VECTOR         equ 2           ; where a stub holds its number

stubs:
%assign VECTOR 0
%rep VECTOR_MF + 1
    stub VECTOR
    %assign VECTOR VECTOR + 1
%endrep
    stub VECTOR_IRQ13
    stub VECTOR_IRQ15

; The code segment tells the mode. `mode` cannot: a reset leaves protected mode unannounced.
trap_entry:
    cmp al, VECTOR_STEP             ; no probe sets TF, but a BIOS may return with it
    je .ignore
    push dx
    mov dx, cs
    test dx, dx
    pop dx
    jnz .ours
    cmp word [cs:trap_diversion], 0
    je .ours
    jmp [cs:trap_diversion]
.ours:
    pushes dx, bp, ds
    mov bp, sp
    add bp, 8
    cld
    mov dx, cs
    test dx, dx
    jz .frame
    mov dx, SEL_DATA16
    cmp al, FIRST_CODED_VECTOR
    jb .frame
    cmp al, VECTOR_PF
    ja .frame
    push word [bp]
    pop word [ss:trap_code]
    add bp, 2
.frame:
    mov ds, dx
    mov dx, [bp]
    call trap_event
    cmp al, TRAP_RETURN
    jne .leave
    pops dx, bp, ds
.ignore:
    pop ax
.return:
    iret
.leave:
    ; An emulator may hold an exception to be in progress until an IRET. Only cr0.again is to show that.
    cmp byte [trap_without_iret], 0
    jne .left
    pushf
    push cs
    call .return
.left:
    mov byte [trap_without_iret], 0
    mov dx, ds
    mov es, dx
    mov ss, dx
    cmp al, TRAP_RESUME
    jne guard_drop
    jmp [step_exit]

; Calls a routine for each hooked vector, with BX at the vector, SI at its stub and DI at its saved copy.
; In: AX = the routine, which may change AX and BX. Out: nothing. Clobbers: AX.
proc each_vector, bx, cx, dx, si, di
    mov dx, ax
    mov si, stubs
    mov di, bios_vectors
    mov cx, HOOKED_COUNT
.vector:
    mov bl, [si + STUB_VECTOR]
    xor bh, bh
    shl bx, 1
    shl bx, 1
    call dx
    add si, STUB_SIZE
    add di, 4
    loop .vector
endproc

; Takes the vectors for the first time.
; In: interrupts are off. Out: nothing. Clobbers: AX.
vectors_open:
    mov ax, .one
    call each_vector
    jmp vectors_hook
.one:
    mov [di + OURS], si
    ret

; Points the vectors at our stubs. Whatever stands in place of a stub is the BIOS's from then on.
; In: interrupts are off. Out: nothing. Clobbers: AX.
vectors_hook:
    mov ax, .one
    jmp each_vector
.one:
    mov ax, [di + OURS]
    cmp [bx], ax
    jne .take
    mov ax, [di + OURS + 2]
    cmp [bx + 2], ax
    je .done
.take:
    mov ax, [di + OURS]
    xchg ax, [bx]
    mov [di], ax
    mov ax, [di + OURS + 2]
    xchg ax, [bx + 2]
    mov [di + 2], ax
.done:
    ret

; Sends #UD in real mode to another handler first, which passes it on by STAGE_UD_HANDLER.
; In: CX:AX = the handler. Out: nothing. Clobbers: nothing.
vector_divert_ud:
    mov word [STAGE_UD_HANDLER], stubs + STUB_SIZE * VECTOR_UD
    mov word [STAGE_UD_HANDLER + 2], 0
    mov [bios_vectors + OURS + 4 * VECTOR_UD], ax
    mov [bios_vectors + OURS + 4 * VECTOR_UD + 2], cx
    mov [4 * VECTOR_UD], ax
    mov [4 * VECTOR_UD + 2], cx
    ret

; Checks that the vectors are still ours. A probe that was dropped may have left one at a handler of its own, and
; that one is taken back.
; In: nothing. Out: ZF if they are. Clobbers: AX.
proc vectors_verify, cx, si, di, bp
    mov si, bios_vectors + OURS
    xor di, di
    mov cx, 2 * (VECTOR_MF + 1)
    repe cmpsw
    jne .each
    mov di, 4 * VECTOR_IRQ13
    mov cl, 2
    repe cmpsw
    jne .each
    mov di, 4 * VECTOR_IRQ15
    mov cl, 2
    repe cmpsw
    je .done
.each:
    xor bp, bp
    mov ax, .one
    call each_vector
    test bp, bp
    jmp .done
.one:
    mov ax, [di + OURS]
    cmp word [bx + 2], 0
    jne .compare
    cmp word [bx], bank_window
    jb .compare
    cmp word [bx], STAGE_LIMIT
    jae .compare
    mov [bx], ax
.compare:
    xor ax, [bx]
    or bp, ax
    mov ax, [di + OURS + 2]
    xor ax, [bx + 2]
    or bp, ax
    ret
endproc

; Gives the vectors back.
; In: AX = a bit for each of the first 16 that stays ours. Out: nothing. Clobbers: AX.
proc vectors_unhook, bp
    mov bp, ax
    mov ax, .one
    call each_vector
    jmp .done
.one:
    shr bp, 1
    jc .kept
    mov ax, [di]
    mov [bx], ax
    mov ax, [di + 2]
    mov [bx + 2], ax
.kept:
    ret
endproc

; Finds the BIOS's handler for a vector.
; In: AL = the vector. Out: BX points at the far pointer. Clobbers: nothing.
vector_of_bios:
    mov bx, bios_vectors + 4 * (VECTOR_MF + 1)
    cmp al, VECTOR_IRQ13
    je .done
    mov bl, al
    xor bh, bh
    shl bx, 1
    shl bx, 1
    cmp al, VECTOR_MF
    ja .done
    add bx, bios_vectors
.done:
    ret
