#include "lib/chipset.h"

#include "lib/guest.h"
#include "lib/pci.h"
#include "lib/x86.h"

enum {
    CLASS_ISA_BRIDGE = 0x0601,
    /* From the ICH7 on the bit is in memory, in the block that this register locates. */
    LPC_RCBA = 0xF0,
    RCBA_ENABLED = 1,
    RCBA_SIZE = 0x4000,
    RCBA_OIC = 0x31FF,
};

struct bridge {
    uint16_t device;
    uint16_t offset;
    uint8_t bit;
};

/* Only bridges whose bit has a source: we write to no other. */
static const struct bridge bridges[] = {
    {0x0484, 0x4D, 0x20},     /* SIO */
    {0x122E, 0x4E, 0x20},     /* PIIX */
    {0x7000, 0x4E, 0x20},     /* PIIX3 */
    {0x7110, 0x4E, 0x20},     /* PIIX4 */
    {0x1234, 0x4F, 0x80},     /* MPIIX */
    {0x2410, 0xD1, 0x20},     /* ICH */
    {0x2420, 0xD1, 0x20},     /* ICH0 */
    {0x2480, 0xD1, 0x20},     /* ICH3 */
    {0x248C, 0xD1, 0x20},     /* ICH3-M */
    {0x24C0, 0xD1, 0x20},     /* ICH4 */
    {0x24CC, 0xD1, 0x20},     /* ICH4-M */
    {0x27B8, RCBA_OIC, 0x02}, /* ICH7 */
    {0x2810, RCBA_OIC, 0x02}, /* ICH8 */
    {0x2918, RCBA_OIC, 0x02}, /* ICH9 */
    {0x3A18, RCBA_OIC, 0x02}, /* ICH10 */
};

static const struct bridge *known;
static pci_slot south_slot;
static uint32_t south_id;
static bool firmware_enabled;

static const struct bridge *look_up(uint32_t id)
{
    for (size_t at = 0; at < sizeof bridges / sizeof *bridges; at++)
        if (PCI_INTEL(bridges[at].device) == id)
            return &bridges[at];
    return NULL;
}

/* NULL if the firmware has left the block off, as a reset does. */
static volatile uint8_t *oic(void)
{
    const uint32_t rcba = pci_read32(south_slot, LPC_RCBA);
    return rcba & RCBA_ENABLED ? physical8((rcba & ~(RCBA_SIZE - 1U)) + RCBA_OIC) : NULL;
}

static uint8_t read_register(void)
{
    if (known->offset != RCBA_OIC)
        return pci_read8(south_slot, (uint8_t)known->offset);
    const volatile uint8_t *const in_memory = oic();
    return in_memory ? *in_memory : 0;
}

static void write_bit(bool enabled)
{
    if (known->offset == RCBA_OIC)
        a20_open();
    const uint8_t value = (uint8_t)((read_register() & ~known->bit) | (enabled ? known->bit : 0));
    if (known->offset != RCBA_OIC) {
        pci_write8(south_slot, (uint8_t)known->offset, value);
        return;
    }
    volatile uint8_t *const in_memory = oic();
    if (in_memory) {
        *in_memory = value;
        (void)*in_memory; /* the write is posted until a read follows */
    }
}

void chipset_identify(void)
{
    south_id = PCI_NOBODY;
    for (unsigned device = 0; device < PCI_DEVICES && south_id == PCI_NOBODY; device++) {
        south_slot = (pci_slot)(device * PCI_FUNCTIONS);
        const uint32_t id = pci_read32(south_slot, PCI_ID);
        known = look_up(id);
        if (known || pci_read32(south_slot, PCI_CLASS) >> 16 == CLASS_ISA_BRIDGE)
            south_id = id;
    }
    if (known && known->offset == RCBA_OIC && !oic())
        known = NULL;
    if (known) {
        have |= NEED_CHIPSET;
        firmware_enabled = read_register() & known->bit;
    }
}

static void note_id(const char *key, uint32_t id)
{
    note_word(key, (uint16_t)id);
    note_text(":");
    note_hex16((uint16_t)(id >> 16));
}

void chipset_note_facts(void)
{
    note_id("host", pci_read32(0, PCI_ID));
    note_id("south", south_id);
    if (known)
        note_flag("irq13_bit", firmware_enabled);
    else
        note_pair("irq13_bit", "unknown");
}

void chipset_set_irq13(uint16_t enabled)
{
    chipset_touched = true;
    write_bit(enabled);
}

void chipset_restore(void)
{
    if (has(NEED_CHIPSET))
        write_bit(firmware_enabled);
}
