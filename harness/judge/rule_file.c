/* Reads a rule file into `struct rules`. docs/rules.md has the format. */
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "judge/rules.h"

enum { GLOBS_MAX = 1000, WORDS_MAX = 200, LINE_MAX_BYTES = 2000, ALTERNATIVES_MAX = 64 };
#define CONTINUATION "\n        "

/* Cuts the text at the last such character, and returns what followed, or NULL. */
static char *cut_at(char *text, char separator)
{
    char *const found = strrchr(text, separator);
    if (!found)
        return NULL;
    *found = '\0';
    return found + 1;
}

static bool parse_test(struct test *test, bool with_subject, GError **error)
{
    g_autofree char *left = g_strdup(test->text);
    const char *const values = cut_at(left, '=');
    if (!values || !*values || !*left)
        return fail(error, "'%s' is not KEY=VALUE", test->text);
    test->values = g_strsplit(values, "|", -1);
    test->negated = cut_at(left, '!') != NULL;

    const char *const mask = cut_at(left, '&');
    guint64 bits = 0;
    if (mask && !g_ascii_string_to_unsigned(mask, 16, 1, G_MAXUINT64, &bits, NULL))
        return fail(error, "'%s' has no hexadecimal mask after its &", test->text);
    test->mask = bits;

    test->of_case = strchr(left, ':') != NULL;
    const char *const key = cut_at(left, test->of_case ? ':' : '.');
    if (with_subject != (key != NULL))
        return fail(error, "'%s' %s name a fact or a case", test->text, key ? "cannot" : "must");
    test->subject = key ? g_strdup(left) : NULL;
    test->key = g_strdup(key ? key : left);
    return true;
}

static bool parse_tests(GPtrArray *tests, char *const *words, bool with_subject, GError **error)
{
    for (; *words; words++) {
        struct test *const test = g_new0(struct test, 1);
        test->text = g_strdup(*words);
        g_ptr_array_add(tests, test);
        if (!parse_test(test, with_subject, error))
            return false;
    }
    return true;
}

/* Each of the conditions, once with each of the endings. */
static GPtrArray *multiply(const GPtrArray *conditions, char *const *endings, size_t count)
{
    GPtrArray *const product = g_ptr_array_new_with_free_func(g_free);
    for (guint at = 0; at < conditions->len; at++)
        for (size_t which = 0; which < count; which++)
            g_ptr_array_add(product,
                            g_strchug(g_strjoin(" ", conditions->pdata[at], endings[which], NULL)));
    return product;
}

/* Adds the words up to the next "or" to `alternatives`, with each name from `let` written out. */
static bool expand_term(const struct rules *rules, char *const **words, GPtrArray *alternatives,
                        GError **error)
{
    g_autoptr(GPtrArray) term = g_ptr_array_new_with_free_func(g_free);

    g_ptr_array_add(term, g_strdup(""));
    for (; **words && strcmp(**words, "or") != 0; ++*words) {
        const GPtrArray *const named = g_hash_table_lookup(rules->names, **words);
        if (!named && !strchr(**words, '='))
            return fail(error, "no `let` gives '%s'", **words);
        g_autoptr(GPtrArray) before = term;
        term = named ? multiply(before, (char *const *)named->pdata, named->len)
                     : multiply(before, *words, 1);
        bool fits = alternatives->len + term->len <= ALTERNATIVES_MAX;
        for (guint at = 0; at < term->len; at++)
            fits &= strlen(term->pdata[at]) <= LINE_MAX_BYTES;
        if (!fits)
            return fail(error, "the condition is too long at '%s'", **words);
    }
    if (!*(const char *)term->pdata[0])
        return fail(error, "`or` needs a condition on each side");
    g_ptr_array_extend_and_steal(alternatives, g_steal_pointer(&term));
    return true;
}

