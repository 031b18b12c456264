/* Reports as JUnit XML. */
#include <stdio.h>

#include "report/test_points.h"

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

const struct format format_junit = {"junit", check_as_junit, diff_as_junit};
