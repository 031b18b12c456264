/* web FRAME SCRIPT: writes pcquirks.html, which is the frame with the script and its data put into
 * it. The data are the rules as this program has read them, and the recorded machines' answers.
 * harness/web/types.js describes them. */
#include <inttypes.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/catalog.h"
#include "base/error.h"
#include "base/files.h"
#include "log/load.h"
#include "report/report.h"

static json_t *json_taking(char *text)
{
    json_t *const string = json_string(text);
    g_free(text);
    return string;
}

static json_t *json_tests(const GPtrArray *tests)
{
    json_t *const array = json_array();

    for (guint at = 0; at < tests->len; at++) {
        const struct test *const test = tests->pdata[at];
        json_t *const values = json_array();
        for (char **value = test->values; *value; value++)
            json_array_append_new(values, json_string(*value));
        json_array_append_new(
            array,
            json_pack("{ss ss sb ss so sb so sb}", "text", test->text, "subject",
                      test->subject ? test->subject : "", "ofCase", test->of_case, "key", test->key,
                      "mask", test->mask ? json_sprintf("%" PRIX64, test->mask) : json_string(""),
                      "negated", test->negated, "values", values, "mustBeSeen",
                      test->must_be_seen));
    }
    return array;
}

static json_t *json_lists(const GPtrArray *lists)
{
    json_t *const array = json_array();
    for (guint at = 0; at < lists->len; at++)
        json_array_append_new(array, json_tests(lists->pdata[at]));
    return array;
}

static json_t *json_rules(const GPtrArray *rules)
{
    json_t *const array = json_array();

    for (guint at = 0; at < rules->len; at++) {
        const struct rule *const rule = rules->pdata[at];
        json_array_append_new(
            array,
            json_pack("{ss sb sb sb so so ss ss ss}", "layer", layer_name(rule->layer), "binds",
                      rule_binds(rule), "advisory", rule->is_advisory, "onlyForbids",
                      rule->only_forbids, "whens", json_lists(rule->whens), "preconditions",
                      json_tests(rule->preconditions), "says", rule->says, "fault",
                      rule->fault ? rule->fault : "", "source", rule->source ? rule->source : ""));
    }
    return array;
}

/* Adds the item if it is new. */
static guint place_of(GPtrArray *list, gconstpointer item)
{
    guint place = list->len;
    if (!g_ptr_array_find(list, item, &place))
        g_ptr_array_add(list, (gpointer)item);
    return place;
}

static json_t *json_places(GPtrArray *list, const GPtrArray *items)
{
    json_t *const array = json_array();
    for (guint at = 0; at < items->len; at++)
        json_array_append_new(array, json_integer(place_of(list, items->pdata[at])));
    return array;
}

static json_t *json_clauses(const struct rules *rules, const GPtrArray *clauses)
{
    json_t *const array = json_array();

    for (guint at = 0; at < clauses->len; at++) {
        const struct clause *const clause = clauses->pdata[at];
        json_array_append_new(array,
                              json_pack("{si so so}", "rule", place_of(rules->rules, clause->rule),
                                        "tests", json_tests(clause->tests), "preconditions",
                                        json_tests(clause->preconditions)));
    }
    return array;
}

/* Each distinct answer is there once, and each machine has its number, from 1. */
static json_t *json_case(const struct catalog_case *one, GPtrArray *clauses, const GPtrArray *logs)
{
    g_autoptr(GPtrArray) distinct = g_ptr_array_new();
    json_t *const answers = json_array();
    json_t *const given = json_array();

    for (guint at = 0; at < logs->len; at++) {
        const struct entry *const entry = log_result(logs->pdata[at], one->id);
        const bool answered = entry && entry->kind == KIND_CASE;
        json_array_append_new(given, json_integer(answered ? place_of(distinct, entry) + 1 : 0));
    }
    for (guint at = 0; at < distinct->len; at++)
        json_array_append_new(answers,
                              json_string(((const struct entry *)distinct->pdata[at])->values));
    return json_pack("{ss ss so so so}", "id", one->id, "asks", one->question, "clauses",
                     json_places(clauses, rules_for(rules_built_in(), one->id)), "answers", answers,
                     "given", given);
}

static json_t *json_controls(const GPtrArray *controls)
{
    json_t *const array = json_array();

    for (guint at = 0; at < controls->len; at++) {
        const struct control *const control = controls->pdata[at];
        json_t *const covers = json_array();
        for (guint which = 0; which < catalog_cases()->len; which++)
            if (rules_globs_match(control->globs,
                                  ((const struct catalog_case *)catalog_cases()->pdata[which])->id))
                json_array_append_new(covers, json_integer(which));
        json_array_append_new(array, json_pack("{ss so}", "id", control->id, "covers", covers));
    }
    return array;
}

static json_t *json_phrases(const GPtrArray *phrases)
{
    json_t *const array = json_array();

    for (guint at = 0; at < phrases->len; at++) {
        const struct phrase *const phrase = phrases->pdata[at];
        json_array_append_new(array, json_pack("[ss]", phrase->key, phrase->says));
    }
    return array;
}

static json_t *json_machines(struct rules *rules, const GPtrArray *logs)
{
    json_t *const array = json_array();

    for (guint at = 0; at < logs->len; at++) {
        const struct log *const log = logs->pdata[at];
        g_autoptr(GPtrArray) traits = traits_of(rules, log);
        json_array_append_new(array, json_pack("{ss ss so so}", "name", log->source, "reality",
                                               describe_reality(log), "chipset",
                                               json_taking(describe_chipset(log)), "traits",
                                               json_places(rules->traits, traits)));
    }
    return array;
}

static json_t *json_data(void)
{
    struct rules *const rules = rules_built_in();
    g_autoptr(GPtrArray) logs = logs_new();
    g_autoptr(GPtrArray) clauses = g_ptr_array_new();
    json_t *const cases = json_array();

    logs_load_recorded(logs);
    for (guint at = 0; at < catalog_cases()->len; at++)
        json_array_append_new(cases, json_case(catalog_cases()->pdata[at], clauses, logs));
    return json_pack("{ss ss so so so so so so so so so so}", "build", program_build, "invitation",
                     OWNERS_INVITATION, "cases", cases, "clauses", json_clauses(rules, clauses),
                     "rules", json_rules(rules->rules), "traits", json_rules(rules->traits),
                     "controls", json_controls(rules->controls), "inferences",
                     json_lists(rules->inferences), "warnings", json_phrases(rules->warnings),
                     "intervals", json_phrases(rules->intervals), "remarks",
                     json_phrases(rules->remarks), "machines", json_machines(rules, logs));
}

int main(int count, char **arguments)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *frame = count == 3 ? file_read_text(arguments[1], &error) : NULL;
    g_autofree char *script = frame ? file_read_text(arguments[2], &error) : NULL;

    if (!script)
        return error ? (int)trouble(error) : STATUS_TROUBLE;
    json_t *const data = json_data();
    char *const dumped = json_dumps(data, JSON_COMPACT);
    g_autoptr(GString) text = g_string_new(dumped);
    g_autoptr(GString) page = g_string_new(frame);

    g_string_replace(text, "<", "\\u003C", 0); /* nothing from a log may end the script's element */
    g_string_replace(page, "/* script */", script, 1);
    g_string_replace(page, "<!-- data -->", text->str, 1);
    free(dumped);
    json_decref(data);
    return fputs(page->str, stdout) < 0 || fflush(stdout) != 0;
}
