#include "report/report.h"

#include <stdio.h>
#include <string.h>

#include "base/console.h"
#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "report/pci_names.h"

enum { NAMES_LISTED = 3 };

const struct report_format *format_find(const char *name, GError **error)
{
    static const struct report_format *const formats[] = {
        &format_text, &format_json, &format_tap, &format_junit, &format_csv, &format_html};
    for (size_t at = 0; at < G_N_ELEMENTS(formats); at++)
        if (!name || strcmp(formats[at]->name, name) == 0)
            return formats[at];
    fail(error, "there is no format '%s': choose from " REPORT_FORMATS, name);
    return NULL;
}

static void add_part(GString *text, const char *before, const char *value)
{
    g_autofree char *shown = value ? text_of_value(value) : NULL;
    if (shown)
        g_string_append_printf(text, "%s%s", before, shown);
}

static void add_bridge(GString *text, const char *before, const char *id)
{
    g_autofree char *name = pci_name(id);
    add_part(text, before, id);
    if (name)
        g_string_append_printf(text, " (%s)", name);
}

const char *describe_reality(const struct log *log)
{
    const char *const emulated = log_fact(log, "run", "emulated");
    if (g_strcmp0(emulated, "yes") == 0)
        return "emulated";
    return g_strcmp0(emulated, "no") == 0 ? "real" : "real or emulated";
}

bool is_of_real_hardware(const struct log *log)
{
    return g_strcmp0(log_fact(log, "run", "emulated"), "no") == 0;
}

/* NULL if machines/chipsets.txt does not have it. */
static char *listed_chipset(const char *key)
{
    const char *const line = key && *key && *key != '#'
                                 ? text_find_line(asset_find("machines/chipsets.txt")->start, key)
                                 : NULL;
    const char *const name = line ? line + strlen(key) + 1 : NULL;
    return name ? g_strndup(name, strcspn(name, "\n")) : NULL;
}

static char *chipset_of_86box(const struct log *log)
{
    static const char start[] = "86Box:%20";
    const char *const note = log_fact(log, "note", "text");

    if (!note || !g_str_has_prefix(note, start))
        return NULL;
    g_autofree char *board = g_strndup(note + strlen(start), strcspn(note + strlen(start), ","));
    return listed_chipset(board);
}

char *describe_chipset(const struct log *log)
{
    const char *const bridge = log_fact(log, "chipset", "host");
    char *name = chipset_of_86box(log);

    name = name ? name : listed_chipset(bridge);
    name = name ? name : pci_name(bridge);
    return name ? name : g_strdup("");
}

char *describe_counts(const struct evaluation *evaluation)
{
    const size_t *const counts = evaluation->counts;
    return g_strdup_printf(
        "%zu as documented, %zu deviate, %zu open, %zu unreliable, %zu skipped, %zu lost.",
        counts[VERDICT_DOCUMENTED], counts[VERDICT_DEVIATES], counts[VERDICT_OPEN],
        counts[VERDICT_UNRELIABLE], counts[VERDICT_SKIPPED], counts[VERDICT_LOST]);
}

char *describe_machine(const struct log *log)
{
    GString *const text = g_string_new(describe_reality(log));
    if (g_strcmp0(log_fact(log, "run", "mode"), "user") == 0)
        g_string_append(text, ", in user mode");
    add_part(text, ", cpu ", log_fact(log, "cpu", "class"));
    add_part(text, " ", log_fact(log, "cpu", "vendor"));
    add_part(text, ", fpu ", log_fact(log, "fpu", "kind"));
    g_autofree char *chipset = chipset_of_86box(log);
    if (chipset)
        g_string_append_printf(text, ", chipset %s", chipset);
    add_bridge(text, chipset ? ", bridge " : ", chipset ", log_fact(log, "chipset", "south"));
    add_bridge(text, " on ", log_fact(log, "chipset", "host"));
    add_part(text, ", board ", log_fact(log, "board", "name"));
    add_part(text, ", bios ", log_fact(log, "bios", "date"));
    add_part(text, " ", log_fact(log, "bios_maker", "name"));
    add_part(text, " ", log_fact(log, "bios_id", "text"));
    if (g_strcmp0(log_fact(log, "bios", "kind"), "standin") == 0)
        g_string_append(text, " (a stand-in)");
    add_part(text, ", label ", entry_value(log_begin(log), "label"));
    add_part(text, ", build ", entry_value(log_begin(log), "build"));
    add_part(text, "; ", log_fact(log, "note", "text"));
    return g_string_free(text, FALSE);
}

char *describe_group(const struct comparison *comparison, const struct row *row, size_t group)
{
    const size_t size = row_group(row, group)->size;
    const size_t listed = size <= NAMES_LISTED ? size : NAMES_LISTED - 1;
    GString *const text = g_string_new(NULL);

    for (size_t at = row_group(row, group)->first, found = 0; found < listed; at++)
        if (row->cells[at].group == group)
            g_string_append_printf(text, "%s%s", found++ ? ", " : "",
                                   comparison_log(comparison, at)->name);
    if (listed < size)
        g_string_append_printf(text, " and %zu more", size - listed);
    return g_string_free(text, FALSE);
}

const char *known_suffix(const struct result *result)
{
    if (result->is_newly_judged)
        return " (newly judged)";
    return result->known ? " (known)" : "";
}

void print_heading(const char *text)
{
    print_cell(COLOUR_BOLD, text, 0);
    putchar('\n');
}

void print_left_out(size_t listed, size_t count)
{
    if (listed < count)
        printf("  and %zu more, which --all lists\n", count - listed);
    putchar('\n');
}