/* The condition as alternatives, each a string of tests that must all hold. */
static GPtrArray *expand_names(const struct rules *rules, char *const *words, GError **error)
{
    g_autoptr(GPtrArray) alternatives = g_ptr_array_new_with_free_func(g_free);
    for (;; words++) { /* past the "or" */
        if (!expand_term(rules, &words, alternatives, error))
            return NULL;
        if (!*words)
            return g_steal_pointer(&alternatives);
    }
}

/* "a.{b,c}" gives "a.b" and "a.c". */
static char **expand_braces(char *const *words, size_t count, GError **error)
{
    g_autoptr(GPtrArray) globs = g_ptr_array_new_with_free_func(g_free);
    for (size_t at = 0; at < count; at++)
        g_ptr_array_add(globs, g_strdup(words[at]));
    for (guint at = 0; at < globs->len;) {
        if (!strchr(globs->pdata[at], '{')) {
            at++;
            continue;
        }
        g_autofree char *glob = g_ptr_array_steal_index(globs, at);
        char *const open = strchr(glob, '{');
        char *const close = strchr(open, '}');
        if (!close || globs->len > GLOBS_MAX) {
            fail(error, close ? "'%s' makes too many globs" : "'%s' lacks a }", glob);
            return NULL;
        }
        *open = *close = '\0';
        g_auto(GStrv) choices = g_strsplit(open + 1, ",", -1);
        for (char **choice = choices; *choice; choice++)
            g_ptr_array_add(globs, g_strconcat(glob, *choice, close + 1, NULL));
    }
    g_ptr_array_add(globs, NULL);
    return (char **)g_ptr_array_free(g_steal_pointer(&globs), FALSE);
}

/* Adds an array of tests to `list` for each alternative of the condition. */
static bool add_condition(const struct rules *rules, GPtrArray *list, char *const *words,
                          GError **error)
{
    g_autoptr(GPtrArray) alternatives = expand_names(rules, words, error);
    for (guint at = 0; alternatives && at < alternatives->len; at++) {
        g_auto(GStrv) expanded = text_words(alternatives->pdata[at]);
        GPtrArray *const tests = g_ptr_array_new_with_free_func(test_free);
        g_ptr_array_add(list, tests);
        if (!parse_tests(tests, expanded, true, error))
            return false;
    }
    return alternatives != NULL;
}

GPtrArray *rules_parse_term(const struct rules *rules, const char *term)
{
    GPtrArray *const ways = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    add_condition(rules, ways, (char *const[]){(char *)term, NULL}, NULL);
    return ways;
}

static bool add_when(const struct rules *rules, struct rule *rule, char **words, GError **error)
{
    g_autofree char *text = g_strjoinv(" ", words);
    g_string_append_printf(rule->when_text, "%s%s", rule->when_text->len ? " or " : "", text);
    return add_condition(rules, rule->whens, words, error);
}

static bool starts_precondition(const char *word)
{
    return strcmp(word, "given") == 0 || strcmp(word, "after") == 0;
}

/* "given CONDITION" or "after CONDITION", any number of times. */
static bool add_preconditions(const struct rules *rules, GPtrArray *list, char *const *words,
                              GError **error)
{
    for (bool must_be_seen = false; *words; words++) {
        if (starts_precondition(*words)) {
            must_be_seen = strcmp(*words, "after") == 0;
            continue;
        }
        g_autoptr(GPtrArray) ways =
            g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
        if (!add_condition(rules, ways, (char *const[]){*words, NULL}, error))
            return false;
        for (GPtrArray *const tests = ways->pdata[0]; tests->len;) {
            struct test *const test = g_ptr_array_steal_index(tests, 0);
            test->must_be_seen = must_be_seen;
            g_ptr_array_add(list, test);
            if (ways->len > 1 || !test->of_case)
                return fail(error, "the precondition '%s' must be about cases, with no `or`",
                            *words);
        }
    }
    return true;
}

