; Does each trigger clear all that table 9-1 of the SDM says? Every register that real mode can reach is
; given a value first. The firmware may change any on the way back, but cannot bring ours back; so `kept`
; is the CPU's doing, and reset.jump.registers shows which of the others are this firmware's.

%include "lib/steps/probe.inc"
%include "tests/reset/triggers.inc"

%if IN_STAGE
DIRTY               equ 0x5A3C5000  ; fit for CR3 too
DIRTY_SEGMENT       equ 0x5A3C
DIRTY_CR0           equ 0x00050000  ; AM and WP
DIRTY_CR4           equ 0x04        ; TSD
DIRTY_ONE_BIT       equ DIRTY >> 8 & 0x10
DIRTY_DR6           equ 0x0F
DIRTY_DR7           equ 0x55550000  ; conditions, with no breakpoint on
DIRTY_FLAGS         equ 0x00040000  ; AC
DIRTY_LIMIT         equ 0x07FF
CR0_NOT_WRITE_THROUGH equ 0x20000000
SLOW_TRIGGER_MS     equ 20

var real_trigger, 2
var planted_cache, 1
var has_cr4, 1

struc seen
    .general:   resd 5
    .edx:       resd 1
    .cr0:       resd 1
    .cr2:       resd 1
    .cr3:       resd 1
    .cr4:       resd 1
    .dr:        resd 4
    .dr6:       resd 1
    .dr7:       resd 1
    .flags:     resd 1
    .segments:  resw 2
    .gdt:       resw 3
    .idt:       resw 3
endstruc

cpu 586
; EAX goes into each register that nothing of ours relies on.
set_system_registers:
    mov cr2, eax
    mov cr3, eax
    %assign NUMBER 0
    %rep 4
        mov dr%[NUMBER], eax
        %assign NUMBER NUMBER + 1
    %endrep
    shr eax, 16
    mov fs, ax
    mov gs, ax
    ret

; The 16-bit code from here to the reset leaves the upper halves alone.
dirty_then_trigger:
    mov eax, DIRTY
    call set_system_registers
    mov eax, DIRTY_DR6
    mov dr6, eax
    mov eax, DIRTY_DR7
    mov dr7, eax
    cmp byte [has_cr4], 0
    je .flags
    mov eax, cr4
    or al, DIRTY_CR4
    mov cr4, eax
.flags:
    has NEED_486
    jz .tables
    mov eax, cr0
    or eax, DIRTY_CR0
    and eax, ~CR0_NOT_WRITE_THROUGH
    mov cr0, eax
    shr eax, 24
    mov [planted_cache], al
    call reset_flush
    push dword DIRTY_FLAGS
    popfd
.tables:
    call dirty_data_segments
    lgdt [dirty_table]
    lidt [dirty_table]
    %macro dirty_upper_half 1-*
        %rep %0
            movzx e%1, %1
            or e%1, DIRTY & 0xFFFF0000
            %rotate 1
        %endrep
    %endmacro
    dirty_upper_half ax, bx, cx, si, di, bp
    mov edx, DIRTY                  ; entry.control prints it, so no address of this build may be left there
    test dh, DIRTY_ONE_BIT          ; nor in the flags, as its parity
    call [real_trigger]
    mov ax, SLOW_TRIGGER_MS
    call delay_ms
    load_data_segments 0            ; before a tick's handler saves and reloads them
    ret

; DS, ES and SS get a selector that is not zero, and keep their base. Any BIOS reloads them, so
; only the ROM form could see it.
dirty_data_segments:
    has NEED_ROM
    jz .done
    has NEED_PROTECTED
    jz .done
    cli
    lgdt [gdt_pointer]
    mov eax, cr0
    or al, CR0_PE
    mov cr0, eax
    io_pause
    load_data_segments SEL_DATA16
    mov eax, cr0
    and al, ~CR0_PE
    mov cr0, eax
    io_pause
.done:
    ret

dirty_table: dw DIRTY_LIMIT, 0, 0

witness:
    %macro keep 1-*
        %rep %0
            mov eax, %1
            stosd
            %rotate 1
        %endrep
    %endmacro
    mov [image], edi
    mov di, image + 4
    keep ebx, ecx, esi, ebp, edx, cr0, cr2, cr3
    xor eax, eax
    cmp byte [has_cr4], 0
    je .kept_cr4
    mov eax, cr4
.kept_cr4:
    stosd
    keep dr0, dr1, dr2, dr3, dr6, dr7
    pushfd
    pop dword [di]
    mov [image + seen.segments], fs
    mov [image + seen.segments + 2], gs
    sgdt [image + seen.gdt]
    sidt [image + seen.idt]
    ret

tidy:
    xor eax, eax
    mov dr6, eax
    mov dr7, eax
    push eax
    popfd
    call set_system_registers
    mov eax, cr0
    and eax, ~DIRTY_CR0
    mov cr0, eax
    lidt [real_idt_pointer]
    cmp byte [has_cr4], 0
    je cr0_restore_boot_bits
    mov eax, cr4
    and al, ~DIRTY_CR4
    mov cr4, eax
    jmp cr0_restore_boot_bits

