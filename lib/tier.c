#include "lib/tier.h"

#include "lib/apic.h"
#include "lib/chipset.h"
#include "lib/cpuid.h"
#include "lib/guest.h"
#include "lib/modes.h"
#include "lib/pci.h"
#include "lib/smm.h"

extern uint8_t tier_data_start[], tier_data_end[];

void *memset(void *target, int value, size_t size)
{
    void *to = target;
    __asm__ volatile("rep stosb" : "+D"(to), "+c"(size) : "a"(value) : "memory");
    return target;
}

void *memcpy(void *target, const void *source, size_t size)
{
    void *to = target;
    __asm__ volatile("rep movsb" : "+D"(to), "+S"(source), "+c"(size) : : "memory");
    return target;
}

uint32_t tier_start(uint8_t pci_mechanisms)
{
    memset(tier_data_start, 0, (uintptr_t)tier_data_end - (uintptr_t)tier_data_start);
    modes_prepare();
    if (has(NEED_CPUID))
        have |= cpuid_needs();
    if (has(NEED_PCI) && !pci_open(pci_mechanisms))
        have &= ~NEED_PCI;
    /* Firmware tables and chipset registers may lie in odd megabytes. */
    if (has(NEED_PCI) || has(NEED_APIC))
        a20_open();
    if (has(NEED_PCI)) {
        chipset_identify();
        smm_identify();
    }
    if (has(NEED_APIC))
        apic_identify();
    a20_restore();
    return has(NEED_CPUID) ? cpuid_family() : 0;
}

void tier_recover(void)
{
    if (has(NEED_APIC))
        apic_restore();
    chipset_restore();
}
