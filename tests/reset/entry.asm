; What is the state at the first instruction, after power-on and after each trigger? With a BIOS in
; between, nobody can tell whose doing a value is. Only the ROM form can ask: its first instructions
; keep the state, in firmware/rom_entry.inc.

%include "lib/steps/probe.inc"
%include "tests/reset/triggers.inc"

%if IN_STAGE
%include "lib/bios/entry_state.inc"

var any_nonzero, 1

; The trigger at AX, with every register dirtied.
proc reset_to_entry, bx
    mov bx, ax
    mov ax, MARK_FCW
    call reset_plant_state
    mov word [entry.kept], 0
    mov word [entry.wanted], 1
    mov ax, bx
    has NEED_386
    jz .narrow
    call reset_dirty
    jmp .back
.narrow:
    call reset_dirty_286
.back:
    mov word [entry.wanted], 0
endproc

%macro note_register 2
    note " ", %1, "="
    mov si, entry.%2
    call note_wide
%endmacro

; The register at SI, as wide as the CPU has it.
note_wide:
    has NEED_386
    jz .low
    mov ax, [si + 2]
    call note_hex16
.low:
    mov ax, [si]
    jmp note_hex16

; Names the group at AX if any of CX words, DX bytes apart from SI on, is not zero.
name_if_nonzero:
    cmp word [si], 0
    jne .name
    add si, dx
    loop name_if_nonzero
    ret
.name:
    cmp byte [any_nonzero], 0
    jne .say
    inc ax                          ; past the comma
.say:
    mov byte [any_nonzero], 1
    jmp note_text

; group NAME, FIELD, WORDS, STEP
%macro group 3-4 2
    mov si, entry.%2
    mov cx, %3
    mov dx, %4
    text ax, ",", %1
    call name_if_nonzero
%endmacro

note_nonzero:
    note " nonzero="
    mov byte [any_nonzero], 0
    has NEED_386
    jnz .wide
    group "seg", segments, 3
    jmp .none
.wide:
    group "gpr", general, 14
    group "seg", segments, 6
    group "cr2", cr2, 2
    group "cr3", cr3, 2
    group "cr4", cr4, 2
    group "dr", dr, 8
    group "gdt", gdt + 2, 2
    group "idt", idt + 2, 2
.none:
    cmp byte [any_nonzero], 0
    jne .done
    note "none"
.done:
    ret

proc note_entry, bx, cx, dx, si
    cmp word [entry.kept], ENTRY_KEPT
    je .kept
    note " back=none"
    jmp .done
.kept:
    note_register "edx", edx
    note_register "cr0", cr0
    has NEED_FPU
    jz .cpu
    note_word "fcw", entry.fpu + ENV_FCW
    note_word "fsw", entry.fpu + ENV_FSW
    note_word "ftw", entry.fpu + ENV_FTW
.cpu:
    note_register "flags", flags
    note_word "gdt", entry.gdt
    note_word "idt", entry.idt
    has NEED_386
    jz .rest
    note_register "dr6", dr6
    note_register "dr7", dr7
    has NEED_CPUID
    jz .rest
    note " id="
    cpu 586
    mov eax, 1
    cpuid
    cmp eax, [entry.edx]
    setne al
    cpu BASE_CPU
    choose "same", 0, "other"
.rest:
    call note_nonzero
endproc
%endif

recipe first_state
    in_stage note_entry, 0, "-> the registers as the ROM's first instructions kept them; gdt and idt: the limits; ", \
        "id: EDX against CPUID's signature; nonzero: which of the other registers are not zero; ", \
        "or back=none alone, if the trigger did nothing"
endrecipe

recipe with_ne
    native_mode
endrecipe

case entry.power_on, REAL, NEED_RING0 | NEED_286 | NEED_ROM | NEED_ENTRY, "What is the state at the first instruction after power-on?"
    do first_state
endcase

; after NAME, TRIGGER, NEEDS, DESCRIPTION
%macro after 4
    reset_case entry.%1, NEED_ROM | NEED_ENTRY | %3, "What is the state at the first instruction after ", TRIGGER_%2, "?"
        do_if with_ne
        in_stage reset_to_entry, trigger_%2, "load control word 0B7Fh and pi, and give each register a value; then ", %4
        show_trigger %2
        do first_state
        %ifidn %2, port92
            do tidy_port92
        %endif
    endcase
%endmacro

after control, jump, 0, "jump to F000:FFF0, with no reset at all"
after kbc, kbc, NEED_KBC, "send FEh to the keyboard controller"
after port92, port92, NEED_PORT92, "raise bit 0 of port 92h"
after cf9_soft, cf9_soft, NEED_PCI, "write 00h and 04h to port CF9h"
after triple, triple, NEED_RESET, "take an interrupt in protected mode with an empty IDT"
after cf9_hard, cf9_hard, NEED_PCI, "write 02h and 06h to port CF9h"
after init, apic, NEED_TIER | NEED_APIC, "send an INIT message to our own APIC"
