; The FPU's registers, the AT's two ports for it, and the time that it needs.

%include "lib/cpu/public.inc"

%ifndef USER
; A separate FPU works on while the CPU runs ahead. Its slowest instruction takes about 1,100
; clocks, 275 us for a 287 at 4 MHz. Waiting by the timer, and not by WAIT, cannot hang on an
; empty socket or on an 8087 that holds an error.
SEPARATE_FPU_WAIT   equ PIT_PER_MS / 2
; On the chip, a 16 MHz 486's slowest takes 22 microseconds. The rest is for a slow board, whose delay must not
; be taken for the CPU's. ferr.delay tells whether it is enough.
ON_CHIP_WAIT        equ PIT_PER_MS / 4

; Waits as long as a separate FPU needs between two instructions.
; In: nothing. Out: nothing. Clobbers: AX.
fpu_pace:
    has NEED_ON_CHIP
    jz fpu_settle
    ret

; Waits long enough for an instruction to finish and its error to reach the interrupt controller.
; In: nothing. Out: nothing. Clobbers: AX.
fpu_settle:
    has NEED_NOFPU
    jz .fpu
    cmp byte [pit_missing], 0       ; a bare core, with nothing to wait for
    jne .done
.fpu:
    mov ax, ON_CHIP_WAIT
    has NEED_ON_CHIP
    jnz .wait
    has NEED_CPUID                  ; says the same, earlier in the start-up
    jnz .wait
    mov ax, SEPARATE_FPU_WAIT
.wait:
    jmp delay
.done:
    ret

; Writes 00h to port F0h, on an AT.
; In: nothing. Out: nothing. Clobbers: AL.
fpu_acknowledge:
    xor al, al
; The same with any value.
; In: AL. Out: nothing. Clobbers: nothing.
fpu_write_port:
    has NEED_AT
    jz .done
    out FPU_ACKNOWLEDGE, al
.done:
    ret

; Reads port F0h.
; In: an AT. Out: AL. Clobbers: nothing.
fpu_read_acknowledge:
    in al, FPU_ACKNOWLEDGE
    ret

; Resets the FPU by port F1h, and gives it time.
; In: an AT. Out: nothing. Clobbers: AX.
fpu_reset_by_port:
    outb FPU_RESET, 0
    mov ax, SEPARATE_FPU_WAIT
    jmp delay
%else
; In user mode the FPU is on the chip, and the kernel owns the board.
fpu_pace:
fpu_acknowledge:
    ret
%endif

; Writes port F0h and runs FNCLEX, in the order that every board accepts.
; In: an FPU. Out: nothing. Clobbers: AX.
fpu_clear_error:
    call fpu_acknowledge
    fnclex
    jmp fpu_pace

; Runs FNSTSW. A board that holds BUSY# for a separate FPU's error may hold up even that, so port F0h
; comes first there.
; In: nothing. Out: status_word. Clobbers: AX.
fpu_read_status:
    has NEED_ON_CHIP
    jnz .read
    call fpu_acknowledge
.read:
    fnstsw [status_word]
    jmp fpu_pace

for_c fpu_clean

; Initialises the FPU and zeroes its registers. FNINIT alone leaves their contents, which FXAM, FSAVE and
; the tag word can show.
; In: an FPU. Out: nothing. Clobbers: AX.
proc fpu_clean, xcx
    fninit
    call fpu_pace
    has NEED_FRSTOR
    jz .load
    frstor [clean_state]
    call fpu_pace
    jmp .empty
.load:
    mov cl, 8
.register:
    fldz
    call fpu_pace
    dec cl
    jnz .register
.empty:
    fninit
    call fpu_pace
endproc

%if WIDTH == 16
; Leaves the FPU and the board's glue with no error, whatever a case has done.
; In: nothing. Out: nothing. Clobbers: AX, `sample`.
fpu_clear:
    has NEED_FPU
    jz .done
    call fpu_acknowledge
    paced fninit
    has NEED_ON_CHIP
    jz .clean
    ; Some chipsets heed port F0h only while FERR# is on. If the case cleared its error first,
    ; IRQ13 is still high, and no later error would make an edge. So make an error to answer.
    paced fldcw [fpu_invalid_unmasked]
    fstp dword [sample]
    call fpu_read_status
    call fpu_settle
    call fpu_acknowledge
; After the last write to port F0h, as some emulators keep IGNNE# on from then until an FRSTOR.
.clean:
    jmp fpu_clean
.done:
    ret
%endif

[section .rodata]
fpu_invalid_unmasked: dw FCW_INITIAL & ~1
clean_state:
%if WIDTH == 16
    dw FCW_INITIAL, 0, 0xFFFF, 0, 0, 0, 0
%else
    dd FCW_INITIAL, 0, 0xFFFF, 0, 0, 0, 0
%endif
    times 8 * 10 db 0
__?SECT?__