; Gives every register a value, and pulls a trigger.
; In: AX = the trigger, on a 386 or later. Out: as for reset_attempt. Clobbers: EAX, and the top halves of
; the others.
reset_dirty:
    mov [real_trigger], ax
    mov byte [has_cr4], 0
    has NEED_CPUID
    jz .pull
    tier reset_has_tsd
    mov [has_cr4], al
.pull:
    mov word [reset_witness], witness
    mov ax, dirty_then_trigger
    call reset_by
    jmp tidy

; `kept` if any of CX double words at SI has the bits EBX as EDX has them, `zero` if none has any.
note_fate:
    mov di, 1
.next:
    lodsd
    and eax, ebx
    jz .zero
    mov di, 2
    cmp eax, edx
    jne .zero
    xor di, di
    mov cx, 1
.zero:
    loop .next
    mov ax, di
    choose "kept", 0, "zero", 0, "other"
    ret

; fate KEY, FIELD, COUNT, MASK, DIRTY VALUE
%macro fate 5
    note " ", %1, "="
    mov si, image + seen.%2
    mov cx, %3
    mov ebx, %4
    mov edx, (%5) & (%4)
    call note_fate
%endmacro

proc note_registers, bx, cx, dx, si, di
    cmp byte [came_back], 0
    je .done
    has NEED_CPUID
    jz .edx
    mov eax, 1
    cpuid
    cmp eax, [image + seen.edx]
    jne .edx
    note " edx=signature"
    jmp .general
.edx:
    cmp word [image + seen.edx + 2], DIRTY >> 16
    text ax, " edx=kept"
    je .say
    cmp dword [image + seen.edx], 0
    text ax, " edx=zero"
    je .say
    text ax, " edx=other"
.say:
    call note_text
.general:
    fate "gpr", general, 5, 0xFFFF0000, DIRTY
    fate "seg", segments, 1, -1, DIRTY_SEGMENT * 0x10001
    fate "cr2", cr2, 1, -1, DIRTY
    fate "cr3", cr3, 1, -1, DIRTY
    fate "dr", dr, 4, -1, DIRTY
    fate "dr6", dr6, 1, DIRTY_DR6, DIRTY_DR6
    fate "dr7", dr7, 1, 0xFFFF0000, DIRTY_DR7
    note " gdt="
    mov ax, [image + seen.gdt]
    call note_hex16
    note " idt="
    mov ax, [image + seen.idt]
    call note_hex16
    has NEED_486
    jz .done
    fate "ac", flags, 1, DIRTY_FLAGS, DIRTY_FLAGS
    fate "cr0", cr0, 1, DIRTY_CR0, DIRTY_CR0
    note " cache="
    mov al, [image + seen.cr0 + 3]
    cmp al, [planted_cache]
    call note_kept
    cmp byte [has_cr4], 0
    je .done
    fate "cr4", cr4, 1, DIRTY_CR4, DIRTY_CR4
endproc

cpu 286
; DS and SS stay: only a reset could bring a 286 back from protected mode with other selectors in them.
dirty_286_then_trigger:
    lgdt [dirty_table]
    lidt [dirty_table]
    mov dx, DIRTY_SEGMENT
    mov es, dx
    call [real_trigger]
    mov ax, SLOW_TRIGGER_MS
    call delay_ms
    load_data_segments 0
    ret

; The same, as far as a 286 allows.
; In: AX = the trigger. Out: as for reset_attempt. Clobbers: AX.
reset_dirty_286:
    mov [real_trigger], ax
    mov ax, dirty_286_then_trigger
    call reset_by
    lidt [real_idt_pointer]
    ret
cpu BASE_CPU
%endif

; registers ID, TRIGGER, NEEDS, DESCRIPTION
%macro registers 4
    reset_case %1.registers, NEED_386 | %3, "Which registers has ", TRIGGER_%2, " cleared when the BIOS hands control back?"
        do mark_fpu
        in_stage reset_dirty, trigger_%2, "give each register a value, set shutdown code 0Ah, then ", %4
        show_trigger %2
        do how_back
        in_stage note_registers, 0, "-> each register: kept, zero or other; gdt and idt: the limits; cache: CD and NW"
        %ifidn %2, port92
            do tidy_port92
        %endif
    endcase
%endmacro

registers reset.jump, jump, 0, "jump to F000:FFF0, with no reset at all"
registers reset.kbc, kbc, NEED_KBC, "send FEh to the keyboard controller"
registers reset.port92, port92, NEED_PORT92, "raise bit 0 of port 92h"
registers reset.cf9_soft, cf9_soft, NEED_PCI, "write 00h and 04h to port CF9h"
registers reset.triple, triple, NEED_RESET, "take an interrupt in protected mode with an empty IDT"
registers reset.cf9_hard, cf9_hard, NEED_PCI, "write 02h and 06h to port CF9h"
registers init.self, apic, NEED_TIER | NEED_APIC, "send an INIT message to our own APIC"
