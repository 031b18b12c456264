; The start-up: the steps of boot/start.inc, which find out what the machine is. They run odd
; instructions and touch odd ports, so each is announced, guarded like a case, and done without if
; it fails. A step only ever grants needs, so one that fails takes nothing else with it.
;
; A step that traps or runs out of time does so again after each reboot. One that the run died in
; is remembered in the checkpoint.

%include "boot/public.inc"

STEP_ROUTINE        equ 0
STEP_NEEDS          equ 2
STEP_SIZE           equ 4
STEP_FAILED_FAULT   equ 1 + DROP_FAULT
STEP_FAILED_TIMEOUT equ 1 + DROP_TIMEOUT
STEP_FAILED_IN_BIOS equ 2           ; added to either
STEP_FAILED_FATAL   equ 5
STEP_FAILED_SETTING equ 6

%assign STEP_COUNT 0
[section .rodata]
step_table:
%macro start_step 4
    dw %2, %3
    %assign STEP_COUNT STEP_COUNT + 1
%endmacro
%include "boot/start.inc"
%unmacro start_step 4
%macro start_step 4
    db %1, 0
%endmacro
step_names:
%include "boot/start.inc"
    db 0
__?SECT?__

%if STEP_COUNT > STEPS_MAX
    %error the start-up has more steps than a checkpoint can name
%endif

var step_failures, 2 * STEP_COUNT   ; STEP_FAILED_, and the vector
var is_unpacked, 1
var have_before, NEEDS_SIZE
var have_at_start, NEEDS_SIZE

; Copies the needs at AX to DX.
proc needs_copy, cx, si, di
    mov si, ax
    mov di, dx
    mov cx, NEEDS_SIZE / 2
    rep movsw
endproc

; Writes the log from `begin` to the last fact that the start-up finds, and takes its steps on the way.
; In: nothing. Out: `have` is complete. Clobbers: AX.
proc start_run, bx, cx, dx, si, di
    mov ax, have
    mov dx, have_at_start
    call needs_copy
    cmp byte [setting_journal], 0
    je .open
    call start_unpack               ; the journal must know how much room the run takes
.open:
    text ax, "journal"
    call summary_step
    call facts_digest_opening
    call resume_open
.again:
    mov ax, have_at_start
    mov dx, have
    call needs_copy
    mov word [record_number], 0
    call summary_where
    call facts_write_opening
    call start_unpack
    call start_steps
    jc .again
    progress PROGRESS_FACTS
    call machine_disarm
    call grant_forms
    call grant_reset
    has NEED_BIOS
    jz .digest
    call bios_find_maker
.digest:
    call facts_digest
    mov si, step_failures
    mov cx, 2 * STEP_COUNT
    call digest_add
    call resume_confirm
    jc .again
    call start_write_failures
    call facts_write
endproc

; Loads the tier and counts the cases, once. That takes long, so `begin` goes first where it can.
start_unpack:
    cmp byte [is_unpacked], 0
    jne .done
    inc byte [is_unpacked]
    progress PROGRESS_UNPACK
    call tier_is_wanted
    jz .count
    call tier_load
.count:
    jmp runner_count
.done:
    ret

; ZF if not. V86 mode and ring 3 rest on IOPL, so a core that cannot hold it is far from ready for the tier.
tier_is_wanted:
    cmp byte [cpu_drops_iopl], 1
    jne .memory
    has NEED_EXTRA
    jz .done
.memory:
    has NEED_RAM
.done:
    ret

; A triple fault only stops a CPU. It is the board that then resets it.
grant_reset:
    has NEED_KBC | NEED_PORT92 | NEED_PCI
    jz .done
    grant NEED_RESET
.done:
    ret

; What a separate FPU does with an encoding that its data sheet lacks is anybody's guess.
grant_forms:
    has NEED_EXTRA
    jnz .all
    has NEED_ON_CHIP
    jnz .all
    has NEED_387
    jnz .of_387
    has NEED_287
    jnz .of_287
    ret
