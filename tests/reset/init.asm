; What is the state after a true INIT? The boot CPU shows it only through its firmware (triggers.asm).
; A second
; CPU starts at our own code, with nothing in between; that body is in init.c. Waking it can upset
; a chipset's NE=0 path, so these come last of all.

%include "lib/steps/probe.inc"

%macro second_cpu 3
    case init.second.%1, REAL | RISKY | RESETS, NEED_APIC | NEED_SMP | NEED_EXTRA | NEED_JOURNAL, %2
        call_c init_probe_%1, 0, "INIT and SIPI to a second CPU, which changes its state; then both again; -> ", %3
    endcase
%endmacro

second_cpu control, "Control: do the second CPU's changes show before the next INIT?", "msw, ebx, ds, fcw"
second_cpu registers, "Which registers does INIT leave?", "edx, the other general registers, eflags, cr0, cr2"
second_cpu segments, "Which segments and tables does INIT leave?", "cs, the other selectors, the limits of GDTR and IDTR"
second_cpu fpu, "Does INIT keep the FPU?", "fcw, fsw, ftw"
