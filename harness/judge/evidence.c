#include "judge/evidence.h"

#include <string.h>

struct evidence {
    const struct rules *rules;
    GHashTable *facts, *results; /* const struct entry *, by id */
};

struct evidence *evidence_new(const struct rules *rules, const struct log *log)
{
    struct evidence *const evidence = g_new(struct evidence, 1);
    *evidence = (struct evidence){rules, g_hash_table_new(g_str_hash, g_str_equal),
                                  g_hash_table_new(g_str_hash, g_str_equal)};
    for (size_t at = log->trusted; at-- > 0;) {
        const struct entry *const entry = log_entry(log, at);
        if (entry->kind == KIND_FACT || entry_is_result(entry))
            g_hash_table_insert(entry->kind == KIND_FACT ? evidence->facts : evidence->results,
                                (gpointer)entry->id, (gpointer)entry);
    }
    return evidence;
}

void evidence_free(struct evidence *evidence)
{
    g_hash_table_unref(evidence->facts);
    g_hash_table_unref(evidence->results);
    g_free(evidence);
}

static const char *logged_fact(const struct evidence *evidence, const struct test *test)
{
    return entry_value(g_hash_table_lookup(evidence->facts, test->subject), test->key);
}

static enum truth truth_of(bool holds)
{
    return holds ? TRUTH_YES : TRUTH_NO;
}

/* A key that is missing says something, as with the vendor of a CPU that names none, unless the
 * rules say that older logs lack it. */
static enum truth evaluate_fact(const struct evidence *evidence, const struct test *test)
{
    const GPtrArray *const inferences = evidence->rules->inferences;
    const char *const value = logged_fact(evidence, test);
    bool is_newer = false;

    for (guint at = 0; !value && at < inferences->len; at++) {
        const GPtrArray *const tests = inferences->pdata[at];
        const struct test *const result = tests->pdata[0];
        if (strcmp(result->subject, test->subject) != 0 || strcmp(result->key, test->key) != 0)
            continue;
        guint held = 1;
        while (held < tests->len &&
               test_accepts(tests->pdata[held], logged_fact(evidence, tests->pdata[held])))
            held++;
        if (held == tests->len)
            return truth_of(test_accepts(test, result->values[0]));
        is_newer = true;
    }
    return is_newer ? TRUTH_UNKNOWN : truth_of(test_accepts(test, value));
}

static const struct entry *subject_of(const struct evidence *evidence, const struct test *test,
                                      const struct entry *self)
{
    if (strcmp(test->subject, SUBJECT_SELF) == 0)
        return self;
    return g_hash_table_lookup(evidence->results, test->subject);
}

/* A case that was skipped or lost shows nothing; one that was not run might have shown anything. */
static enum truth evaluate_case(const struct evidence *evidence, const struct test *test,
                                const struct entry *self)
{
    const struct entry *const entry = subject_of(evidence, test, self);
    if (!entry)
        return TRUTH_UNKNOWN;
    return truth_of(entry->kind == KIND_CASE && test_accepts(test, entry_value(entry, test->key)));
}

static enum truth evaluate_all(const struct evidence *evidence, const GPtrArray *tests,
                               const struct entry *self, const struct test **lacking)
{
    const struct test *unknown = NULL;
    for (guint at = 0; at < tests->len; at++) {
        const struct test *const test = tests->pdata[at];
        const enum truth truth =
            test->of_case ? evaluate_case(evidence, test, self) : evaluate_fact(evidence, test);
        if (truth == TRUTH_NO)
            return TRUTH_NO;
        if (truth == TRUTH_UNKNOWN && !unknown)
            unknown = test;
    }
    if (!*lacking)
        *lacking = unknown;
    return unknown ? TRUTH_UNKNOWN : TRUTH_YES;
}

enum truth evidence_for_rule(const struct evidence *evidence, const struct rule *rule,
                             const struct entry *self, const struct test **lacking)
{
    enum truth best = rule->whens->len ? TRUTH_NO : TRUTH_YES;

    *lacking = NULL;
    for (guint at = 0; at < rule->whens->len && best != TRUTH_YES; at++) {
        const enum truth truth = evaluate_all(evidence, rule->whens->pdata[at], self, lacking);
        best = MAX(best, truth);
    }
    return best;
}

static enum truth evaluate_precondition(const struct evidence *evidence, const struct test *test,
                                        const struct entry *self)
{
    const struct entry *const entry = subject_of(evidence, test, self);
    const char *const value = entry_value(entry, test->key);

    if (entry && entry->kind == KIND_LOST)
        return TRUTH_NO;
    if (!entry || entry->kind != KIND_CASE || !value)
        return test->must_be_seen ? TRUTH_UNKNOWN : TRUTH_YES;
    return truth_of(test_accepts(test, value));
}

enum truth evidence_for_preconditions(const struct evidence *evidence, const struct clause *clause,
                                      const struct entry *self, const struct test **decisive)
{
    const GPtrArray *const lists[] = {clause->rule->preconditions, clause->preconditions};
    enum truth worst = TRUTH_YES;

    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (guint at = 0; at < lists[list]->len; at++) {
            const enum truth truth = evaluate_precondition(evidence, lists[list]->pdata[at], self);
            if (truth < worst) {
                worst = truth;
                *decisive = lists[list]->pdata[at];
            }
        }
    }
    return worst;
}

bool evidence_for_trait(const struct evidence *evidence, const struct rule *trait)
{
    const struct test *lacking;

    for (guint at = 0; at < trait->preconditions->len; at++)
        if (evaluate_precondition(evidence, trait->preconditions->pdata[at], NULL) != TRUTH_YES)
            return false;
    return evidence_for_rule(evidence, trait, NULL, &lacking) == TRUTH_YES;
}