.all:
    grant NEED_FORMS
    grant NEED_PAGED
.of_387:
    grant NEED_FORMS_387
.of_287:
    grant NEED_FORMS_287
    ret

; CF if the run turns out to have died in one of them, and must be gone through again without it.
; Changes AX, BX, CX, SI and DI.
start_steps:
    mov bx, step_table
    mov si, step_names
    mov di, step_failures
    xor cl, cl
.step:
    call start_visit_step
    jc .done
    call skip_string
    add bx, STEP_SIZE
    add di, 2
    inc cl
    cmp cl, STEP_COUNT
    jb .step
.done:
    ret

; The step at BX, whose number is CL and whose name is at SI. It sets its entry of step_failures, at DI.
; CF if the last boot died in it.
start_visit_step:
    mov word [di], 0
    mov ax, [have_at_start]
    not ax
    test ax, [bx + STEP_NEEDS]
    jnz .done
    mov al, PROGRESS_STEPS
    add al, cl
    call progress_write
    mov al, ' '
    call note_char
    mov ax, si
    call note_text
    record "step", record_announce
    mov byte [di], STEP_FAILED_FATAL
    mov al, cl
    call resume_next_step
    cmp al, STEP_IS_FATAL
    je .done
    cmp al, STEP_START_OVER
    je .start_over
    mov byte [di], STEP_FAILED_SETTING
    push bx
    mov al, cl
    mov bx, setting_without
    call set_locate
    test [bx], al
    pop bx
    jnz .done
    call start_take_step
    mov [di], ax
.done:
    clc
    ret
.start_over:
    stc
    ret

; The step at BX, whose name is at SI. Its entry of step_failures, in AX.
proc start_take_step, dx
    mov ax, si
    call summary_step
    mov ax, have
    mov dx, have_before
    call needs_copy
    call integrity_check_vectors
    call machine_arm
    sti
    mov ax, [bx + STEP_ROUTINE]
    guard ax
    mov ax, 0
    jnc .done
    call integrity_check
    xor ax, ax
    call pit_start
    call pic_end_all
    mov ax, have_before
    mov dx, have
    call needs_copy
    mov ax, [drop_cause]
    add al, ah
    add al, ah
    inc ax
    mov ah, [drop_vector]
endproc

; A fact for each step that the run goes without.
proc start_write_failures, bx, si
    mov si, step_names
    mov bx, step_failures
.step:
    cmp byte [bx], 0
    je .next
    note " step="
    mov ax, si
    call note_text
    mov ax, [bx]
    cmp al, STEP_FAILED_FATAL
    jae .not_dropped
    dec ax
    mov [drop_vector], ah
    mov ah, al
    shr ah, 1
    and al, 1
    mov [drop_cause], ax
    call note_drop
    jmp .write
.not_dropped:
    text ax, " how=setting"
    ja .say
    call resume_note_how
    jmp .write
.say:
    call note_text
.write:
    record "fact start"
.next:
    call skip_string
    add bx, 2
    cmp byte [si], 0
    jne .step
endproc

; The steps that run in the 386 tier.
tier_open:
    has NEED_CR0
    jz .done
    call tier_is_wanted
    jz .done
    cli                             ; it has no IDT yet
    tier tier_start
    sti
    tier tier_rehearse
.done:
    ret

cpu_read_features:
    cmp byte [cpu_has_id_flag], 0
    je .done
    has NEED_PROTECTED
    jz .done
    tier tier_read_features
    mov [cpu_family], al
    xor al, al
    jmp cr4_set_osfxsr
.done:
    ret

tier_find_chipset:
    mov al, [pci_mechanisms]
    test al, al
    jz .done
    has NEED_PROTECTED
    jz .done
    tier tier_open_chipset
.done:
    ret

tier_find_apic:
    has NEED_CPUID
    jz .done
    tier tier_open_apic
.done:
    ret
