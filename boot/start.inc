; The steps of the start-up, in order: the name, the routine, what the machine must have for the
; step to be taken, and what it does. The stage, the host program and the manual all read this list.

start_step "video",     screen_set_mode,    0,          "sets an 80-column text mode, by INT 10h"
start_step "timer",     board_find_irq0,    0,          "waits for one tick of IRQ0; the ROM form first looks for the timer, the PICs, the clock and DMA"
start_step "cr0",       cr0_adopt,          NEED_286,   "writes the FPU's bits in CR0"
start_step "protected", tier_open,          NEED_386,   "enters 32-bit protected mode"
start_step "cpuid",     cpu_read_features,  NEED_486,   "reads CPUID's flags, and writes CR4"
start_step "kbc",       board_find_kbc,     NEED_AT,    "reads port 64h"
start_step "port92",    board_find_port92,  NEED_AT,    "reads port 92h, and checks that it is no alias of port 82h"
start_step "a20",       a20_note_boot,      0,          "tests whether memory wraps"
start_step "fpu",       fpu_identify,       0,          "looks for an FPU, and finds out its kind"
start_step "site",      fpu_find_site,      0,          "finds out whether the FPU is on the chip"
start_step "frstor",    fpu_try_frstor,     0,          "tries the FRSTOR that the clean-up uses"
start_step "pci",       board_find_pci,     NEED_386,   "asks for a PCI BIOS, by INT 1Ah"
start_step "chipset",   tier_find_chipset,  NEED_386,   "looks for the PCI bridges"
start_step "apic",      tier_find_apic,     NEED_486,   "reads the local APIC, and the firmware's list of CPUs"
