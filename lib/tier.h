/* The 386 tier's start, and its part in recovering from a reset. */
#ifndef TIER_H
#define TIER_H

#include <stddef.h>
#include <stdint.h>

/* Grants the needs that only 32-bit code can check. Returns CPUID's family, or 0. */
uint32_t tier_start(uint8_t pci_mechanisms);
void tier_recover(void);

/* The compiler calls these by itself, even in freestanding code. */
void *memset(void *target, int value, size_t size);
void *memcpy(void *target, const void *source, size_t size);

#endif
