#include "judge/rule_words.h"

#include <string.h>

#include "base/text.h"

static void append_subject(GString *text, const struct test *test)
{
    if (!test->subject)
        g_string_append(text, test->key);
    else if (!test->of_case)
        g_string_append_printf(text, "the %s fact's %s", test->subject, test->key);
    else if (strcmp(test->subject, SUBJECT_SELF) == 0)
        g_string_append_printf(text, "its own %s", test->key);
    else
        g_string_append_printf(text, "%s in %s", test->key, test->subject);
}

static void append_test(GString *text, const struct test *test)
{
    const char *const mask = strchr(test->text, '&');

    append_subject(text, test);
    if (mask)
        g_string_append_printf(text, " masked by %.*s", (int)strcspn(mask + 1, "!="), mask + 1);
    g_string_append(text, test->negated ? " is not" : " is");
    for (char **value = test->values; *value; value++)
        g_string_append_printf(text, "%s %s", value == test->values ? "" : " or", *value);
}

static void append_tests(GString *text, const GPtrArray *tests)
{
    for (guint at = 0; at < tests->len; at++) {
        if (text->len)
            g_string_append(text, ", and ");
        append_test(text, tests->pdata[at]);
    }
}

char *words_for_tests(const GPtrArray *tests)
{
    GString *const text = g_string_new(NULL);
    append_tests(text, tests);
    return g_string_free(text, FALSE);
}

/* A name with no words of its own is written out. */
static void append_term(GString *text, const struct rules *rules, const char *term)
{
    const char *const meaning = g_hash_table_lookup(rules->meanings, term);
    if (meaning) {
        g_string_append(text, meaning);
        return;
    }
    g_autoptr(GPtrArray) ways = rules_parse_term(rules, term);
    for (guint at = 0; at < ways->len; at++) {
        g_autofree char *way = words_for_tests(ways->pdata[at]);
        g_string_append_printf(text, "%s%s", at ? ", or " : "", way);
    }
}

char *words_for_condition(const struct rules *rules, const struct rule *rule)
{
    g_auto(GStrv) terms = text_words(rule->when_text->str);
    GString *const text = g_string_new(NULL);
    const char *joint = "";

    for (char **term = terms; *term; term++) {
        if (strcmp(*term, "or") == 0) {
            joint = "; or ";
            continue;
        }
        g_string_append(text, joint);
        append_term(text, rules, *term);
        joint = ", and ";
    }
    return g_string_free(text, FALSE);
}

char *words_for_preconditions(const struct clause *clause)
{
    GString *const text = g_string_new(NULL);
    append_tests(text, clause->rule->preconditions);
    append_tests(text, clause->preconditions);
    return g_string_free(text, FALSE);
}
