#include "judge/finding.h"

#include <string.h>

#include "base/files.h"

static void free_finding(gpointer finding)
{
    g_ptr_array_unref(((struct finding *)finding)->judgements);
    g_free(finding);
}

/* One claim may be written as several rules, each for other machines. */
static struct finding *finding_for(GPtrArray *findings, const struct rule *rule)
{
    for (guint at = 0; at < findings->len; at++) {
        struct finding *const finding = findings->pdata[at];
        if (finding->rule->layer == rule->layer && strcmp(finding->rule->says, rule->says) == 0 &&
            strcmp(finding->rule->source, rule->source) == 0)
            return finding;
    }
    struct finding *const finding = g_new(struct finding, 1);
    *finding = (struct finding){rule, g_ptr_array_new(), 0};
    g_ptr_array_add(findings, finding);
    return finding;
}

static void add_failure(GPtrArray *findings, const struct judgement *judgement)
{
    struct finding *const finding = finding_for(findings, judgement->rule);
    const size_t place = finding->judgements->len - (judgement->known ? 0 : finding->known);
    g_ptr_array_insert(finding->judgements, (gint)place, (gpointer)judgement);
    finding->known += judgement->known;
}

/* Whether another finding has a case on which the verdict on this one's example turns. */
static bool has_cause(const struct finding *effect, const GPtrArray *findings)
{
    g_autoptr(GPtrArray) evidence =
        rules_evidence_for(rules_built_in(), finding_case(effect, 0)->entry->id);
    for (guint at = 0; at < findings->len; at++) {
        const struct finding *const cause = findings->pdata[at];
        for (guint which = 0; cause != effect && which < cause->judgements->len; which++)
            if (g_ptr_array_find_with_equal_func(evidence, finding_case(cause, which)->entry->id,
                                                 g_str_equal, NULL))
                return true;
    }
    return false;
}

static gint by_layer(gconstpointer a, gconstpointer b)
{
    return (int)(*(const struct finding *const *)a)->rule->layer -
           (int)(*(const struct finding *const *)b)->rule->layer;
}

/* The board's cases rest on the CPU's, and within a layer the log goes from the simple to the
 * composed. The evidence that a rule names overrides both. */
GPtrArray *findings_of(const struct trial *trial)
{
    g_autoptr(GPtrArray) left = g_ptr_array_new();
    GPtrArray *const ordered = g_ptr_array_new_with_free_func(free_finding);

    for (guint at = 0; at < trial->judgements->len; at++)
        if (((const struct judgement *)trial->judgements->pdata[at])->fails)
            add_failure(left, trial->judgements->pdata[at]);
    g_ptr_array_sort(left, by_layer);
    while (left->len) {
        guint next = 0;
        while (next < left->len && has_cause(left->pdata[next], left))
            next++;
        g_ptr_array_add(ordered, g_ptr_array_remove_index(left, next < left->len ? next : 0));
    }
    return ordered;
}

char *reproduction_of(const char *machine, const char *id)
{
    g_autoptr(GPtrArray) needed = rules_evidence_for(rules_built_in(), id);
    GString *const command = g_string_new(NULL);

    g_string_printf(command, "pcquirks run %s --only %s", machine, id);
    for (guint at = 0; at < needed->len; at++)
        if (strcmp(needed->pdata[at], id) != 0)
            g_string_append_printf(command, " --only %s", (const char *)needed->pdata[at]);
    return g_string_free(command, FALSE);
}

/* `run` labels a log with its set-up's name. Any other label is a user's text, and no command. */
char *finding_reproduction(const struct trial *trial, const struct finding *finding)
{
    const char *const label = entry_value(log_begin(trial->log), "label");
    g_autofree char *section = g_strdup_printf("\n[%s]\n", label ? label : "");
    const bool built_in = strstr(asset_find("setups.ini")->start, section) != NULL;
    return reproduction_of(built_in ? label : "MACHINE", finding_case(finding, 0)->entry->id);
}
