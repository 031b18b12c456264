#include "report/findings_text.h"

#include <stdio.h>
#include <string.h>

#include "base/catalog.h"
#include "base/console.h"
#include "base/text.h"
#include "report/report.h"
#include "repro/repro.h"

enum { CASES_LISTED = 3, MISHAPS_LISTED = 12, FAMILIES_LISTED = 8, SUMMARY_MAX = 8 };

static size_t new_cases(const struct finding *finding)
{
    return finding->violations->len - finding->known;
}

char *describe_followers(const struct finding *finding, bool for_owner)
{
    const GPtrArray *const followers = finding->followers;
    g_autoptr(GPtrArray) families = g_ptr_array_new_with_free_func(g_free);
    GString *const text = g_string_new(NULL);

    for (guint at = 0; at < followers->len; at++) {
        const char *const id = ((const struct result *)followers->pdata[at])->entry->id;
        g_autofree char *family = g_strdup_printf("%.*s.*", (int)strcspn(id, "."), id);
        if (followers->len <= CASES_LISTED)
            g_ptr_array_add(families, g_strdup(id));
        else if (!g_ptr_array_find_with_equal_func(families, family, g_str_equal, NULL))
            g_ptr_array_add(families, g_steal_pointer(&family));
    }
    if (followers->len)
        g_string_printf(text, "%s, %u more case%s cannot be judged%s",
                        for_owner ? "Because of this" : "Until this is fixed", followers->len,
                        text_plural(followers->len), followers->len <= CASES_LISTED ? ":" : ", in");
    for (guint at = 0; at < MIN(families->len, FAMILIES_LISTED); at++)
        g_string_append_printf(text, "%s %s", at ? "," : "", (const char *)families->pdata[at]);
    if (families->len > FAMILIES_LISTED)
        g_string_append(text, ", ...");
    return g_string_free(text, FALSE);
}

/* Such cases may each have a fault of their own, so each is listed with its question. */
static void print_mishaps(const struct finding *finding)
{
    const size_t count = new_cases(finding);

    for (size_t at = 0; at < MIN(count, MISHAPS_LISTED); at++) {
        g_autofree char *seen = violation_seen(finding->violations->pdata[at]);
        printf("   %s (%s): %s\n", finding_case(finding, at), seen,
               catalog_question(finding_case(finding, at)));
    }
    if (count > MISHAPS_LISTED)
        printf("   and %zu more, which --all lists\n", count - MISHAPS_LISTED);
}

static void print_deviations(const struct finding *finding)
{
    const struct violation *const example = finding_example(finding);
    const size_t count = new_cases(finding);
    g_autofree char *source = rule_citation(example->rule);
    g_autofree char *seen = violation_seen(example);

    printf("   Documented: %s\n   %s; %zu case%s", finding->rule->says, source, count,
           text_plural(count));
    for (size_t at = 0; at < MIN(count, CASES_LISTED); at++)
        printf("%s %s", at ? "," : ":", finding_case(finding, at));
    printf("%s\n   %s: seen %s; expected %s\n", count > CASES_LISTED ? ", ..." : "",
           finding_case(finding, 0), seen, example->expected->str);
}

static void print_finding(const struct evaluation *evaluation, const struct finding *finding,
                          size_t number)
{
    g_autofree char *head = g_strdup_printf("%zu. %s:", number, layer_name(finding_layer(finding)));
    const bool for_owner = is_of_real_hardware(evaluation->log);
    g_autofree char *followers = describe_followers(finding, for_owner);
    g_autofree char *command = finding_reproduction(evaluation, finding);
    g_autofree char *source = for_owner ? g_strdup("") : repro_command(finding);

    print_cell(for_owner ? COLOUR_BOLD : COLOUR_RED, head, 0);
    printf(" %s\n", finding_heading(finding));
    if (finding->rule->hows)
        print_mishaps(finding);
    else
        print_deviations(finding);
    if (*followers)
        printf("   %s\n", followers);
    if (*command)
        printf("   %s | pcquirks check -%s%s\n", command, *source ? "   # as NASM source: " : "",
               source);
    else if (*source)
        printf("   As NASM source: %s\n", source);
    putchar('\n');
}

void print_findings(const struct evaluation *evaluation, const GPtrArray *findings)
{
    size_t number = 0;
    for (guint at = 0; at < findings->len; at++)
        if (new_cases(findings->pdata[at]))
            print_finding(evaluation, findings->pdata[at], ++number);
}

void print_findings_summary(const GPtrArray *findings)
{
    size_t number = 0;
    for (guint at = 0; at < findings->len; at++) {
        const struct finding *const finding = findings->pdata[at];
        if (new_cases(finding) == 0 || ++number > SUMMARY_MAX)
            continue;
        if (number == 1)
            puts("To fix first, with how many cases show each or wait for it:");
        printf("%2zu. %-8s %4zu  %s\n", number, layer_name(finding_layer(finding)),
               new_cases(finding) + finding->followers->len, finding_heading(finding));
    }
    if (number > SUMMARY_MAX)
        printf("    and %zu more, above. `pcquirks explain CASE` has the steps.\n",
               number - SUMMARY_MAX);
    if (number)
        putchar('\n');
}

static size_t count_reason(const GPtrArray *results, guint end, const char *reason)
{
    size_t count = 0;
    for (guint at = 0; at < end; at++)
        count += strcmp(((const struct result *)results->pdata[at])->reason, reason) == 0;
    return count;
}

void print_unreliable(const struct evaluation *evaluation, const GPtrArray *findings)
{
    g_autoptr(GHashTable) folded = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) others = g_ptr_array_new();

    for (guint at = 0; at < findings->len; at++) {
        const GPtrArray *const followers = ((const struct finding *)findings->pdata[at])->followers;
        for (guint which = 0; which < followers->len; which++)
            g_hash_table_add(folded, followers->pdata[which]);
    }
    if (g_hash_table_size(folded))
        printf("  %u that %s\n", g_hash_table_size(folded),
               is_of_real_hardware(evaluation->log) ? "rest on an answer that differs"
                                                    : "wait for a deviation to be fixed");
    for (guint at = 0; at < evaluation->results->len; at++) {
        struct result *const result = evaluation->results->pdata[at];
        if (result->verdict == VERDICT_UNRELIABLE && !g_hash_table_contains(folded, result))
            g_ptr_array_add(others, result);
    }
    for (guint at = 0; at < others->len; at++) {
        const struct result *const result = others->pdata[at];
        if (count_reason(others, at, result->reason) == 0)
            printf("  %zu, from %s on: %s\n", count_reason(others, others->len, result->reason),
                   result->entry->id, result->reason);
    }
}
