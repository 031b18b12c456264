/* Many machines as one page: atlas.html, with the matrix put into it as data for its script. */
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/catalog.h"
#include "base/files.h"
#include "base/text.h"
#include "report/notices.h"
#include "report/report.h"
#include "report/times.h"

#define TIMES_PLACEHOLDER "<!-- times -->"
#define PLACEHOLDER "<!-- data -->"

/* The item's place in the list, to which it is added if it is new. Takes the item. */
static json_t *index_of(json_t *list, json_t *places, json_t *item)
{
    char *const key = json_dumps(item, JSON_COMPACT);
    json_t *place = json_object_get(places, key);
    if (!place) {
        place = json_integer((json_int_t)json_array_size(list));
        json_object_set_new(places, key, place);
        json_array_append(list, item);
    }
    free(key);
    json_decref(item);
    return place;
}

static json_t *json_machine(const struct evaluation *evaluation)
{
    g_autofree char *about = describe_machine(evaluation->log);
    const char *const cpu = log_fact(evaluation->log, "cpu", "class");
    g_autofree char *chipset = describe_chipset(evaluation->log);
    const char *const stated = entry_value(log_begin(evaluation->log), "label");
    const char *const noted = log_fact(evaluation->log, "note", "text");
    g_autofree char *label = text_of_value(stated ? stated : "");
    g_autofree char *note = text_of_value(noted ? noted : "");
    json_t *const traits = json_array();

    for (guint at = 0; at < evaluation->traits->len; at++)
        json_array_append_new(
            traits, json_string(((const struct rule *)evaluation->traits->pdata[at])->says));
    return json_pack("{ss ss ss ss sb ss ss so}", "name", evaluation->log->name, "chipset", chipset,
                     "label", label, "note", note, "recorded", evaluation->log->is_recorded,
                     "about", about, "cpu", cpu ? cpu : "", "traits", traits);
}

static json_t *json_notices(const struct comparison *comparison)
{
    g_autoptr(GArray) notices = notices_of_comparison(comparison);
    json_t *const array = json_array();

    for (guint at = 0; at < notices->len; at++)
        json_array_append_new(array, json_sprintf("%s. %s", notice_title(notice_at(notices, at)),
                                                  notice_at(notices, at)->text));
    return array;
}

/* In these two, `result` is NULL if the machine did not run the case. */
static json_t *json_reason(const struct result *result)
{
    if (!result)
        return json_pack("[ss]", "", "");
    g_autofree char *source = rule_citation(result->rule);
    return json_pack("[ss]", result->reason, source);
}

static json_t *json_answer(const struct entry *entry, const struct result *result, json_t *reason)
{
    g_autofree char *text = cell_text(entry);
    if (!result)
        return json_pack("[sssO]", text, verdict_name(VERDICT_SKIPPED), "", reason);
    return json_pack("[sssO]", text, verdict_name(result->verdict), result->expected, reason);
}

/* A cell is the number of one of its row's answers, each of which has the number of its reason. */
static json_t *json_row(const struct row *row, const GPtrArray *evaluations, json_t *reasons,
                        json_t *reason_places)
{
    json_t *const answers = json_array();
    json_t *const places = json_object();
    json_t *const cells = json_array();

    for (guint at = 0; at < evaluations->len; at++) {
        const struct result *const result = evaluation_find(evaluations->pdata[at], row->id);
        json_t *const reason = index_of(reasons, reason_places, json_reason(result));
        json_t *const answer = json_answer(row->cells[at].entry, result, reason);
        json_array_append(cells, index_of(answers, places, answer));
    }
    json_decref(places);
    return json_pack("{ss ss sb so so}", "id", row->id, "asks", catalog_question(row->id),
                     "differs", row->agreement <= AGREEMENT_LOST, "answers", answers, "cells",
                     cells);
}

/* Returns the rest of the page's frame. */
static const char *print_up_to_times(const struct comparison *comparison)
{
    const char *const frame = asset_find("atlas.html")->start;
    const char *const place = strstr(frame, TIMES_PLACEHOLDER);
    struct times *const times = times_of_comparison(comparison);

    fwrite(frame, 1, (size_t)(place - frame), stdout);
    times_print_html(times);
    times_free(times);
    return place + strlen(TIMES_PLACEHOLDER);
}

void atlas_as_html(const struct comparison *comparison)
{
    g_autoptr(GPtrArray) evaluations =
        g_ptr_array_new_with_free_func((GDestroyNotify)evaluation_free);
    json_t *const machines = json_array();
    json_t *const cases = json_array();
    json_t *const reasons = json_array();
    json_t *const reason_places = json_object();

    for (size_t at = 0; at < comparison->logs->len; at++) {
        g_ptr_array_add(evaluations,
                        evaluation_new(rules_built_in(), comparison_log(comparison, at)));
        json_array_append_new(machines, json_machine(evaluations->pdata[at]));
    }
    for (guint at = 0; at < comparison->rows->len; at++)
        json_array_append_new(
            cases, json_row(comparison->rows->pdata[at], evaluations, reasons, reason_places));
    json_t *const data = json_pack("{so so so so}", "machines", machines, "cases", cases, "reasons",
                                   reasons, "notices", json_notices(comparison));
    char *const text = json_dumps(data, JSON_COMPACT);
    const char *const frame = print_up_to_times(comparison);
    const char *const middle = strstr(frame, PLACEHOLDER);

    fwrite(frame, 1, (size_t)(middle - frame), stdout);
    for (const char *at = text; *at; at++) /* nothing from a log may end the script's element */
        if (*at == '<')
            fputs("\\u003C", stdout);
        else
            putchar(*at);
    fputs(middle + strlen(PLACEHOLDER), stdout);
    free(text);
    json_decref(data);
    json_decref(reason_places);
}
