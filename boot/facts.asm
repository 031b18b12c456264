; The records that open a log and describe the machine. They are the same after every reboot.

%include "boot/public.inc"

; note_need KEY, NEED: "yes" or "no".
%macro note_need 2
    note %1
    xor al, al
    has %2
    jz %%say
    inc ax
%%say:
    call note_yes_no
%endmacro

; note_setting VARIABLE, WORDS: the word that a setting's value stands for. Changes AX and DX.
%macro note_setting 2
    mov al, [%1]
    mov dx, %2
    call note_choice
%endmacro

; The string at SI, escaped.
note_user_text:
    lodsb
    test al, al
    jz .end
    call note_escaped
    jmp note_user_text
.end:
    ret

var opening_digest, 2

; Writes `begin`, and the facts that are known before the start-up has touched anything.
; In: nothing. Out: nothing. Clobbers: AX.
proc facts_write_opening, dx, si
    note " format=1 build="
    mov si, STAGE_BASE + STAGE_BUILD_ID
    call note_user_text
    note " label="
    mov si, setting_label
    cmp byte [si], 0
    jne .label
    text si, "pc"
.label:
    call note_user_text
    record "begin"
    note " mode=boot emulated="
    note_setting setting_emulated, setting_emulated_words
    %assign EDITION_NUMBER EDITION
    %defstr EDITION_DIGITS EDITION_NUMBER
    %strcat EDITION_TEXT " edition=", EDITION_DIGITS
    note EDITION_TEXT
    record "fact run"
    cmp byte [setting_note], 0
    je .done
    note " text="
    mov si, setting_note
    call note_user_text
    record "fact note"
endproc

; fact_smbios PAIR, TOPIC: if SMBIOS has those names.
%macro fact_smbios 2
    mov ax, %1
    tier smbios_note
    test al, al
    jz %%none
    %strcat FACT_TEXT "fact ", %2
    record FACT_TEXT
%%none:
%endmacro

; Writes the facts that the start-up has found.
; In: nothing. Out: nothing. Clobbers: AX.
proc facts_write, bx, cx, dx, si, di
    call fact_cpu
    call fact_fpu
    call fact_machine
    call fact_bios
    has NEED_PCI
    jz .settings
    tier chipset_note_facts
    record "fact chipset"
    fact_smbios 0, "smbios"
    fact_smbios 1, "board"
    fact_smbios 2, "system"
.settings:
    call fact_bad_settings
    call fact_idle_globs
endproc

; Each of these writes its facts, and may change any general register but BP.
fact_cpu:
    has NEED_CPUID
    jz .by_test
    tier cpuid_note_facts
    jmp .write
.by_test:
    note " class="
    mov al, [cpu_class]
    choose "8086", 0, "v20", 0, "186", 0, "286", 0, "386", 0, "486"
    mov al, [cpu_msrs]
    choose "", 0, " msr=no", 0, " msr=yes"
    cmp byte [cpu_is_cyrix], 0
    je .write
    note " vendor=cyrix"
.write:
    record "fact cpu"
    ret

fact_fpu:
    has NEED_FPU | NEED_NOFPU
    text ax, " kind=unknown site=unknown"
    jz .say
    has NEED_FPU
    text ax, " kind=none site=none"
    jz .say
    note " kind="
    mov al, [fpu_kind]
    choose "8087", 0, "287", 0, "387", 0, "487", 0, "onchip"
    note " site="
    mov al, [fpu_site]
    choose "unknown", 0, "separate", 0, "chip"
    note " by="
    mov al, [fpu_site_evidence]
    choose "none", 0, "class", 0, "id_flag", 0, "dir0", 0, "msr", 0, "native_error"
    jmp .write
.say:
    call note_text
.write:
    record "fact fpu"
    ret

