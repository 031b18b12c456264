/* The 386 tier's start, and its part in recovering from a reset. */
#ifndef TIER_H
#define TIER_H

#include <stddef.h>
#include <stdint.h>

/* The steps of the start-up that need 32-bit code. Each grants what it finds. */
void tier_start(void);
void tier_rehearse(void);
/* Returns CPUID's family. */
uint32_t tier_read_features(void);
void tier_open_chipset(uint8_t pci_mechanisms);
void tier_open_apic(void);

void tier_recover(void);

/* The compiler calls these by itself, even in freestanding code. */
void *memset(void *target, int value, size_t size);
void *memcpy(void *target, const void *source, size_t size);

#endif
