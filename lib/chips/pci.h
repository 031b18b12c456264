/* PCI configuration space on bus 0. Callers have checked NEED_PCI. */
#ifndef PCI_H
#define PCI_H

#include <stdbool.h>
#include <stdint.h>

enum { PCI_DEVICES = 32, PCI_FUNCTIONS = 8, PCI_ID = 0x00, PCI_CLASS = 0x08 };
#define PCI_NOBODY 0xFFFFFFFFU
#define PCI_INTEL(device) ((uint32_t)(device) << 16 | 0x8086U)

/* The device's number times eight, plus the function's. */
typedef uint8_t pci_slot;

/* The mechanisms as the PCI BIOS reports them. False if, for all that, no device answers. */
bool pci_open(uint8_t mechanisms);
uint32_t pci_read32(pci_slot slot, uint8_t offset);
uint8_t pci_read8(pci_slot slot, uint8_t offset);
void pci_write8(pci_slot slot, uint8_t offset, uint8_t value);

#endif
