/* Reports as JSON. docs/reports.md has the schema. */
#include <jansson.h>
#include <stdio.h>

#include "base/text.h"
#include "judge/finding.h"
#include "report/report.h"
#include "report/times.h"
#include "repro/repro.h"

static json_t *json_taking(char *text)
{
    json_t *const string = json_string(text);
    g_free(text);
    return string;
}

static json_t *json_values(const struct entry *entry)
{
    json_t *const values = json_object();
    for (size_t at = 0; entry && at < entry->count; at++)
        json_object_set_new(values, entry->keys[at],
                            json_taking(text_of_value(entry->key_values[at])));
    return values;
}

static json_t *json_texts(const GPtrArray *texts)
{
    json_t *const array = json_array();
    for (guint at = 0; at < texts->len; at++)
        json_array_append_new(array, json_string(texts->pdata[at]));
    return array;
}

static json_t *json_traits(const struct evaluation *evaluation)
{
    json_t *const array = json_array();
    for (guint at = 0; at < evaluation->traits->len; at++)
        json_array_append_new(
            array, json_string(((const struct rule *)evaluation->traits->pdata[at])->says));
    return array;
}

static json_t *json_machine(const struct log *log)
{
    json_t *const facts = json_object();
    for (size_t at = 0; at < log->entries->len; at++)
        if (log_entry(log, at)->kind == KIND_FACT)
            json_object_set_new(facts, log_entry(log, at)->id, json_values(log_entry(log, at)));
    return json_pack("{ss so so so so so so}", "name", log->name, "chipset",
                     json_taking(describe_chipset(log)), "source",
                     json_taking(text_printable(log->source)), "begin", json_values(log_begin(log)),
                     "facts", facts, "problems", json_texts(log->problems), "warnings",
                     json_texts(log->warnings));
}

static json_t *json_measures(const struct times *times, size_t column)
{
    json_t *const array = json_array();
    for (guint at = 0; at < times->rows->len; at++) {
        const struct measure *const one = &times_row(times, at)->cells[column].measure;
        if (one->n)
            json_array_append_new(
                array, json_pack("{ss ss sI sI sI sI sI}", "id", one->id, "unit", one->unit, "n",
                                 (json_int_t)one->n, "min", (json_int_t)one->min, "median",
                                 (json_int_t)one->median, "max", (json_int_t)one->max, "step",
                                 (json_int_t)one->step));
    }
    return array;
}

static void print_json(json_t *document)
{
    json_dumpf(document, stdout, JSON_INDENT(1));
    putchar('\n');
    json_decref(document);
}

static json_t *json_findings(const struct evaluation *evaluation)
{
    g_autoptr(GPtrArray) findings = findings_of(evaluation);
    json_t *const array = json_array();

    for (guint at = 0; at < findings->len; at++) {
        const struct finding *const finding = findings->pdata[at];
        json_t *const ids = json_array();
        for (size_t which = 0; which < finding->violations->len; which++)
            json_array_append_new(ids, json_string(finding_case(finding, which)));
        json_t *const followers = json_array();
        for (size_t which = 0; which < finding->followers->len; which++)
            json_array_append_new(
                followers,
                json_string(((const struct result *)finding->followers->pdata[which])->entry->id));
        json_array_append_new(
            array,
            json_pack("{ss ss ss ss so so so ss sb so so}", "heading", finding_heading(finding),
                      "says", finding->rule->says, "source",
                      finding->rule->source ? finding->rule->source : "", "layer",
                      layer_name(finding_layer(finding)), "cases", ids, "followers", followers,
                      "seen", json_taking(violation_seen(finding_example(finding))), "expected",
                      finding_example(finding)->expected->str, "known",
                      finding->known == finding->violations->len, "reproduce",
                      json_taking(finding_reproduction(evaluation, finding)), "repro",
                      json_taking(repro_command(finding))));
    }
    return array;
}

