#include "judge/rules.h"

#include <stdlib.h>
#include <string.h>

#include "base/catalog.h"
#include "base/error.h"
#include "base/files.h"
#include "base/text.h"

static const char *const standing_names[] = {"doc", "src", "obs", "obs*", "open", "board", "none"};

static const char *const layer_names[] = {"cpu", "board", "firmware"};

void test_free(gpointer pointer)
{
    struct test *const test = pointer;
    g_free(test->text);
    g_free(test->subject);
    g_free(test->key);
    g_strfreev(test->values);
    g_free(test);
}

void clause_free(gpointer pointer)
{
    struct clause *const clause = pointer;
    g_strfreev(clause->globs);
    g_ptr_array_unref(clause->tests);
    g_ptr_array_unref(clause->preconditions);
    g_free(clause);
}

static void free_rule(gpointer pointer)
{
    struct rule *const rule = pointer;
    g_ptr_array_unref(rule->whens);
    g_string_free(rule->when_text, TRUE);
    g_ptr_array_unref(rule->clauses);
    g_free(rule->source);
    g_free(rule->says);
    g_free(rule->fault);
    g_strfreev(rule->hows);
    g_ptr_array_unref(rule->preconditions);
    g_free(rule);
}

static void free_control(gpointer pointer)
{
    struct control *const control = pointer;
    g_free(control->id);
    g_strfreev(control->globs);
    g_free(control);
}

static void free_phrase(gpointer pointer)
{
    struct phrase *const phrase = pointer;
    g_free(phrase->key);
    g_free(phrase->says);
    g_free(phrase);
}

static GHashTable *new_table_of_arrays(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                 (GDestroyNotify)g_ptr_array_unref);
}

struct rules *rules_new(void)
{
    struct rules *const rules = g_new(struct rules, 1);
    *rules = (struct rules){
        .rules = g_ptr_array_new_with_free_func(free_rule),
        .traits = g_ptr_array_new_with_free_func(free_rule),
        .mishaps = g_ptr_array_new_with_free_func(free_rule),
        .controls = g_ptr_array_new_with_free_func(free_control),
        .inferences = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
        .warnings = g_ptr_array_new_with_free_func(free_phrase),
        .intervals = g_ptr_array_new_with_free_func(free_phrase),
        .remarks = g_ptr_array_new_with_free_func(free_phrase),
        .highlights = g_ptr_array_new_with_free_func(g_free),
        .screen_cases = g_ptr_array_new_with_free_func(g_free),
        .incidental_keys = g_ptr_array_new_with_free_func(g_free),
        .names = new_table_of_arrays(),
        .meanings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
        .sets = new_table_of_arrays(),
        .by_case = new_table_of_arrays(),
    };
    return rules;
}

void rules_free(struct rules *rules)
{
    g_ptr_array_unref(rules->rules);
    g_ptr_array_unref(rules->traits);
    g_ptr_array_unref(rules->mishaps);
    g_ptr_array_unref(rules->controls);
    g_ptr_array_unref(rules->inferences);
    g_ptr_array_unref(rules->warnings);
    g_ptr_array_unref(rules->intervals);
    g_ptr_array_unref(rules->remarks);
    g_ptr_array_unref(rules->highlights);
    g_ptr_array_unref(rules->screen_cases);
    g_ptr_array_unref(rules->incidental_keys);
    g_hash_table_unref(rules->names);
    g_hash_table_unref(rules->meanings);
    g_hash_table_unref(rules->sets);
    g_hash_table_unref(rules->by_case);
    if (rules->asked)
        g_hash_table_unref(rules->asked);
    g_free(rules);
}

struct rules *rules_built_in(void)
{
    static struct rules *rules;
    if (rules)
        return rules;
    rules = rules_new();
    for (const struct asset *asset = assets; asset->name; asset++) {
        g_autoptr(GError) error = NULL;
        if (g_str_has_suffix(asset->name, ".rules") &&
            !rules_parse(rules, asset->name, asset->start, &error))
            exit((int)trouble(error));
    }
    return rules;
}

/* `base` is the id without its mode's suffix, and `suffix` names the mode, as a rule writes it. */
static bool glob_names(const char *glob, const char *base, const char *suffix)
{
    if (strpbrk(glob, "*?"))
        return text_glob_match(glob, base);
    if (!g_str_has_prefix(glob, base))
        return false;
    const char *const rest = glob + strlen(base);
    return !*rest || strcmp(rest, suffix) == 0;
}

static bool any_names(char *const *globs, const char *id, const char *base)
{
    const char *const suffix = id + strlen(base);
    for (; *globs; globs++)
        if (glob_names(*globs, base, *suffix ? suffix : ".real"))
            return true;
    return false;
}

bool rules_globs_match(char *const *globs, const char *id)
{
    g_autofree char *base = catalog_base_id(id);
    return any_names(globs, id, base);
}

const GPtrArray *rules_for(struct rules *rules, const char *id)
{
    static const GPtrArray none;
    /* A glob must not reach a case of a later build, which this one knows nothing about. */
    if (rules->asked ? !g_hash_table_contains(rules->asked, id) : !catalog_find(id))
        return &none;
    GPtrArray *found = g_hash_table_lookup(rules->by_case, id);
    if (found)
        return found;

    g_autofree char *base = catalog_base_id(id);
    found = g_ptr_array_new();
    g_hash_table_insert(rules->by_case, g_strdup(id), found);
    for (guint at = 0; at < rules->rules->len; at++) {
        const GPtrArray *const clauses = ((const struct rule *)rules->rules->pdata[at])->clauses;
        for (guint which = 0; which < clauses->len; which++)
            if (any_names(((const struct clause *)clauses->pdata[which])->globs, id, base))
                g_ptr_array_add(found, clauses->pdata[which]);
    }
    return found;
}