fact_machine:
    note " class="
    mov al, [board_class]
    choose "xt", 0, "at", 0, "pcjr", 0, "other"
    note " model="
    mov al, [board_model]
    call note_hex8
    note_need " kbc=", NEED_KBC
    note_need " port92=", NEED_PORT92
    note_need " pci=", NEED_PCI
    note_need " irq0=", NEED_IRQ0
    note_need " nmi_mask=", NEED_NMI_MASK
    record "fact machine"
    ret

fact_bios:
    call note_rom_date
    note " kind="
    note_setting setting_bios, setting_bios_words
    record "fact bios"
    call note_bios_maker
    jc .rom
    record "fact bios_maker"
    call note_bios_id
    jc .rom
    record "fact bios_id"
.rom:
    has NEED_ROM
    jz .done
    note_need " pit=", NEED_CLOCK
    note " pics="
    mov ax, [pics_missing]
    and ax, 1 << 8 | 1
    or ah, al
    add al, ah
    choose "yes", 0, "first", 0, "no"
    note_need " cache=", NEED_486
    note_need " apic=", NEED_APIC
    note_need " irq13_bit=", NEED_CHIPSET
    note_need " rtc=", NEED_RTC
    note_need " dma=", NEED_DMA_CHIP
    record "fact rom"
.done:
    ret

; The lines of PCQUIRKS.CFG that were not understood.
fact_bad_settings:
    mov bx, bad_lines
.line:
    cmp bx, [bad_lines_end]
    jae .done
    note " bad_line="
    mov di, screen_text
    mov ax, [bx]
    call append_decimal
    mov byte [di], 0
    mov ax, screen_text
    call note_text
    note " text="
    lea si, [bx + 2]
    call note_user_text
    record "fact setting"
    add bx, BAD_LINE_SIZE
    jmp .line
.done:
    ret

IDLE_GLOBS_MAX      equ 8

; The globs that have matched no case.
fact_idle_globs:
    mov si, globs
    mov cx, IDLE_GLOBS_MAX
.glob:
    lodsb
    test al, al
    jz .done
    test al, GLOB_USED
    jz .idle
    call skip_string
    jmp .glob
.idle:
    note " idle_glob="
    push cx
    mov cx, BAD_TEXT_MAX
.character:
    lodsb
    test al, al
    jz .noted
    jcxz .character
    dec cx
    call note_escaped
    jmp .character
.noted:
    pop cx
    record "fact setting"
    loop .glob
.done:
    ret

; Writes the last fact, which says where the log and the checkpoint are kept.
; In: nothing. Out: nothing. Clobbers: AX.
fact_disk:
    note " drive="
    mov al, [disk_drive]
    call note_hex8
    note " log="
    mov al, [journal_state]
    choose "off", 0, "on", 0, "missing", 0, "protected", 0, "full", 0, "failed", 0, "ram"
    note_need " resumable=", NEED_JOURNAL
    record "fact disk", record_announce
    ret

; Notes " disk=damaged" if the log file has a bad sector.
; In: nothing. Out: nothing. Clobbers: AX.
note_damage:
    cmp byte [journal_met_damage], 0
    je .done
    note " disk=damaged"
.done:
    ret

; Sums up the disk's settings and the BIOS, so that a run is resumed only where it began.
; In: nothing. Out: AX = the digest. Clobbers: nothing.
proc facts_digest_opening, cx, dx, si
    mov ax, CRC_START
    call digest_start
    mov ax, facts_write_opening
    call digest_add_records
    mov si, globs
    mov cx, [globs_end]
    sub cx, si
    call digest_add
    mov dx, ax
    push ds
    mov ax, ROM_SEGMENT
    mov ds, ax
    mov si, ROM_DATE
    mov cx, ROM_MODEL + 1 - ROM_DATE
    call crc_add
    pop ds
    mov [opening_digest], dx
    mov ax, dx
endproc

; Starts a digest of all that decides how many records the run has before each case.
; In: nothing. Out: AX = the digest so far. Clobbers: nothing.
facts_digest:
    mov ax, [opening_digest]
    call digest_start
    mov ax, facts_write
    jmp digest_add_records
