#include "judge/verdict.h"

#include <string.h>

#include "judge/evidence.h"

/* What the rules make of one record. Each rule is the first of its kind, or NULL. */
struct matches {
    const struct rule *broken;    /* binds, applies, and has a test that fails */
    const struct rule *advisory;  /* the same, but to break it is allowed */
    const struct rule *undecided; /* would be broken, if the log could show that it applies */
    const struct rule *met;       /* binds, applies, and has a test that does not fail */
    const struct rule *open;      /* applies, and promises nothing */
    const struct rule *promising; /* binds, applies, and can fail the machine */
    const struct test *lacking;   /* what `undecided` needs */
    const struct test *excuse;    /* the unmet precondition of a test that fails */
    const struct test *vacuous;   /* that of a test which means nothing without it */

    /* The text of the tests that apply, of those that fail, and of the advisory ones that fail. */
    GString *expected, *failed, *failed_advice;
    GPtrArray *reported; /* const struct test *: those that are in a violation */
    struct result *result;
};

static void free_violation(gpointer violation)
{
    g_string_free(((struct violation *)violation)->expected, TRUE);
    g_ptr_array_unref(((struct violation *)violation)->tests);
    g_free(violation);
}

static struct violation *add_violation(struct result *result, const struct rule *rule,
                                       const char *expected)
{
    for (guint at = 0; at < result->violations->len; at++) {
        struct violation *const violation = result->violations->pdata[at];
        if (rules_make_one_claim(violation->rule, rule)) {
            g_string_append_printf(violation->expected, " %s", expected);
            return violation;
        }
    }
    struct violation *const violation = g_new(struct violation, 1);
    *violation = (struct violation){result, rule, rule, g_string_new(expected), g_ptr_array_new()};
    g_ptr_array_add(result->violations, violation);
    return violation;
}

/* One wrong value is one fault, however many rules speak of it, and the first of them has it. */
static void report_test(struct matches *matches, const struct rule *rule, const struct test *test)
{
    for (guint at = 0; at < matches->reported->len; at++)
        if (tests_overlap(matches->reported->pdata[at], test))
            return;
    g_ptr_array_add(matches->reported, (gpointer)test);
    g_ptr_array_add(add_violation(matches->result, rule, test->text)->tests, (gpointer)test);
}

static void keep_first(const struct rule **first, const struct rule *rule)
{
    if (!*first)
        *first = rule;
}

static void append_test(GString *text, const struct test *test)
{
    g_string_append_printf(text, " %s", test->text);
}

/* A lost case has no values to test, so all that counts is whether a rule promised some. */
static void match_loss(struct matches *matches, const struct rule *rule, const struct test *test)
{
    append_test(matches->expected, test);
    keep_first(&matches->met, rule);
    if (rule == matches->met)
        report_test(matches, rule, test);
}

static void match_value(struct matches *matches, const struct rule *rule, const struct test *test,
                        const char *value)
{
    append_test(matches->expected, test);
    if (test_accepts(test, value)) {
        if (!rule->only_forbids)
            keep_first(&matches->met, rule);
    } else if (rule->is_advisory) {
        keep_first(&matches->advisory, rule);
        append_test(matches->failed_advice, test);
    } else {
        keep_first(&matches->broken, rule);
        append_test(matches->failed, test);
        report_test(matches, rule, test);
    }
}

static void keep_first_test(const struct test **first, const struct test *test)
{
    if (!*first)
        *first = test;
}

/* For a binding rule that applies. `precondition` is what decides `ready`, unless that is
 * TRUTH_YES. */
