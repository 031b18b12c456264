; What the ROM form does in a BIOS's place: the PICs, the DMA cascade, the cache and the local APIC; word of a PCI bus;
; and INT 13h for the small disk that lies in the ROM below this code.

CR0_CACHE_OFF       equ 0x60000000
CPUID_APIC          equ 1 << 9
APIC_SPURIOUS       equ 0xFEE000F0
APIC_LINT0          equ 0xFEE00350
APIC_LINT1          equ 0xFEE00360
APIC_ENABLED        equ 0x01FF
LINT_EXTERNAL       equ 0x8700
LINT_NMI            equ 0x8400
PCI_ADDRESS         equ 0xCF8
PCI_ADDRESS_ENABLE  equ 0x80000000
PCI_MECHANISM_1     equ 1

start_board:
    call is_286
    jne start_single_pic
    initialise_pics
    outb PIC2_MASK, 0xFF
    outb PIC1_MASK, ~(PIC1_IRQ0 | PIC1_CASCADE) & 0xFF
    cascade_dma
    cmp byte [entry.is_386], 0
    je .done
    cpu 586
    set_vector INT_CLOCK, pci_service
    mov eax, cr0
    and eax, ~CR0_CACHE_OFF
    mov cr0, eax
    call read_features
    test dx, CPUID_APIC
    jnz start_apic
.done:
    ret

; After a reset the APIC keeps the PICs' interrupts from the CPU. Its registers lie beyond real mode.
start_apic:
    lgdt [cs:.pointer]
    mov eax, cr0
    or al, CR0_PE
    mov cr0, eax
    mov bx, .flat - .table
    mov fs, bx
    mov ecx, [fs:dword APIC_SPURIOUS]
    mov dword [fs:dword APIC_SPURIOUS], APIC_ENABLED
    mov ecx, [fs:dword APIC_SPURIOUS] ; a Pentium can lose a write that follows another
    mov dword [fs:dword APIC_LINT0], LINT_EXTERNAL
    mov ecx, [fs:dword APIC_SPURIOUS]
    mov dword [fs:dword APIC_LINT1], LINT_NMI
    mov bx, .real - .table
    mov fs, bx
    and al, ~CR0_PE
    mov cr0, eax
    mov fs, [cs:.table]
    ret
.pointer:
    dw .pointer_end - .table - 1
    dd ROM_SEGMENT * 16 + .table
.table: dq 0
.flat:  dq 0x008F93000000FFFF
.real:  dq 0x000093000000FFFF
.pointer_end:

; Only the question whether there is a bus, and only configuration mechanism 1.
pci_service:
    cmp ax, PCI_BIOS_PRESENT
    jne unsupported
    mov dx, PCI_ADDRESS
    mov eax, PCI_ADDRESS_ENABLE
    out dx, eax
    in eax, dx
    cmp eax, PCI_ADDRESS_ENABLE
    jne unsupported
    mov edx, 'PCI '
    mov ax, PCI_MECHANISM_1
    jmp return_carry
    cpu BASE_CPU

diskette_table:
    times DISKETTE_TABLE_SIZE db 0

; Reads AL sectors of cylinder CH and head DH, from sector CL on, to ES:BX.
floppy_service:
    cmp ah, DISK_READ
    jne unsupported
    pushes ax, cx, si, di, ds
    mov si, ax
    mov al, ch
    add al, al
    add al, dh
    mov ah, ROM_FORM_TRACK
    mul ah
    dec cx
    add al, cl
    mov ah, PARAGRAPHS_PER_SECTOR
    mul ah
    add ax, ROM_FORM_SEGMENT
    mov ds, ax
    mov ax, si
    mov ch, al
    xor cl, cl
    xor si, si
    mov di, bx
    cld
    rep movsw
    pops ax, cx, si, di, ds
    xor ah, ah
    jmp return_carry