static void check_as_json(const struct evaluation *evaluation, bool all)
{
    json_t *const cases = json_array();
    json_t *const counts = json_object();
    struct times *const times = times_of_evaluation(evaluation);

    (void)all;
    for (guint at = 0; at < evaluation->results->len; at++) {
        const struct result *const result = evaluation->results->pdata[at];
        const struct rule *const rule = result->rule;
        json_array_append_new(
            cases,
            json_pack("{ss ss sb sb so ss ss? ss? ss ss? sb}", "id", result->entry->id, "verdict",
                      verdict_name(result->verdict), "fails", result->fails, "known", result->known,
                      "seen", json_values(result->entry), "expected", result->expected, "standing",
                      rule ? standing_name(rule->standing) : NULL, "source",
                      rule ? rule->source : NULL, "reason", result->reason, "layer",
                      rule ? layer_name(rule->layer) : NULL, "odd", result->odd));
    }
    for (enum verdict verdict = VERDICT_DEVIATES; verdict < VERDICT_COUNT; verdict++)
        json_object_set_new(counts, verdict_name(verdict),
                            json_integer((json_int_t)evaluation->counts[verdict]));
    print_json(json_pack(
        "{so so so so so so so so so so}", "machine", json_machine(evaluation->log), "counts",
        counts, "traits", json_traits(evaluation), "gone", json_texts(evaluation->gone), "vanished",
        json_texts(evaluation->vanished), "newly_judged", json_texts(evaluation->newly_judged),
        "pardoned", json_texts(evaluation->pardoned), "findings", json_findings(evaluation),
        "measures", json_measures(times, 0), "cases", cases));
    times_free(times);
}

static json_t *json_row(const struct comparison *comparison, const struct row *row)
{
    const struct log *const odd = row_odd_one_out(comparison, row);
    json_t *const answers = json_array();

    for (size_t at = 0; at < row->groups->len; at++) {
        const struct entry *const entry = row_group(row, at)->entry;
        json_array_append_new(answers, json_pack("{ss so s[]}", "kind",
                                                 entry ? entry_kind_name(entry->kind) : "not_run",
                                                 "values", json_values(entry), "machines"));
    }
    for (size_t at = 0; at < comparison->logs->len; at++)
        json_array_append_new(
            json_object_get(json_array_get(answers, row->cells[at].group), "machines"),
            json_string(comparison_log(comparison, at)->name));
    return json_pack("{ss ss ss? so}", "id", row->id, "status", agreement_name(row->agreement),
                     "odd_one_out", odd ? odd->name : NULL, "answers", answers);
}

static json_t *json_alike(const struct comparison *comparison)
{
    g_autoptr(GPtrArray) clusters = comparison_alike(comparison);
    json_t *const alike = json_array();
    for (guint at = 0; at < clusters->len; at++) {
        const GPtrArray *const cluster = clusters->pdata[at];
        json_t *const names = json_array();
        for (guint member = 0; member < cluster->len; member++)
            json_array_append_new(names,
                                  json_string(((const struct log *)cluster->pdata[member])->name));
        json_array_append_new(alike, names);
    }
    return alike;
}

static void diff_as_json(const struct comparison *comparison, bool all)
{
    json_t *const machines = json_array();
    json_t *const cases = json_array();
    json_t *const counts = json_object();
    struct times *const times = times_of_comparison(comparison);

    (void)all;
    for (size_t at = 0; at < comparison->logs->len; at++) {
        json_t *const machine = json_machine(comparison_log(comparison, at));
        json_object_set_new(machine, "measures", json_measures(times, at));
        json_array_append_new(machines, machine);
    }
    times_free(times);
    for (guint at = 0; at < comparison->rows->len; at++)
        json_array_append_new(cases, json_row(comparison, comparison->rows->pdata[at]));
    for (enum agreement part = AGREEMENT_DIFFERS; part < AGREEMENT_COUNT; part++)
        json_object_set_new(counts, agreement_name(part),
                            json_integer((json_int_t)comparison->counts[part]));
    print_json(json_pack("{so so so so so so}", "machines", machines, "alike",
                         json_alike(comparison), "counts", counts, "problems",
                         json_texts(comparison->problems), "warnings",
                         json_texts(comparison->warnings), "cases", cases));
}

const struct report_format format_json = {"json", check_as_json, diff_as_json};