static void match_tests(struct matches *matches, const struct clause *clause, enum truth ready,
                        const struct test *precondition)
{
    const struct entry *const entry = matches->result->entry;
    const struct rule *const rule = clause->rule;

    for (guint at = 0; at < clause->tests->len; at++) {
        const struct test *const test = clause->tests->pdata[at];
        const char *const value = entry_value(entry, test->key);

        if (entry->kind == KIND_LOST && !rule->is_advisory)
            match_loss(matches, rule, test);
        /* A key that an answer lacks is one that its build did not have, and is passed over. */
        if (entry->kind != KIND_CASE || !value)
            continue;
        if (!rule->is_advisory)
            keep_first(&matches->promising, rule);
        const bool passes = test_accepts(test, value);
        if (ready == TRUTH_NO && !passes && !rule->is_advisory) {
            keep_first_test(&matches->excuse, precondition);
        } else if (ready == TRUTH_NO && precondition->must_be_seen) {
            keep_first_test(&matches->vacuous, precondition);
        } else if (ready == TRUTH_YES || passes) {
            match_value(matches, rule, test, value);
        } else if (ready == TRUTH_UNKNOWN && !matches->undecided) {
            matches->undecided = rule;
            matches->lacking = precondition;
        }
    }
}

static bool would_break(const struct entry *entry, const struct clause *clause)
{
    if (entry->kind != KIND_CASE || clause->rule->is_advisory)
        return false;
    for (guint at = 0; at < clause->tests->len; at++) {
        const struct test *const test = clause->tests->pdata[at];
        const char *const value = entry_value(entry, test->key);
        if (value && !test_accepts(test, value))
            return true;
    }
    return false;
}

static void match_clause(struct matches *matches, const struct clause *clause,
                         const struct evidence *evidence)
{
    const struct entry *const entry = matches->result->entry;
    const struct rule *const rule = clause->rule;
    const struct test *lacking;
    const enum truth applies = evidence_for_rule(evidence, rule, entry, &lacking);

    /* A loss inside the BIOS may be its own doing. */
    if (entry_value(entry, KEY_LOST_IN) && rule->layer != LAYER_FIRMWARE)
        return;
    if (applies == TRUTH_YES) {
        const struct test *precondition = NULL;
        const enum truth ready = evidence_for_preconditions(evidence, clause, entry, &precondition);
        if (rule_binds(rule))
            match_tests(matches, clause, ready, precondition);
        else
            keep_first(&matches->open, rule);
    } else if (applies == TRUTH_UNKNOWN && rule_binds(rule) && !matches->undecided &&
               would_break(entry, clause)) {
        matches->undecided = rule;
        matches->lacking = lacking;
    }
}

static char *describe_lack(const struct test *test)
{
    if (test->of_case)
        return g_strdup_printf("This log lacks %s, without which the rule cannot be applied.",
                               test->subject);
    return g_strdup_printf(
        "This log lacks the %s of its %s fact, without which the rule cannot be applied.",
        test->key, test->subject);
}

/* `expected` is a list of tests, each after a space. */
static void decide(struct result *result, enum verdict verdict, const struct rule *rule,
                   const char *expected)
{
    result->verdict = verdict;
    result->rule = rule;
    result->expected = g_strchug(g_strdup(expected));
    result->reason = g_strdup(rule ? rule->says : "No source covers this machine.");
}

/* Takes the reason. */
static void set_unreliable(struct result *result, char *reason)
{
    result->verdict = VERDICT_UNRELIABLE;
    result->rule = NULL;
    result->fails = result->odd = false;
    result->expected[0] = '\0';
    g_ptr_array_set_size(result->violations, 0);
    g_free(result->reason);
    result->reason = reason;
}

/* A case that never got to its question cannot show that a claim about that is false. */
static void blame_mishap(struct result *result, const struct rule *mishap)
{
    for (guint at = 0; mishap && at < result->violations->len; at++)
        ((struct violation *)result->violations->pdata[at])->claim = mishap;
}

static void decide_loss(struct result *result, const struct matches *matches,
                        const struct rules *rules)
{
    result->fails = matches->met != NULL;
    decide(result, VERDICT_LOST, matches->met ? matches->met : matches->open,
           matches->expected->str);
    blame_mishap(result, rules_mishap(rules, entry_value(result->entry, "how")));
}

static void note_cause(struct result *result, const struct test *unmet)
{
    result->unmet = unmet;
    result->cause = strcmp(unmet->subject, SUBJECT_SELF) == 0 ? result->entry->id : unmet->subject;
}