/* The first `count` words, with each name from `set` and all braces written out. */
static char **expand_globs(const struct rules *rules, char *const *words, size_t count,
                           GError **error)
{
    g_autoptr(GPtrArray) globs = g_ptr_array_new();

    for (size_t at = 0; at < count; at++) {
        GPtrArray *const set = g_hash_table_lookup(rules->sets, words[at]);
        if (set)
            g_ptr_array_extend(globs, set, NULL, NULL);
        else
            g_ptr_array_add(globs, words[at]);
        if (globs->len > GLOBS_MAX) {
            fail(error, "'%s' makes too many globs", words[at]);
            return NULL;
        }
    }
    return expand_braces((char *const *)globs->pdata, globs->len, error);
}

static bool add_clause(const struct rules *rules, struct rule *rule, char *const *words,
                       GError **error)
{
    g_autoptr(GPtrArray) tests = g_ptr_array_new();
    size_t count = 0;

    while (words[count] && !strchr(words[count], '='))
        count++;
    if (count == 0)
        return fail(error, "`case` needs a glob first");
    struct clause *const clause = g_new(struct clause, 1);
    *clause = (struct clause){rule, expand_globs(rules, words, count, error),
                              g_ptr_array_new_with_free_func(test_free),
                              g_ptr_array_new_with_free_func(test_free)};
    g_ptr_array_add(rule->clauses, clause);
    for (words += count; *words && !starts_precondition(*words); words++)
        g_ptr_array_add(tests, *words);
    g_ptr_array_add(tests, NULL);
    return clause->globs && parse_tests(clause->tests, (char *const *)tests->pdata, false, error) &&
           add_preconditions(rules, clause->preconditions, words, error);
}

static struct rule *add_rule(GPtrArray *list)
{
    struct rule *const rule = g_new(struct rule, 1);
    *rule =
        (struct rule){.index = list->len,
                      .whens = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
                      .when_text = g_string_new(NULL),
                      .preconditions = g_ptr_array_new_with_free_func(test_free),
                      .clauses = g_ptr_array_new_with_free_func(clause_free),
                      .standing = STANDING_NONE};
    g_ptr_array_add(list, rule);
    return rule;
}

/* "LAYER [odd|forbids]" */
static bool set_layer(struct rule *rule, char *const *words, GError **error)
{
    if (!words[0] || !layer_find(words[0], &rule->layer))
        return fail(error, "the layer must follow: cpu, board or firmware");
    if (!words[1])
        return true;
    rule->is_advisory = strcmp(words[1], "odd") == 0;
    rule->only_forbids = strcmp(words[1], "forbids") == 0;
    if (words[2] || !(rule->is_advisory || rule->only_forbids))
        return fail(error, "only `odd` or `forbids` may follow the layer");
    return true;
}

static bool add_control(struct rules *rules, char **words, GError **error)
{
    struct control *const control = g_new(struct control, 1);
    *control = (struct control){g_strdup(words[0]),
                                expand_braces(words + 1, g_strv_length(words + 1), error)};
    g_ptr_array_add(rules->controls, control);
    return control->globs != NULL;
}

static bool add_inference(struct rules *rules, char **words, GError **error)
{
    return add_condition(rules, rules->inferences, words, error);
}

/* "NAME CONDITION" */
static bool add_name(struct rules *rules, char **words, GError **error)
{
    GPtrArray *const meaning = expand_names(rules, words + 1, error);
    if (meaning)
        g_hash_table_insert(rules->names, g_strdup(words[0]), meaning);
    return meaning != NULL;
}

/* "NAME TEXT" */
static bool add_meaning(struct rules *rules, char **words, GError **error)
{
    if (!g_hash_table_contains(rules->names, words[0]) || !words[1])
        return fail(error, "`means` needs a name from `let`, and then its words");
    g_hash_table_insert(rules->meanings, g_strdup(words[0]), g_strjoinv(" ", words + 1));
    return true;
}

