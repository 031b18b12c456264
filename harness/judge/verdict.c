#include "judge/verdict.h"

#include <string.h>

#include "judge/evidence.h"

/* What the rules make of one record. Each rule is the first of its kind, or NULL. */
struct hearing {
    const struct rule *broken, *odd, *undecided, *met, *silent;
    const struct test *lacking; /* what `undecided` needs */
    GString *expected, *missed, *oddity;
    GPtrArray *blamed; /* const struct test *: those that are in a breach */
    struct judgement *judgement;
};

static void free_breach(gpointer breach)
{
    g_string_free(((struct breach *)breach)->expected, TRUE);
    g_free(breach);
}

static void add_breach(struct judgement *judgement, const struct rule *rule, const char *expected)
{
    for (guint at = 0; at < judgement->breaches->len; at++) {
        struct breach *const breach = judgement->breaches->pdata[at];
        if (rules_make_one_claim(breach->rule, rule)) {
            g_string_append_printf(breach->expected, " %s", expected);
            return;
        }
    }
    struct breach *const breach = g_new(struct breach, 1);
    *breach = (struct breach){judgement, rule, g_string_new(expected)};
    g_ptr_array_add(judgement->breaches, breach);
}

/* One wrong value is one fault, however many rules speak of it, and the first of them has it. */
static void blame(struct hearing *hearing, const struct rule *rule, const struct test *test)
{
    for (guint at = 0; at < hearing->blamed->len; at++) {
        const struct test *const earlier = hearing->blamed->pdata[at];
        if (strcmp(earlier->key, test->key) == 0 &&
            (!earlier->mask || !test->mask || (earlier->mask & test->mask)))
            return;
    }
    g_ptr_array_add(hearing->blamed, (gpointer)test);
    add_breach(hearing->judgement, rule, test->text);
}

static void keep_first(const struct rule **first, const struct rule *rule)
{
    if (!*first)
        *first = rule;
}

/* A key that the answer lacks is one that its build did not have, and is passed over. */
static void hear_test(struct hearing *hearing, const struct entry *entry, const struct rule *rule,
                      const struct test *test, const struct test *lacking)
{
    const char *const value = entry_value(entry, test->key);
    const bool answered = entry->kind == KIND_CASE;
    const bool fails = answered && !test_accepts(test, value);

    if ((answered && !value) || (rule->only_odd && (lacking || !answered)))
        return;
    if (lacking) {
        if (fails && !hearing->undecided) {
            hearing->undecided = rule;
            hearing->lacking = lacking;
        }
        return;
    }
    g_string_append_printf(hearing->expected, " %s", test->text);
    if (fails)
        g_string_append_printf(rule->only_odd ? hearing->oddity : hearing->missed, " %s",
                               test->text);
    keep_first(!fails ? &hearing->met : rule->only_odd ? &hearing->odd : &hearing->broken, rule);
    if (answered ? fails && !rule->only_odd : rule == hearing->met)
        blame(hearing, rule, test);
}

static void hear_clause(struct hearing *hearing, const struct entry *entry,
                        const struct clause *clause, const struct evidence *evidence)
{
    const struct rule *const rule = clause->rule;
    const struct test *lacking;
    const enum truth truth = evidence_for_rule(evidence, rule, entry, &lacking);

    /* A loss inside the BIOS may be its own doing. */
    if (truth == TRUTH_NO || (entry_value(entry, "in") && rule->layer != LAYER_FIRMWARE))
        return;
    if (!rule_binds(rule) && truth == TRUTH_YES)
        keep_first(&hearing->silent, rule);
    for (guint at = 0; rule_binds(rule) && at < clause->tests->len; at++)
        hear_test(hearing, entry, rule, clause->tests->pdata[at],
                  truth == TRUTH_YES ? NULL : lacking);
}

static char *describe_lack(const struct test *test)
{
    return test->of_case
               ? g_strdup_printf("This log lacks %s, without which the rule cannot be applied.",
                                 test->subject)
               : g_strdup_printf("This log lacks the %s of its %s fact, without which the rule "
                                 "cannot be applied.",
                                 test->key, test->subject);
}

static void conclude(struct judgement *judgement, struct hearing *hearing)
{
    const struct entry *const entry = judgement->entry;
    /* A trap that nobody asked about has cut the case short, whatever its other keys say. */
    const bool strayed = entry_value(entry, "stray") && hearing->met && !hearing->met->only_odd;
    const GString *shown = hearing->expected;

    judgement->verdict = VERDICT_OPEN;
    if (hearing->broken || strayed) {
        judgement->verdict = VERDICT_DEVIATES;
        judgement->rule = hearing->broken ? hearing->broken : hearing->met;
        shown = g_string_append(hearing->missed, hearing->broken ? "" : " stray=none");
    } else if (hearing->undecided) {
        judgement->rule = hearing->undecided;
        judgement->reason = describe_lack(hearing->lacking);
    } else if (hearing->odd) {
        judgement->rule = hearing->odd;
        judgement->odd = true;
        shown = hearing->oddity;
    } else if (hearing->met) {
        judgement->verdict = VERDICT_DOCUMENTED;
        judgement->rule = hearing->met;
    } else {
        judgement->rule = hearing->silent;
    }
    judgement->expected = g_strchug(g_strdup(shown->str));
    if (!judgement->reason)
        judgement->reason =
            g_strdup(judgement->rule ? judgement->rule->says : "No source covers this machine.");
    judgement->fails =
        judgement->verdict == (entry->kind == KIND_LOST ? VERDICT_DOCUMENTED : VERDICT_DEVIATES);
    if (!judgement->fails)
        g_ptr_array_set_size(judgement->breaches, 0);
    else if (judgement->breaches->len == 0)
        add_breach(judgement, judgement->rule, judgement->expected);
    if (entry->kind == KIND_LOST)
        judgement->verdict = VERDICT_LOST;
}