static void decide_answer(struct result *result, const struct matches *matches,
                          const struct rules *rules)
{
    const struct test *const unmet = matches->excuse ? matches->excuse : matches->vacuous;

    if (unmet)
        note_cause(result, unmet);
    /* A trap that nobody asked about has cut the case short, whatever its other keys say. */
    if (matches->promising && entry_value(result->entry, KEY_STRAY)) {
        decide(result, VERDICT_DEVIATES, matches->promising, KEY_STRAY "=none");
        g_ptr_array_set_size(result->violations, 0);
        add_violation(result, result->rule, result->expected);
        blame_mishap(result, rules_mishap(rules, KEY_STRAY));
    } else if (matches->broken) {
        decide(result, VERDICT_DEVIATES, matches->broken, matches->failed->str);
    } else if (matches->excuse || (matches->vacuous && !matches->met)) {
        decide(result, VERDICT_UNRELIABLE, NULL, "");
        set_unreliable(result, g_strdup_printf("It rests on %s, which did not give %s.",
                                               result->cause, strrchr(unmet->text, ':') + 1));
    } else if (matches->undecided) {
        decide(result, VERDICT_OPEN, matches->undecided, matches->expected->str);
        g_free(result->reason);
        result->reason = describe_lack(matches->lacking);
    } else if (matches->advisory) {
        decide(result, VERDICT_OPEN, matches->advisory, matches->failed_advice->str);
        result->odd = true;
    } else if (matches->met) {
        decide(result, VERDICT_DOCUMENTED, matches->met, matches->expected->str);
    } else {
        decide(result, VERDICT_OPEN, matches->open, "");
    }
    result->fails = result->verdict == VERDICT_DEVIATES;
}

static void apply_warnings(struct result *result, const struct rules *rules)
{
    for (guint at = 0; at < rules->warnings->len; at++) {
        const struct phrase *const warning = rules->warnings->pdata[at];
        if (entry_value(result->entry, warning->key)) {
            set_unreliable(result, g_strdup(warning->says));
            result->cause = NULL;
            return;
        }
    }
}

static void judge(struct result *result, struct rules *rules, const struct evidence *evidence)
{
    const GPtrArray *const clauses = rules_for(rules, result->entry->id);
    g_autoptr(GString) expected = g_string_new(NULL);
    g_autoptr(GString) failed = g_string_new(NULL);
    g_autoptr(GString) failed_advice = g_string_new(NULL);
    g_autoptr(GPtrArray) reported = g_ptr_array_new();
    struct matches matches = {.expected = expected,
                              .failed = failed,
                              .failed_advice = failed_advice,
                              .reported = reported,
                              .result = result};

    result->violations = g_ptr_array_new_with_free_func(free_violation);
    if (result->entry->kind == KIND_SKIP) {
        result->verdict = VERDICT_SKIPPED;
        result->expected = g_strdup("");
        result->reason = g_strdup("");
        return;
    }
    for (guint at = 0; at < clauses->len; at++)
        match_clause(&matches, clauses->pdata[at], evidence);
    if (result->entry->kind == KIND_LOST)
        decide_loss(result, &matches, rules);
    else
        decide_answer(result, &matches, rules);
    apply_warnings(result, rules);
}

static bool spoils_others(const struct result *control)
{
    return control->verdict == VERDICT_DEVIATES || control->verdict == VERDICT_LOST ||
           control->verdict == VERDICT_UNRELIABLE;
}

static void apply_control(struct evaluation *evaluation, const struct control *control)
{
    const struct result *const outcome = evaluation_find(evaluation, control->id);
    if (!outcome || !spoils_others(outcome))
        return;
    for (guint at = 0; at < evaluation->results->len; at++) {
        struct result *const result = evaluation->results->pdata[at];
        if (result == outcome || result->entry->kind != KIND_CASE ||
            !rules_globs_match(control->globs, result->entry->id))
            continue;
        set_unreliable(result, g_strdup_printf("Its control, %s, failed.", control->id));
        result->cause = control->id;
        result->unmet = NULL;
    }
}

static void free_result(gpointer pointer)
{
    struct result *const result = pointer;
    g_ptr_array_unref(result->violations);
    g_free(result->expected);
    g_free(result->reason);
    g_free(result);
}

