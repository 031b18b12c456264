; The trap entry for 16-bit code, in real and in protected mode.

FIRST_CODED_VECTOR  equ 0x0A        ; in protected mode these push an error code
LAST_CODED_VECTOR   equ 0x0E
STUB_SIZE           equ 6
HOOKED_COUNT        equ VECTOR_MF + 3

var bios_vectors, 4 * HOOKED_COUNT
var abort_sp, 2
var abort_ip, 2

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
SAVED_IRQ13         equ bios_vectors + 4 * (VECTOR_MF + 1)

trap_entry:
    pushes dx, bp, ds
    mov bp, sp
    add bp, 8
    cld
    xor dx, dx
    cmp byte [cs:mode], PM16
    jne .frame
    mov dx, SEL_DATA16
    cmp al, FIRST_CODED_VECTOR
    jb .frame
    cmp al, LAST_CODED_VECTOR
    ja .frame
    add bp, 2
.frame:
    mov ds, dx
    mov dx, [bp]
    call trap_event
    cmp al, TRAP_RETURN
    jne .leave
    pops ax, dx, bp, ds
    iret
.leave:
    mov dx, ds
    mov es, dx
    mov ss, dx
    mov sp, [abort_sp]
    cmp al, TRAP_RESUME
    je step_resume
    jmp [abort_ip]

; Runs the list at AX, and returns even if the case is dropped.
proc run_guarded, bx, cx, dx, si, di, bp
    mov [abort_sp], sp
    mov word [abort_ip], .done
    call engine_run
endproc

; Calls AX for each hooked vector, with BX at the vector, SI at its stub and DI at its saved copy.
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

vectors_hook:
    mov ax, .one
    jmp each_vector
.one:
    mov ax, [bx]
    mov [di], ax
    mov ax, [bx + 2]
    mov [di + 2], ax
    mov [bx], si
    mov [bx + 2], cs
    ret

vectors_unhook:
    mov ax, vector_unhook
    jmp each_vector
vector_unhook:
    mov ax, [di]
    mov [bx], ax
    mov ax, [di + 2]
    mov [bx + 2], ax
    ret

; Gives IRQ13 back to the BIOS for the rest of the case.
proc vector_75_to_bios, bx, di
    mov bx, VECTOR_IRQ13 * 4
    mov di, SAVED_IRQ13
    call vector_unhook
endproc