/* "NAME GLOB..." */
static bool add_set(struct rules *rules, char **words, GError **error)
{
    char **const globs = expand_globs(rules, words + 1, g_strv_length(words + 1), error);
    if (!globs)
        return false;
    GPtrArray *const set = g_ptr_array_new_with_free_func(g_free);
    for (char **glob = globs; *glob; glob++)
        g_ptr_array_add(set, *glob);
    g_free(globs);
    g_hash_table_insert(rules->sets, g_strdup(words[0]), set);
    return true;
}

/* "KEY TEXT" */
static bool add_phrase(GPtrArray *phrases, char **words, GError **error)
{
    if (!words[1])
        return fail(error, "'%s' needs its meaning after it", words[0]);
    struct phrase *const phrase = g_new(struct phrase, 1);
    *phrase = (struct phrase){g_strdup(words[0]), g_strjoinv(" ", words + 1)};
    g_ptr_array_add(phrases, phrase);
    return true;
}

static bool add_warning(struct rules *rules, char **words, GError **error)
{
    return add_phrase(rules->warnings, words, error);
}

static bool add_interval(struct rules *rules, char **words, GError **error)
{
    return add_phrase(rules->intervals, words, error);
}

static bool add_remark(struct rules *rules, char **words, GError **error)
{
    return add_phrase(rules->remarks, words, error);
}

static bool add_ids(GPtrArray *list, char **words, GError **error)
{
    g_auto(GStrv) ids = expand_braces(words, g_strv_length(words), error);
    for (char **id = ids; id && *id; id++)
        g_ptr_array_add(list, g_strdup(*id));
    return ids != NULL;
}

static bool add_highlights(struct rules *rules, char **words, GError **error)
{
    return add_ids(rules->highlights, words, error);
}

static bool add_screen_cases(struct rules *rules, char **words, GError **error)
{
    return add_ids(rules->screen_cases, words, error);
}

static bool add_incidental_keys(struct rules *rules, char **words, GError **error)
{
    (void)error;
    for (; *words; words++)
        g_ptr_array_add(rules->incidental_keys, g_strdup(*words));
    return true;
}

static bool add_asked(struct rules *rules, char **words, GError **error)
{
    if (!rules->asked)
        return fail(error, "`asks` is only for the rules of an earlier release");
    for (; *words; words++)
        g_hash_table_add(rules->asked, g_strdup(*words));
    return true;
}

static bool set_once(char **field, char **words, GError **error)
{
    if (*field)
        return fail(error, "the rule has such a line already");
    *field = g_strjoinv(" ", words);
    return true;
}

static bool set_cycles(struct rule *rule, char *const *words, GError **error)
{
    guint64 cycles = 0;
    if (words[1] || !g_ascii_string_to_unsigned(words[0], 10, 1, G_MAXUINT32, &cycles, NULL))
        return fail(error, "`cycles` needs one decimal number");
    rule->cycles = cycles;
    return true;
}

static bool parse_part(const struct rules *rules, struct rule *rule, char **words, GError **error)
{
    if (strcmp(words[0], "when") == 0)
        return add_when(rules, rule, words + 1, error);
    if (strcmp(words[0], "case") == 0)
        return add_clause(rules, rule, words + 1, error);
    if (starts_precondition(words[0]))
        return add_preconditions(rules, rule->preconditions, words, error);
    if (strcmp(words[0], "fault") == 0)
        return set_once(&rule->fault, words + 1, error);
    if (strcmp(words[0], "says") == 0)
        return set_once(&rule->says, words + 1, error);
    if (strcmp(words[0], "cycles") == 0)
        return set_cycles(rule, words + 1, error);
    for (enum standing standing = STANDING_DOC; standing < STANDING_NONE; standing++) {
        if (strcmp(words[0], standing_name(standing)) == 0) {
            rule->standing = standing;
            return set_once(&rule->source, words + 1, error);
        }
    }
    return fail(error, "a line cannot start with '%s'", words[0]);
}