static void gather_preconditions(GHashTable *needed, const GPtrArray *tests, bool with_excuses)
{
    for (guint at = 0; at < tests->len; at++) {
        const struct test *const test = tests->pdata[at];
        if (with_excuses || test->must_be_seen)
            g_hash_table_add(needed, test->subject);
    }
}

static void gather_subjects(GHashTable *needed, const struct clause *clause, bool with_excuses)
{
    const struct rule *const rule = clause->rule;

    gather_preconditions(needed, rule->preconditions, with_excuses);
    gather_preconditions(needed, clause->preconditions, with_excuses);
    for (guint at = 0; rule_binds(rule) && at < rule->whens->len; at++) {
        const GPtrArray *const tests = rule->whens->pdata[at];
        for (guint which = 0; which < tests->len; which++)
            if (((const struct test *)tests->pdata[which])->of_case)
                g_hash_table_add(needed, ((const struct test *)tests->pdata[which])->subject);
    }
}

/* A control counts by its verdict, and so brings its own evidence. Any other case counts by its
 * answer. */
GPtrArray *rules_evidence_for(struct rules *rules, const char *id, bool with_excuses)
{
    g_autoptr(GHashTable) judged = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) read = g_hash_table_new(g_str_hash, g_str_equal);
    g_auto(GQueue) waiting = G_QUEUE_INIT;
    GPtrArray *const ids = g_ptr_array_new();

    g_hash_table_add(judged, (gpointer)id);
    g_queue_push_tail(&waiting, (gpointer)id);
    for (const char *next; (next = g_queue_pop_head(&waiting));) {
        const GPtrArray *const clauses = rules_for(rules, next);
        for (guint at = 0; at < clauses->len; at++)
            gather_subjects(read, clauses->pdata[at], with_excuses);
        for (guint at = 0; at < rules->controls->len; at++) {
            const struct control *const control = rules->controls->pdata[at];
            if (rules_globs_match(control->globs, next) && g_hash_table_add(judged, control->id))
                g_queue_push_tail(&waiting, control->id);
        }
    }
    for (guint at = 0; at < catalog_cases()->len; at++) {
        char *const one = ((const struct catalog_case *)catalog_cases()->pdata[at])->id;
        if (g_hash_table_contains(judged, one) || g_hash_table_contains(read, one))
            g_ptr_array_add(ids, one);
    }
    return ids;
}

const struct rule *rules_mishap(const struct rules *rules, const char *how)
{
    for (guint at = 0; how && at < rules->mishaps->len; at++) {
        const struct rule *const mishap = rules->mishaps->pdata[at];
        if (g_strv_contains((const char *const *)mishap->hows, how))
            return mishap;
    }
    return NULL;
}

bool rules_highlight(const struct rules *rules, const char *id)
{
    return g_ptr_array_find_with_equal_func(rules->highlights, id, g_str_equal, NULL);
}

bool rules_key_is_incidental(const struct rules *rules, const char *key)
{
    return g_ptr_array_find_with_equal_func(rules->incidental_keys, key, g_str_equal, NULL);
}

const char *phrase_for(const GPtrArray *phrases, const char *key)
{
    for (guint at = 0; at < phrases->len; at++) {
        const struct phrase *const phrase = phrases->pdata[at];
        if (strcmp(phrase->key, key) == 0)
            return phrase->says;
    }
    return NULL;
}

bool rules_key_is_warning(const struct rules *rules, const char *key)
{
    return phrase_for(rules->warnings, key) != NULL;
}

bool layer_find(const char *name, enum layer *layer)
{
    for (*layer = LAYER_CPU; *layer < LAYER_COUNT; ++*layer)
        if (strcmp(name, layer_names[*layer]) == 0)
            return true;
    return false;
}

const char *layer_name(enum layer layer)
{
    return layer_names[layer];
}

bool rules_make_one_claim(const struct rule *one, const struct rule *other)
{
    return one->layer == other->layer && strcmp(one->says, other->says) == 0 &&
           g_strcmp0(one->source, other->source) == 0 && g_strcmp0(one->fault, other->fault) == 0;
}

bool rule_binds(const struct rule *rule)
{
    return rule->standing < STANDING_OPEN;
}

const char *standing_name(enum standing standing)
{
    return standing_names[standing];
}

static bool same_value(const struct test *test, const char *allowed, const char *value)
{
    guint64 number;
    if (!test->mask)
        return strcmp(allowed, value) == 0;
    return g_ascii_string_to_unsigned(value, 16, 0, G_MAXUINT64, &number, NULL) &&
           (number & test->mask) == g_ascii_strtoull(allowed, NULL, 16);
}

bool test_accepts(const struct test *test, const char *value)
{
    bool listed = false;
    for (char **allowed = test->values; value && *allowed; allowed++)
        listed |= same_value(test, *allowed, value);
    return listed != test->negated;
}

bool tests_overlap(const struct test *one, const struct test *other)
{
    if (strcmp(one->key, other->key) != 0)
        return false;
    return !one->mask || !other->mask || (one->mask & other->mask);
}

char *tests_text(const GPtrArray *tests)
{
    GString *const text = g_string_new(NULL);
    for (guint at = 0; at < tests->len; at++)
        g_string_append_printf(text, "%s%s", at ? " " : "",
                               ((const struct test *)tests->pdata[at])->text);
    return g_string_free(text, FALSE);
}
