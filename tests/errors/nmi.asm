; On a PC or XT an 8087's error passes four gates on its way to NMI. Does each hold it back? The
; class mask is route.ne0.control; the six classes are route.ne0.CLASS.

%include "lib/steps/probe.inc"

%macro nmi 2
    case nmi.%1, REAL | RISKY, NEED_8087 | NEED_XT | NEED_NMI_MASK, %2
%endmacro

nmi control, "Control: with every gate open, does the error arrive?"
    open_nmi
    do raise_zerodiv
    do window
    note_vector
endcase

nmi fdisi, "Does FDISI hold the error back, and FENI let it through?"
    open_nmi
    insn fldcw [cw_zerodiv]
    insn fndisi
    do cause_zerodiv
    do window
    note_vector
    handled
    insn fneni
    do window
    note_vector "then"
endcase

nmi port_a0, "Does port A0h hold the error back until it is opened?"
    do raise_zerodiv
    do window
    note_vector
    handled
    open_nmi
    do window
    note_vector "then"
endcase

nmi switch, "Does the error arrive just when the BIOS reports the DIP switch as set?"
    in_stage bios_equipment, 0, "INT 11h"
    note_flag "bit", result, EQUIPMENT_FPU
    open_nmi
    do raise_zerodiv
    do window
    note_vector
endcase

nmi source, "Can a handler tell the 8087's NMI from a parity error?"
    open_nmi
    do raise_zerodiv
    do window
    note_vector
    in_stage nmi_parity_sources, 0, "read bits 7 and 6 of port 62h"
    note_number "port62", result, 1
    do error_summary
endcase

nmi again, "After FNCLEX, does a second error give a second NMI?"
    open_nmi
    do raise_zerodiv
    do window
    note_vector
    clear_error
    handled
    do cause_zerodiv
    do window
    note_vector "again"
endcase