/* `rule` is the rule or trait that is being read, if any. */
static bool parse_words(struct rules *rules, struct rule **rule, char **words, GError **error)
{
    static const struct {
        const char *keyword;
        bool (*add)(struct rules *rules, char **words, GError **error);
    } statements[] = {
        {"control", add_control},
        {"infer", add_inference},
        {"let", add_name},
        {"means", add_meaning},
        {"set", add_set},
        {"warning", add_warning},
        {"interval", add_interval},
        {"remark", add_remark},
        {"highlight", add_highlights},
        {"incidental", add_incidental_keys},
        {"screen", add_screen_cases},
        {"asks", add_asked},
    };
    const char *const keyword = words[0];

    if (!keyword || *keyword == '#')
        return true;
    const bool is_trait = strcmp(keyword, "trait") == 0;
    if (is_trait || strcmp(keyword, "rule") == 0) {
        *rule = add_rule(is_trait ? rules->traits : rules->rules);
        if (rules->asked) {
            (*rule)->standing = STANDING_DOC;
            (*rule)->source = g_strdup("");
            (*rule)->says = g_strdup("");
        }
        return set_layer(*rule, words + 1, error);
    }
    if (!words[1])
        return fail(error, "'%s' has nothing after it", keyword);
    if (strcmp(keyword, "mishap") == 0) {
        *rule = add_rule(rules->mishaps);
        (*rule)->hows = g_strdupv(words + 1);
        return true;
    }
    if (g_strv_length(words) > WORDS_MAX)
        return fail(error, "'%s' has too much after it", keyword);
    for (size_t at = 0; at < G_N_ELEMENTS(statements); at++)
        if (strcmp(keyword, statements[at].keyword) == 0)
            return statements[at].add(rules, words + 1, error);
    if (!*rule)
        return fail(error, "'%s' comes before any `rule`", keyword);
    return parse_part(rules, *rule, words, error);
}

/* A line, with any that continue it. */
static bool parse_line(struct rules *rules, struct rule **rule, const char *start, size_t size,
                       GError **error)
{
    if (size > LINE_MAX_BYTES)
        return fail(error, "the line is too long");
    g_autofree char *line = g_strdelimit(g_strndup(start, size), "\r\n", ' ');
    g_auto(GStrv) words = text_words(line);
    return parse_words(rules, rule, words, error);
}

static bool check_complete(const struct rules *rules, GError **error)
{
    for (guint at = 0; at < rules->rules->len; at++) {
        const struct rule *const rule = rules->rules->pdata[at];
        if (!rule->source || !rule->says || rule->clauses->len == 0)
            return fail(error, "a rule needs a source, `says` and `case`, and this has not: %s",
                        rule->says ? rule->says : "(it says nothing)");
    }
    for (guint at = 0; at < rules->traits->len; at++)
        if (!((const struct rule *)rules->traits->pdata[at])->says)
            return fail(error, "a trait needs `says`");
    for (guint at = 0; at < rules->mishaps->len; at++) {
        const struct rule *const mishap = rules->mishaps->pdata[at];
        if (!mishap->says || !mishap->fault)
            return fail(error, "a mishap needs `says` and `fault`");
    }
    return true;
}

bool rules_parse(struct rules *rules, const char *name, const char *text, GError **error)
{
    struct rule *rule = NULL;
    size_t number = 1;

    g_hash_table_remove_all(rules->by_case);
    rules->digest += g_str_hash(text);
    for (const char *start = text; *start;) {
        const char *end = start + strcspn(start, "\n");
        size_t lines = 1;
        for (; strncmp(end, CONTINUATION, strlen(CONTINUATION)) == 0; lines++)
            end += 1 + strcspn(end + 1, "\n");
        if (!parse_line(rules, &rule, start, (size_t)(end - start), error)) {
            g_prefix_error(error, "%s: line %zu: ", name, number);
            return false;
        }
        number += lines;
        start = *end ? end + 1 : end;
    }
    return check_complete(rules, error);
}
