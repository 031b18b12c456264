/* Reports for CI servers: TAP and JUnit, which say the same thing in two notations. */
#include <stdio.h>
#include <string.h>

#include "report/report.h"

enum result { RESULT_PASS, RESULT_FAIL, RESULT_SKIP, RESULT_KNOWN, RESULT_COUNT };

struct point {
    const char *name;
    enum result result;
    char *message;
};

static void clear_point(gpointer point)
{
    g_free(((struct point *)point)->message);
}

static GArray *new_points(void)
{
    GArray *const points = g_array_new(FALSE, FALSE, sizeof(struct point));
    g_array_set_clear_func(points, clear_point);
    return points;
}

/* Takes the message. */
static void add_point(GArray *points, const char *name, enum result result, char *message)
{
    struct point point = {name, result, NULL};
    point.message = message;
    g_array_append_val(points, point);
}

static void add_problems(GArray *points, const struct log *log)
{
    for (guint at = 0; at < log->problems->len; at++)
        add_point(points, "log", RESULT_FAIL,
                  g_strdup_printf("%s: %s", log->name, (const char *)log->problems->pdata[at]));
}

static GArray *points_of_trial(const struct trial *trial)
{
    GArray *const points = new_points();
    add_problems(points, trial->log);
    for (guint at = 0; at < trial->judgements->len; at++) {
        const struct judgement *const judgement = trial->judgements->pdata[at];
        const struct entry *const entry = judgement->entry;
        g_autofree char *source = judgement_source(judgement);
        if (judgement->fails)
            add_point(points, entry->id, judgement->known ? RESULT_KNOWN : RESULT_FAIL,
                      g_strdup_printf("%s: seen %s; expected %s; %s",
                                      verdict_name(judgement->verdict), entry->values,
                                      judgement->expected, source));
        else
            add_point(points, entry->id,
                      judgement->verdict == VERDICT_DOCUMENTED ? RESULT_PASS : RESULT_SKIP,
                      g_strdup_printf("%s: %s", verdict_name(judgement->verdict), entry->values));
    }
    for (guint at = 0; at < trial->gone->len; at++)
        add_point(points, trial->gone->pdata[at], RESULT_FAIL,
                  g_strdup("listed as known, but deviates no more"));
    return points;
}

static GArray *points_of_comparison(const struct comparison *comparison)
{
    GArray *const points = new_points();
    for (size_t at = 0; at < comparison->logs->len; at++)
        add_problems(points, comparison_log(comparison, at));
    for (guint at = 0; at < comparison->rows->len; at++) {
        const struct row *const row = comparison->rows->pdata[at];
        GString *const message = g_string_new(agreement_name(row->agreement));
        for (size_t group = 0; group < row->groups->len; group++) {
            g_autofree char *names = describe_group(comparison, row, group);
            g_autofree char *text = cell_text(row_group(row, group)->entry);
            g_string_append_printf(message, "; %s: %s", names, text);
        }
        add_point(points, row->id,
                  row_is_difference(row)             ? RESULT_FAIL
                  : row->agreement == AGREEMENT_SAME ? RESULT_PASS
                                                     : RESULT_SKIP,
                  g_string_free(message, FALSE));
    }
    return points;
}

/* A bare # would start a directive. */
static void print_tap_text(const char *text)
{
    for (; *text; text++) {
        if (*text == '#' || *text == '\\')
            putchar('\\');
        putchar(*text);
    }
}

static void print_tap(GArray *points)
{
    static const char *const joints[] = {": ", ": ", " # SKIP ", " # TODO "};
    printf("TAP version 13\n1..%u\n", points->len);
    for (guint at = 0; at < points->len; at++) {
        const struct point *const point = &g_array_index(points, struct point, at);
        printf("%sok %u - ",
               point->result == RESULT_FAIL || point->result == RESULT_KNOWN ? "not " : "", at + 1);
        print_tap_text(point->name);
        fputs(joints[point->result], stdout);
        print_tap_text(point->message);
        putchar('\n');
    }
    g_array_unref(points);
}

static void print_junit(GArray *points, const char *suite)
{
    g_autofree char *suite_name = g_markup_escape_text(suite, -1);
    size_t counts[RESULT_COUNT] = {0};

    for (guint at = 0; at < points->len; at++)
        counts[g_array_index(points, struct point, at).result]++;
    printf("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
           "<testsuite name=\"%s\" tests=\"%u\" failures=\"%zu\" errors=\"0\" skipped=\"%zu\">\n",
           suite_name, points->len, counts[RESULT_FAIL],
           counts[RESULT_SKIP] + counts[RESULT_KNOWN]);
    for (guint at = 0; at < points->len; at++) {
        const struct point *const point = &g_array_index(points, struct point, at);
        g_autofree char *name = g_markup_escape_text(point->name, -1);
        g_autofree char *message = g_markup_escape_text(point->message, -1);
        printf("<testcase classname=\"%s\" name=\"%s\"", suite_name, name);
        if (point->result == RESULT_PASS)
            puts("/>");
        else
            printf("><%s message=\"%s%s\"/></testcase>\n",
                   point->result == RESULT_FAIL ? "failure" : "skipped",
                   point->result == RESULT_KNOWN ? "known: " : "", message);
    }
    puts("</testsuite>\n</testsuites>");
    g_array_unref(points);
}

static void check_as_tap(const struct trial *trial, bool all)
{
    (void)all;
    print_tap(points_of_trial(trial));
}

static void diff_as_tap(const struct comparison *comparison, bool all)
{
    (void)all;
    print_tap(points_of_comparison(comparison));
}

static void check_as_junit(const struct trial *trial, bool all)
{
    (void)all;
    print_junit(points_of_trial(trial), trial->log->name);
}

static void diff_as_junit(const struct comparison *comparison, bool all)
{
    (void)all;
    print_junit(points_of_comparison(comparison), "pcquirks diff");
}

const struct format format_tap = {"tap", check_as_tap, diff_as_tap};
const struct format format_junit = {"junit", check_as_junit, diff_as_junit};
