/* The I/O APIC, as a way to turn the timer's edge into an NMI, an SMI or an INIT. */
#ifndef IOAPIC_H
#define IOAPIC_H

#include <stdint.h>

/* Ends the case as a skip unless there is one at the usual address. Opens the A20 gate. */
void ioapic_check(void);
/* Until ioapic_restore. `delivery` is the mode, in its place in the entry. */
void ioapic_route_timer(uint16_t delivery);
void ioapic_restore(void);

#endif