static void set_unreliable(struct judgement *judgement, char *reason)
{
    judgement->verdict = VERDICT_UNRELIABLE;
    judgement->rule = NULL;
    judgement->fails = judgement->odd = false;
    judgement->expected[0] = '\0';
    g_ptr_array_set_size(judgement->breaches, 0);
    g_free(judgement->reason);
    judgement->reason = reason;
}

static void judge(struct judgement *judgement, const GPtrArray *clauses,
                  const struct evidence *evidence)
{
    const struct entry *const entry = judgement->entry;
    g_autoptr(GString) expected = g_string_new(NULL);
    g_autoptr(GString) missed = g_string_new(NULL);
    g_autoptr(GString) oddity = g_string_new(NULL);
    g_autoptr(GPtrArray) blamed = g_ptr_array_new();
    struct hearing hearing = {.expected = expected,
                              .missed = missed,
                              .oddity = oddity,
                              .blamed = blamed,
                              .judgement = judgement};

    judgement->breaches = g_ptr_array_new_with_free_func(free_breach);
    if (entry->kind == KIND_SKIP) {
        judgement->verdict = VERDICT_SKIPPED;
        judgement->expected = g_strdup("");
        judgement->reason = g_strdup("");
        return;
    }
    for (guint at = 0; at < clauses->len; at++)
        hear_clause(&hearing, entry, clauses->pdata[at], evidence);
    conclude(judgement, &hearing);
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
    g_ptr_array_unref(judgement->breaches);
    g_free(judgement->expected);
    g_free(judgement->reason);
    g_free(judgement);
}

static GPtrArray *traits_shown(const struct rules *rules, const struct evidence *evidence)
{
    GPtrArray *const traits = g_ptr_array_new();

    for (guint at = 0; at < rules->traits->len; at++) {
        const struct rule *const trait = rules->traits->pdata[at];
        const struct test *lacking;
        if (evidence_for_rule(evidence, trait, NULL, &lacking) == TRUTH_YES)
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

struct trial *trial_new(struct rules *rules, const struct log *log)
{
    struct trial *const trial = g_new(struct trial, 1);
    struct evidence *const evidence = evidence_new(rules, log);

    *trial = (struct trial){.log = log,
                            .judgements = g_ptr_array_new_with_free_func(free_judgement),
                            .by_id = g_hash_table_new(g_str_hash, g_str_equal),
                            .traits = traits_shown(rules, evidence),
                            .vanished = g_ptr_array_new_with_free_func(g_free),
                            .gone = g_ptr_array_new_with_free_func(g_free)};
    for (size_t at = 0; at < log->entries->len; at++) {
        const struct entry *const entry = log_entry(log, at);
        if (!entry_is_result(entry) || trial_find(trial, entry->id))
            continue;
        struct judgement *const judgement = g_new0(struct judgement, 1);
        judgement->entry = entry;
        judge(judgement, rules_for(rules, entry->id), evidence);
        g_ptr_array_add(trial->judgements, judgement);
        g_hash_table_insert(trial->by_id, (gpointer)entry->id, judgement);
    }
    for (guint at = 0; at < rules->controls->len; at++)
        apply_control(trial, rules->controls->pdata[at]);
    for (guint at = 0; at < trial->judgements->len; at++)
        trial->counts[((const struct judgement *)trial->judgements->pdata[at])->verdict]++;
    evidence_free(evidence);
    return trial;
}

void trial_select(struct trial *trial, const struct selection *selection)
{
    trial->selection = selection;
    for (guint at = trial->judgements->len; at-- > 0;) {
        const struct judgement *const judgement = trial->judgements->pdata[at];
        if (selection_has(selection, judgement->entry->id))
            continue;
        trial->counts[judgement->verdict]--;
        g_hash_table_remove(trial->by_id, judgement->entry->id);
        g_ptr_array_remove_index(trial->judgements, at);
    }
}

void trial_free(struct trial *trial)
{
    g_ptr_array_unref(trial->judgements);
    g_hash_table_unref(trial->by_id);
    g_ptr_array_unref(trial->traits);
    g_ptr_array_unref(trial->gone);
    g_ptr_array_unref(trial->vanished);
    g_free(trial);
}

const struct judgement *trial_find(const struct trial *trial, const char *id)
{
    return g_hash_table_lookup(trial->by_id, id);
}

size_t trial_surprises(const struct trial *trial)
{
    size_t count = trial->gone->len + trial->vanished->len;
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

char *rule_citation(const struct rule *rule)
{
    return rule ? g_strdup_printf("[%s] %s", standing_name(rule->standing), rule->source)
                : g_strdup("");
}
