/* The chipset's identity, and the bit with which it turns FERR# into IRQ13. */
#ifndef CHIPSET_H
#define CHIPSET_H

#include <stdint.h>

/* Grants NEED_CHIPSET if the bit is known. The A20 gate is open. */
void chipset_identify(void);
void chipset_note_facts(void);
/* Until chipset_restore. */
void chipset_set_irq13(uint16_t enabled);
/* Puts the bit back as the firmware left it. */
void chipset_restore(void);

#endif
