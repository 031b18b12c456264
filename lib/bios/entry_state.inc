; What the ROM form's first instructions keep at ENTRY_STATE. A 286 fills the low halves of the first few.

ENTRY_KEPT          equ 0xE27A

struc entry, ENTRY_STATE
    .wanted:    resw 1              ; by the stage, of the next reset
    .kept:      resw 1              ; ENTRY_KEPT once the rest is there
    .is_386:    resb 1              ; these two are found at power-on
    .has_no_x87: resb 1             ; its instructions trap
    .attempt_sp: resw 1
    .flags:     resd 1
    .edx:       resd 1
    .cr0:       resd 1
    .general:   resd 7              ; SP first
    .segments:  resw 6
    .cr2:       resd 1
    .cr3:       resd 1
    .cr4:       resd 1
    .dr:        resd 4
    .dr6:       resd 1
    .dr7:       resd 1
    .gdt:       resw 3
    .idt:       resw 3
    .fpu:       resw 7              ; as FNSTENV has it
    .end:
endstruc
