; What does each reset trigger give: INIT, which keeps the FPU, or RESET, which does not? Does the
; BIOS come back through 0040:0067, and what else has survived? 286 software leaves protected mode
; this way. Everything is read after the firmware's shutdown path, which may have touched CR0,
; the PICs, the gate and the FPU.

%include "lib/steps/probe.inc"
%include "tests/reset/triggers.inc"

%if IN_STAGE
MARK_FCW_PENDING    equ 0x0B5F
MARK_RAM            equ 0xC35A
PI_TOP              equ 0xC90F      ; the top of pi's significand
SAVE_FSW            equ 2
SAVE_FTW            equ 4
SAVE_ST0_TOP        equ 14 + 6
ONE_VALID_REGISTER  equ 0x3FFF

var error_was_pending, 1

; Loads the control word MARK_FCW, if there is an FPU.
; In: nothing. Out: nothing. Clobbers: AX.
reset_plant:
    mov word [image], MARK_FCW
    has NEED_FPU
    jz .done
    paced fldcw [image]
.done:
    ret

; Leaves pi in ST0, and the flag of an inexact store, which changes no register.
; In: AX = the control word. Out: nothing. Clobbers: AX.
reset_plant_state:
    mov word [sample], MARK_RAM
    has NEED_FPU
    jz .done
    mov [image], ax
    paced fninit
    paced fldcw [image]
    paced fldpi
    paced fist word [image]
    has NEED_ON_CHIP
    jz .done
    call fpu_read_status            ; so that the board sees an error
    call fpu_settle
.done:
    ret

; Pulls the trigger at AX with an error pending, if that is safe. coreboot and EDK2 start with MMX
; instructions, and would freeze. So it is pulled with the error masked first, and again only if the
; firmware has come back with the tags and the control word as they were.
proc reset_with_error, bx
    mov bx, ax
    mov byte [error_was_pending], 0
    mov ax, MARK_FCW
    call .pull
    cmp byte [came_back], 0
    je .done
    has NEED_FPU
    jz .done
    call fpu_acknowledge
    paced fnstenv [scratch]
    paced fldcw [scratch]
    cmp word [scratch], MARK_FCW
    jne .done
    cmp word [scratch + SAVE_FTW], ONE_VALID_REGISTER
    jne .done
    inc byte [error_was_pending]
    mov ax, MARK_FCW_PENDING
    call .pull
    jmp .done
.pull:
    push ax
    cmp bx, trigger_port92
    mov al, 0
    jne .gate
    inc ax
.gate:
    call reset_plant_gate
    pop ax
    call reset_plant_state
    mov ax, bx
    jmp reset_by
endproc

; Opens the gate by the keyboard controller alone if AL is zero, else by port 92h alone.
proc reset_plant_gate, dx
    mov dl, al
    call a20_close
    mov al, 1
    test dl, dl
    jnz .port92
    call a20_kbc_if_present
    jmp .done
.port92:
    call a20_by_port92
endproc

reset_with_eoi:
    mov dl, SHUTDOWN_EOI_JUMP
    jmp reset_with_code
; Opens the gate, and pulls a trigger with shutdown code 0Ah.
; In: AX = the trigger. Out: as for reset_attempt. Clobbers: AX, DL.
reset_by:
    mov dl, SHUTDOWN_JUMP
; The same with any code.
; In: AX = the trigger, DL = the code. Out: as for reset_attempt. Clobbers: AX.
reset_with_code:
    push ax
    call reset_prepare
    pop ax
    jnc reset_attempt
    ret

; Enters protected mode, and leaves it by the trigger at AX.
proc leave_protected_by, bx, dx
    mov bx, ax
    call reset_prepare
    jc .done
    call pm16_enter
    mov ax, bx
    mov dl, SHUTDOWN_JUMP
    call reset_attempt
    mov bl, [came_back]
    call pm16_leave
    mov [came_back], bl
endproc

; Notes how control came back, and whether the control word did.
; In: nothing. Out: nothing. Clobbers: AX.
note_back:
    note " back="
    mov al, [came_back]
    choose "none", 0, "resume"
    mov al, [came_back]
    test al, [reset_halted]
    jz .fpu
    note " after=halt"
.fpu:
    has NEED_FPU
    jz note_fpu_kept
    call fpu_acknowledge
    paced fnstcw [status_word]
    mov ax, [status_word]
    jmp note_fpu_kept

note_survivors:
    cmp byte [came_back], 0
    je .done
    note " ram="
    cmp word [sample], MARK_RAM
    call note_kept
    note " mem="
    call a20_wraps
    call note_wrap
    call note_controls
    note " cr0="
    has NEED_386
    jz .low
    mov ax, [handback_cr0 + 2]
    call note_hex16
.low:
    mov ax, [handback_cr0]
    call note_hex16
    has NEED_FPU
    jz .done
    note " irq13="
    mov al, [handback_irq13]
    call note_bit
    paced fnsave [scratch]
    note_word "fcw", scratch
    and word [scratch + SAVE_FSW], FSW_NOT_CODES
    note_word "fsw", scratch + SAVE_FSW
    note_word "ftw", scratch + SAVE_FTW
    note " st0="
    cmp word [scratch + SAVE_ST0_TOP], PI_TOP
    call note_kept
    note " pending="
    mov al, [error_was_pending]
    jmp note_yes_no
