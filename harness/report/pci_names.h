/* The names of PCI devices, from the system's pci.ids. */
#ifndef PCI_NAMES_H
#define PCI_NAMES_H

/* For "8086:7000". NULL if there is no such list, or it lacks the device. */
char *pci_name(const char *id);

#endif
