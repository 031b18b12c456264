#include "log/fatal.h"

#include <string.h>

#include "base/text.h"
#include "layout.h"
#include "log/record.h"

struct meaning {
    const char *value, *words;
};

static const struct meaning traps[] = {
    {"00", "a divide error"},
    {"01", "a debug trap"},
    {"02", "an NMI"},
    {"03", "a breakpoint"},
    {"04", "an overflow trap"},
    {"05", "a failed BOUND"},
    {"06", "an invalid opcode, so the CPU may lack an instruction"},
    {"07", "a missing FPU"},
    {"08", "a double fault, or a tick that the PIC does not show in service"},
    {"0C", "a stack fault"},
    {"0D", "a general protection fault"},
    {NULL, "an interrupt that nothing had asked for"},
};

static const struct meaning parts[] = {
    {"stage", "main code"},           {"tier", "32-bit code"}, {"cases", "cases"},
    {"vectors", "interrupt vectors"}, {NULL, "code"},
};

static const char *look_up(const struct meaning *meanings, const char *value)
{
    while (meanings->value && g_strcmp0(meanings->value, value) != 0)
        meanings++;
    return meanings->words;
}

static char *trap_in_words(const struct entry *entry)
{
    const char *const vector = entry_value(entry, "vector");
    return g_strdup_printf(
        "a trap came outside any case, by vector %sh (%s). No case is at fault. Stop the emulator "
        "or simulator at that vector to see the instruction; in the ROM form, the last code on "
        "port 80h before EEh names the stage",
        vector ? vector : "??", look_up(traps, vector));
}

static char *ram_in_words(const struct entry *entry)
{
    const char *const found = entry_value(entry, "kib");
    return g_strdup_printf("the machine has too little RAM%s%s%s. Give it %d KiB from address 0, "
                           "or %d KiB for the 32-bit cases",
                           found ? ": " : "", found ? found : "", found ? " KiB work" : "",
                           STAGE_RAM_KIB, TIER_RAM_KIB);
}

static char *checksum_in_words(const struct entry *entry)
{
    const char *const part = entry_value(entry, "part");

    if (g_strcmp0(part, "rom") == 0)
        return g_strdup("the lower half of the ROM is not there. Map all 128 KiB of it, from "
                        "E0000h to FFFFFh");
    return g_strdup_printf("the suite's %s failed a checksum on loading. Write the disk again, or "
                           "use another; for the ROM form, see that all 128 KiB are mapped from "
                           "E0000h, and that RAM holds what is written to it",
                           look_up(parts, part));
}

static char *overwritten_in_words(const struct entry *entry)
{
    return g_strdup_printf(
        "something has overwritten the suite's %s in RAM. That points to a stray store by the CPU "
        "or by DMA, or to bad memory. Watch for writes to %s, or narrow it down with --only",
        look_up(parts, entry_value(entry, "part")),
        g_strcmp0(entry_value(entry, "part"), "vectors") == 0 ? "the first KiB"
        : g_strcmp0(entry_value(entry, "part"), "tier") == 0  ? "40000h to 4FFFFh"
                                                              : "2000h to EFFFh");
}

char *fatal_in_words(const struct entry *entry)
{
    static const struct {
        const char *why;
        char *(*in_words)(const struct entry *entry);
    } reasons[] = {{"trap", trap_in_words},
                   {"ram", ram_in_words},
                   {"checksum", checksum_in_words},
                   {"overwritten", overwritten_in_words}};

    for (size_t at = 0; at < G_N_ELEMENTS(reasons); at++)
        if (g_strcmp0(reasons[at].why, entry_value(entry, "why")) == 0)
            return reasons[at].in_words(entry);
    return g_strdup_printf(
        "it gave a reason that this pcquirks does not know (%s). Try a newer one", entry->values);
}

bool fatal_last_intact(const struct entry *entry, uint32_t *number)
{
    const char *const text = entry_value(entry, "intact");
    guint64 value;

    if (!text || !g_ascii_string_to_unsigned(text, 10, 0, RECORD_NUMBER_MAX, &value, NULL))
        return false;
    *number = (uint32_t)value;
    return true;
}