.done:
    ret

; Bit 0 of the output port is the reset line itself.
trigger_kbc_d1:
    mov al, KBC_WRITE_OUTPUT_PORT
    call kbc_command
    mov al, KBC_PORT_A20_ON & ~1
    jmp kbc_write_data

trigger_kbc_f6:
    mov al, KBC_PULSE_RESET & ~8
    jmp kbc_command

note_port92_again:
    note " bit0="
    mov al, [handback_port92]
    and al, PORT92_RESET
    call note_bit
    mov ax, trigger_port92_again
    call reset_by
    note " again="
    mov al, [came_back]
    jmp note_yes_no
%endif

; plain ID, TRIGGER, NEEDS, DESCRIPTION
%macro plain 4
    reset_case %1, %3, "With shutdown code 0Ah, how does control return after ", TRIGGER_%2, ", and is the FPU kept?"
        do mark_fpu
        pull %2, %4
        %ifidn %2, port92
            do tidy_port92
        %endif
    endcase
%endmacro

; survivors ID, TRIGGER, NEEDS, DESCRIPTION
%macro survivors 4
    reset_case %1.state, %3, "What has survived ", TRIGGER_%2, " when the BIOS hands control back?"
        call_c_if_loaded reset_plant_wide, 0, "mark XMM0, MXCSR and an unused MTRR, where present"
        in_stage reset_with_error, trigger_%2, "open the gate by one source; mark RAM; load control word 0B7Fh and pi, ", \
            "and store it as an integer; set shutdown code 0Ah, then ", %4, \
            "; if the FPU has outlived that, do it again with 0B5Fh, which leaves an error pending"
        show_trigger %2
        do how_back
        in_stage note_survivors, 0, "-> ram, the gate (mem, d0, p92), cr0, irq13, and fcw, fsw, ftw and st0 from FNSAVE"
        call_c_if_loaded reset_note_wide, 0, "-> xmm, mxcsr, mtrr"
        %ifidn %2, port92
            do tidy_port92
        %endif
    endcase
%endmacro

%macro trigger 4
    plain %1, %2, %3, %4
    survivors %1, %2, %3, %4
%endmacro

reset_case reset.control, 0, "Control: with no trigger, does nothing happen?"
    do mark_fpu
    pull nothing, "do nothing"
endcase

plain reset.jump, jump, 0, "jump to F000:FFF0, with no reset at all"

reset_case reset.jump.code05, NEED_BIOS, "Does the BIOS honour shutdown code 05h, with no reset at all?"
    do mark_fpu
    in_stage reset_with_eoi, trigger_jump, "set shutdown code 05h and 0040:0067, then jump to F000:FFF0"
    show_trigger jump
    do how_back
endcase

trigger reset.kbc, kbc, NEED_KBC, "send FEh to the keyboard controller"

reset_case reset.kbc.code05, NEED_KBC | NEED_BIOS, "With shutdown code 05h, how does control return, and is the FPU kept?"
    do mark_fpu
    in_stage reset_with_eoi, trigger_kbc, "set shutdown code 05h and 0040:0067, then send FEh to the keyboard controller"
    show_trigger kbc
    do how_back
endcase

reset_case reset.kbc.protected, NEED_KBC, "Does the keyboard controller's reset bring the CPU back from protected mode?"
    do mark_fpu
    in_stage leave_protected_by, trigger_kbc, "enter 16-bit protected mode, set shutdown code 0Ah, and send FEh"
    asked_in "16-bit protected mode"
    show_trigger kbc
    do how_back
endcase

; After the first of these an AT's controller holds the CPU in reset for good, so no ISA board is asked.
plain reset.kbc.d1, kbc_d1, NEED_KBC | NEED_PCI | NEED_EXTRA, "send D1h and DEh to the keyboard controller"
plain reset.kbc.f6, kbc_f6, NEED_KBC | NEED_EXTRA, "send F6h, another pulse with bit 0, to the keyboard controller"

trigger reset.port92, port92, NEED_PORT92, "raise bit 0 of port 92h"

reset_case reset.port92.level, NEED_PORT92, "Does port 92h reset again if bit 0 is written as 1 with no 0 between?"
    do mark_fpu
    pull port92, "raise bit 0 of port 92h"
    in_stage note_port92_again, 0, "-> bit0: as it read afterwards; again: whether writing 1 once more resets"
    do tidy_port92
endcase

trigger reset.cf9_soft, cf9_soft, NEED_PCI, "write 00h and 04h to port CF9h"
trigger reset.triple, triple, NEED_RESET, "take an interrupt in protected mode with an empty IDT"
trigger reset.cf9_hard, cf9_hard, NEED_PCI, "write 02h and 06h to port CF9h"

trigger init.self, apic, NEED_TIER | NEED_APIC, "send an INIT message to our own APIC"
