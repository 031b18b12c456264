#include "judge.h"

#include <string.h>

static bool all_hold(const GPtrArray *tests, const struct log *log)
{
    for (guint at = 0; at < tests->len; at++) {
        const struct test *const test = tests->pdata[at];
        const char *const value = test->of_case
                                      ? entry_value(log_result(log, test->subject), test->key)
                                      : log_fact(log, test->subject, test->key);
        if (!test_accepts(test, value))
            return false;
    }
    return true;
}

static bool applies(const struct rule *rule, const struct log *log)
{
    for (guint at = 0; at < rule->whens->len; at++)
        if (all_hold(rule->whens->pdata[at], log))
            return true;
    return rule->whens->len == 0;
}

static void decide(struct judgement *judgement, enum verdict verdict, const struct rule *rule)
{
    judgement->verdict = verdict;
    judgement->rule = rule;
}

/* A key that the answer lacks is one that its build did not have, and is passed over. */
static void hold_to_clause(struct judgement *judgement, const struct clause *clause,
                           GString *expected, GString *missed)
{
    for (guint at = 0; at < clause->tests->len; at++) {
        const struct test *const test = clause->tests->pdata[at];
        const char *const value = entry_value(judgement->entry, test->key);
        if (!value && judgement->entry->kind == KIND_CASE)
            continue;
        g_string_append_printf(expected, " %s", test->text);
        if (value && !test_accepts(test, value)) {
            g_string_append_printf(missed, " %s", test->text);
            if (judgement->verdict != VERDICT_DEVIATES)
                decide(judgement, VERDICT_DEVIATES, clause->rule);
        } else if (judgement->verdict == VERDICT_OPEN) {
            decide(judgement, VERDICT_DOCUMENTED, clause->rule);
        }
    }
}

static void set_unreliable(struct judgement *judgement, char *reason)
{
    decide(judgement, VERDICT_UNRELIABLE, NULL);
    judgement->fails = false;
    judgement->expected[0] = '\0';
    g_free(judgement->reason);
    judgement->reason = reason;
}

static void judge(struct judgement *judgement, const GPtrArray *clauses, const bool *applying)
{
    const struct entry *const entry = judgement->entry;
    g_autoptr(GString) expected = g_string_new(NULL);
    g_autoptr(GString) missed = g_string_new(NULL);

    judgement->verdict = entry->kind == KIND_SKIP ? VERDICT_SKIPPED : VERDICT_OPEN;
    for (guint at = 0; at < clauses->len && entry->kind != KIND_SKIP; at++) {
        const struct clause *const clause = clauses->pdata[at];
        if (!applying[clause->rule->index])
            continue;
        if (rule_binds(clause->rule))
            hold_to_clause(judgement, clause, expected, missed);
        else if (!judgement->rule)
            judgement->rule = clause->rule;
    }
    /* A trap that nobody asked about has cut the case short, whatever its other keys say. */
    if (judgement->verdict == VERDICT_DOCUMENTED && entry_value(entry, "stray")) {
        judgement->verdict = VERDICT_DEVIATES;
        g_string_append(missed, " stray=none");
    }
    judgement->fails = judgement->verdict == VERDICT_DEVIATES;
    if (entry->kind == KIND_LOST) {
        judgement->fails = judgement->verdict != VERDICT_OPEN;
        judgement->verdict = VERDICT_LOST;
    }
    judgement->expected = g_strchug(g_strdup(missed->len ? missed->str : expected->str));
    judgement->reason =
        g_strdup(judgement->rule                      ? judgement->rule->says
                 : judgement->verdict == VERDICT_OPEN ? "No source covers this machine."
                                                      : "");
    if (entry_value(entry, "stalled"))
        set_unreliable(judgement, g_strdup("The keyboard controller did not answer in time."));
    else if (entry_value(entry, "parity"))
        set_unreliable(judgement, g_strdup("A parity NMI came during the case."));
    else if (entry_value(entry, "untidy"))
        set_unreliable(judgement, g_strdup("The clean-up before the case failed."));
}

static void apply_control(struct trial *trial, const struct control *control)
{
    const struct judgement *const outcome = trial_find(trial, control->id);
    if (!outcome || outcome->verdict > VERDICT_UNRELIABLE)
        return;
    for (guint at = 0; at < trial->judgements->len; at++) {
        struct judgement *const judgement = trial->judgements->pdata[at];
        if (judgement != outcome && judgement->entry->kind == KIND_CASE &&
            rules_globs_match(control->globs, judgement->entry->id))
            set_unreliable(judgement, g_strdup_printf("Its control, %s, failed.", control->id));
    }
}

static void free_judgement(gpointer pointer)
{
    struct judgement *const judgement = pointer;
    g_free(judgement->expected);
    g_free(judgement->reason);
    g_free(judgement);
}

struct trial *trial_new(struct rules *rules, const struct log *log)
{
    struct trial *const trial = g_new(struct trial, 1);
    bool *const applying = g_new(bool, rules->rules->len);

    *trial = (struct trial){.log = log,
                            .judgements = g_ptr_array_new_with_free_func(free_judgement),
                            .by_id = g_hash_table_new(g_str_hash, g_str_equal),
                            .traits = g_ptr_array_new(),
                            .gone = g_ptr_array_new_with_free_func(g_free)};
    for (guint at = 0; at < rules->rules->len; at++)
        applying[at] = applies(rules->rules->pdata[at], log);
    for (size_t at = 0; at < log->entries->len; at++) {
        const struct entry *const entry = log_entry(log, at);
        if (!entry_is_result(entry) || trial_find(trial, entry->id))
            continue;
        struct judgement *const judgement = g_new0(struct judgement, 1);
        judgement->entry = entry;
        judge(judgement, rules_for(rules, entry->id), applying);
        g_ptr_array_add(trial->judgements, judgement);
        g_hash_table_insert(trial->by_id, (gpointer)entry->id, judgement);
    }
    g_free(applying);
    for (guint at = 0; at < rules->controls->len; at++)
        apply_control(trial, rules->controls->pdata[at]);
    for (guint at = 0; at < trial->judgements->len; at++)
        trial->counts[((const struct judgement *)trial->judgements->pdata[at])->verdict]++;
    for (guint at = 0; at < rules->traits->len; at++) {
        const struct rule *const trait = rules->traits->pdata[at];
        if (applies(trait, log))
            g_ptr_array_add(trial->traits, trait->says);
    }
    return trial;
}

void trial_free(struct trial *trial)
{
    g_ptr_array_unref(trial->judgements);
    g_hash_table_unref(trial->by_id);
    g_ptr_array_unref(trial->traits);
    g_ptr_array_unref(trial->gone);
    g_free(trial);
}

const struct judgement *trial_find(const struct trial *trial, const char *id)
{
    return g_hash_table_lookup(trial->by_id, id);
}

size_t trial_surprises(const struct trial *trial)
{
    size_t count = trial->gone->len;
    for (guint at = 0; at < trial->judgements->len; at++) {
        const struct judgement *const judgement = trial->judgements->pdata[at];
        count += judgement->fails && !judgement->known;
    }
    return count;
}

const char *verdict_name(enum verdict verdict)
{
    static const char *const names[] = {"deviates", "lost",    "unreliable",
                                        "open",     "skipped", "documented"};
    return names[verdict];
}

char *judgement_source(const struct judgement *judgement)
{
    const struct rule *const rule = judgement->rule;
    return rule ? g_strdup_printf("[%s] %s", standing_name(rule->standing), rule->source)
                : g_strdup("");
}