static GPtrArray *traits_shown(const struct rules *rules, const struct evidence *evidence)
{
    GPtrArray *const traits = g_ptr_array_new();

    for (guint at = 0; at < rules->traits->len; at++) {
        const struct rule *const trait = rules->traits->pdata[at];
        if (evidence_for_trait(evidence, trait))
            g_ptr_array_add(traits, (gpointer)trait);
    }
    return traits;
}

GPtrArray *traits_of(struct rules *rules, const struct log *log)
{
    struct evidence *const evidence = evidence_new(rules, log);
    GPtrArray *const traits = traits_shown(rules, evidence);
    evidence_free(evidence);
    return traits;
}

struct evaluation *evaluation_new(struct rules *rules, const struct log *log)
{
    struct evaluation *const evaluation = g_new(struct evaluation, 1);
    struct evidence *const evidence = evidence_new(rules, log);

    *evaluation = (struct evaluation){.rules = rules,
                                      .log = log,
                                      .results = g_ptr_array_new_with_free_func(free_result),
                                      .by_id = g_hash_table_new(g_str_hash, g_str_equal),
                                      .traits = traits_shown(rules, evidence),
                                      .vanished = g_ptr_array_new_with_free_func(g_free),
                                      .newly_judged = g_ptr_array_new_with_free_func(g_free),
                                      .pardoned = g_ptr_array_new_with_free_func(g_free),
                                      .gone = g_ptr_array_new_with_free_func(g_free)};
    for (size_t at = 0; at < log->trusted; at++) {
        const struct entry *const entry = log_entry(log, at);
        if (!entry_is_result(entry) || evaluation_find(evaluation, entry->id))
            continue;
        struct result *const result = g_new0(struct result, 1);
        result->entry = entry;
        judge(result, rules, evidence);
        g_ptr_array_add(evaluation->results, result);
        g_hash_table_insert(evaluation->by_id, (gpointer)entry->id, result);
    }
    for (guint at = 0; at < rules->controls->len; at++)
        apply_control(evaluation, rules->controls->pdata[at]);
    for (guint at = 0; at < evaluation->results->len; at++)
        evaluation->counts[((const struct result *)evaluation->results->pdata[at])->verdict]++;
    evidence_free(evidence);
    return evaluation;
}

void evaluation_select(struct evaluation *evaluation, const struct selection *selection)
{
    evaluation->selection = selection;
    for (guint at = evaluation->results->len; at-- > 0;) {
        const struct result *const result = evaluation->results->pdata[at];
        if (selection_has(selection, result->entry->id))
            continue;
        evaluation->counts[result->verdict]--;
        g_hash_table_remove(evaluation->by_id, result->entry->id);
        g_ptr_array_remove_index(evaluation->results, at);
    }
}

void evaluation_free(struct evaluation *evaluation)
{
    g_ptr_array_unref(evaluation->results);
    g_hash_table_unref(evaluation->by_id);
    g_ptr_array_unref(evaluation->traits);
    g_ptr_array_unref(evaluation->gone);
    g_ptr_array_unref(evaluation->newly_judged);
    g_ptr_array_unref(evaluation->pardoned);
    g_ptr_array_unref(evaluation->vanished);
    g_free(evaluation);
}

const struct result *evaluation_find(const struct evaluation *evaluation, const char *id)
{
    return g_hash_table_lookup(evaluation->by_id, id);
}

size_t evaluation_unexpected(const struct evaluation *evaluation)
{
    size_t count = evaluation->gone->len + evaluation->vanished->len;
    for (guint at = 0; at < evaluation->results->len; at++) {
        const struct result *const result = evaluation->results->pdata[at];
        count += result->fails && !result->known;
    }
    return count;
}

const char *verdict_name(enum verdict verdict)
{
    static const char *const names[] = {"deviates", "lost",    "unreliable",
                                        "open",     "skipped", "documented"};
    return names[verdict];
}

char *rule_citation(const struct rule *rule)
{
    return rule ? g_strdup_printf("[%s] %s", standing_name(rule->standing), rule->source)
                : g_strdup("");
}
