/* Writes what the guest's closing screen needs of the rule files, as NASM macros. Each takes the
 * name of a macro, and calls that for each item:
 *
 *   each_subject   ID                            a case or a fact's topic that the others name
 *   each_headline  ID, MARKS                     a case that is asked again after a reboot
 *   each_time      SUBJECT, WORDS
 *   each_test      NUMBER, SUBJECT, FLAGS, MASK, KEY, VALUE...
 *   each_trait     SENTENCE, TEST...             its preconditions, and then each way to meet it. A
 *                                                0 ends each of those lists
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/catalog.h"
#include "base/error.h"
#include "cases.h"
#include "judge/rules.h"

struct tables {
    GPtrArray *subjects, *tests; /* char *; a test is numbered from 1 */
    GString *headlines, *times, *traits;
};

/* Takes the text. */
static guint place_in(GPtrArray *list, char *text)
{
    guint place = list->len;

    if (g_ptr_array_find_with_equal_func(list, text, g_str_equal, &place))
        g_free(text);
    else
        g_ptr_array_add(list, text);
    return place;
}

static void refuse(const char *why, const char *what)
{
    complain("the closing screen cannot have '%s': %s", what, why);
    exit(STATUS_TROUBLE);
}

static guint add_test(struct tables *tables, const struct test *test)
{
    GString *const text = g_string_new(NULL);

    if (test->mask > UINT16_MAX)
        refuse("its mask is wider than 16 bits", test->text);
    g_string_printf(text, "%u, 0%s%s%s, 0x%04X, \"%s\"",
                    place_in(tables->subjects, g_strdup(test->subject)),
                    test->of_case ? " | OF_CASE" : "", test->negated ? " | NEGATED" : "",
                    test->must_be_seen ? " | MUST_BE_SEEN" : "", (unsigned)test->mask, test->key);
    for (char **value = test->values; *value; value++) {
        if (test->mask)
            g_string_append_printf(text, ", \"%04X\"",
                                   (unsigned)g_ascii_strtoull(*value, NULL, 16));
        else
            g_string_append_printf(text, ", \"%s\"", *value);
    }
    return place_in(tables->tests, g_string_free(text, FALSE)) + 1;
}

static void add_list(struct tables *tables, const GPtrArray *tests)
{
    for (guint at = 0; at < tests->len; at++)
        g_string_append_printf(tables->traits, ", %u", add_test(tables, tests->pdata[at]));
    g_string_append(tables->traits, ", 0");
}

static void add_trait(struct tables *tables, const struct rule *trait)
{
    if (strchr(trait->says, '"') || !g_str_is_ascii(trait->says))
        refuse("write it in ASCII, with no double quote", trait->says);
    g_string_append_printf(tables->traits, "    %%1 \"%s\"", trait->says);
    add_list(tables, trait->preconditions);
    for (guint at = 0; at < trait->whens->len; at++)
        add_list(tables, trait->whens->pdata[at]);
    g_string_append_c(tables->traits, '\n');
}

static void add_screen_case(struct tables *tables, const struct rules *rules, const char *id)
{
    const struct catalog_case *const one = catalog_find(id);
    const char *const words = phrase_for(rules->intervals, id);

    if (!one)
        refuse("there is no such case", id);
    else if (words)
        g_string_append_printf(tables->times, "    %%1 %u, \"%s\"\n",
                               place_in(tables->subjects, g_strdup(id)), words);
    else if (g_ptr_array_find_with_equal_func(tables->subjects, id, g_str_equal, NULL))
        g_string_append_printf(tables->headlines, "    %%1 \"%s\", %u\n", id, one->marks);
    else
        refuse("no trait rests on it", id);
}

static void print_tables(const struct tables *tables)
{
    puts("%macro each_subject 1");
    for (guint at = 0; at < tables->subjects->len; at++)
        printf("    %%1 \"%s\"\n", (const char *)tables->subjects->pdata[at]);
    puts("%endmacro\n%macro each_test 1");
    for (guint at = 0; at < tables->tests->len; at++)
        printf("    %%1 %u, %s\n", at + 1, (const char *)tables->tests->pdata[at]);
    printf("%%endmacro\n%%macro each_headline 1\n%s%%endmacro\n", tables->headlines->str);
    printf("%%macro each_time 1\n%s%%endmacro\n", tables->times->str);
    printf("%%macro each_trait 1\n%s%%endmacro\n", tables->traits->str);
}

int main(void)
{
    /* boot/closing/machine.asm describes the machine by these, and knows them by their places. */
    static const char *const facts[] = {"cpu", "fpu", "machine", "bios", "bios_maker"};
    const struct rules *const rules = rules_built_in();
    g_autoptr(GPtrArray) subjects = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) tests = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) headlines = g_string_new(NULL);
    g_autoptr(GString) times = g_string_new(NULL);
    g_autoptr(GString) traits = g_string_new(NULL);
    struct tables tables = {subjects, tests, headlines, times, traits};

    for (size_t at = 0; at < G_N_ELEMENTS(facts); at++)
        place_in(subjects, g_strdup(facts[at]));
    for (guint at = 0; at < rules->traits->len; at++)
        add_trait(&tables, rules->traits->pdata[at]);
    for (guint at = 0; at < rules->screen_cases->len; at++)
        add_screen_case(&tables, rules, rules->screen_cases->pdata[at]);
    if (tests->len > UINT8_MAX)
        refuse("a test's number must fit in a byte", "so many tests");
    print_tables(&tables);
    return 0;
}
