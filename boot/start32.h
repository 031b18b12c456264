/* The 386 tier's part in the start-up. */
#ifndef TIER_H
#define TIER_H

#include <stdint.h>

/* The steps of the start-up that need 32-bit code. Each grants what it finds. */
void tier_start(void);
void tier_rehearse(void);
/* Returns CPUID's family. */
uint32_t tier_read_features(void);
void tier_open_chipset(uint8_t pci_mechanisms);
void tier_open_apic(void);

#endif
