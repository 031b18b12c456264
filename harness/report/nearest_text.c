#include "report/nearest_text.h"

#include <stdio.h>

#include "base/console.h"
#include "base/text.h"
#include "report/report.h"

enum { MACHINES_LISTED = 5, CASES_LISTED = 3 };

static void print_traits_beyond(const char *who, const GPtrArray *traits, GPtrArray *others)
{
    for (guint at = 0; at < traits->len; at++)
        if (!g_ptr_array_find(others, traits->pdata[at], NULL))
            printf("   %s %s\n", who, ((const struct rule *)traits->pdata[at])->says);
}

/* With only the keys that differ. */
static void print_difference(const struct entry *ours, const struct entry *theirs)
{
    printf("   %s:", ours->id);
    for (size_t at = 0, shown = 0; at < ours->count; at++) {
        const char *const other = entry_value(theirs, ours->keys[at]);
        if (other && g_strcmp0(other, ours->key_values[at]) != 0)
            printf("%s %s is %s here and %s there", shown++ ? ";" : "", ours->keys[at],
                   ours->key_values[at], other);
    }
    putchar('\n');
}

static void print_neighbour(const struct neighbour *neighbour, guint number, GPtrArray *traits)
{
    g_autofree char *name = g_strdup_printf("%u. %s", number, neighbour->log->source);
    g_autofree char *chipset = describe_chipset(neighbour->log);
    g_autoptr(GPtrArray) theirs = traits_of(rules_built_in(), neighbour->log);
    const size_t count = neighbour->shared - neighbour->alike;

    print_cell(COLOUR_BOLD, name, 0);
    printf("  %zu of the %zu cases that both answered are alike (%s%s%s)\n", neighbour->alike,
           neighbour->shared, describe_reality(neighbour->log), *chipset ? ", " : "", chipset);
    print_traits_beyond("Only here: ", traits, theirs);
    print_traits_beyond("Only there:", theirs, traits);
    for (size_t at = 0; at < MIN(count, CASES_LISTED); at++)
        print_difference(neighbour->different->pdata[2 * at],
                         neighbour->different->pdata[2 * at + 1]);
    if (count > CASES_LISTED)
        printf("   and %zu more\n", count - CASES_LISTED);
    putchar('\n');
}

void print_nearest(const struct log *log, const GArray *neighbours, bool all)
{
    g_autoptr(GPtrArray) traits = traits_of(rules_built_in(), log);
    g_autoptr(GString) command = g_string_new("pcquirks diff");
    const guint listed = all ? neighbours->len : MIN(neighbours->len, MACHINES_LISTED);

    printf("The recorded machines with the most answers like those of %s:\n\n", log->name);
    for (guint at = 0; at < listed; at++)
        print_neighbour(&g_array_index(neighbours, struct neighbour, at), at + 1, traits);
    text_append_argument(command, NULL, log->source);
    text_append_argument(command, NULL, g_array_index(neighbours, struct neighbour, 0).log->source);
    g_autofree char *printable = text_printable(command->str);
    printf("%s%s shows every difference from the first.\n",
           listed < neighbours->len ? "--all lists every machine. " : "", printable);
}
