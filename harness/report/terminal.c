/* Reports for people. */
#include <stdio.h>
#include <string.h>

#include "base/console.h"
#include "base/text.h"
#include "report/findings_text.h"
#include "report/notices.h"
#include "report/report.h"
#include "report/times.h"

enum {
    GAP = 2,
    SIDE_BY_SIDE_MAX = 4,
    COLUMN_MAX = 40,
    MINOR_ROWS_MAX = 12, /* of those that were skipped somewhere */
    IDS_LISTED = 40,
    NOTICES_LISTED = 20,
};

static void heading(const char *title, size_t count)
{
    g_autofree char *text = g_strdup_printf("%s (%zu)", title, count);
    print_heading(text);
}

static enum colour colour_of(const struct entry *entry)
{
    if (!entry || entry->kind == KIND_SKIP)
        return COLOUR_DIM;
    return entry->kind == KIND_LOST ? COLOUR_RED : COLOUR_NONE;
}

static size_t id_width(const struct log *log)
{
    size_t width = 0;
    for (size_t at = 0; at < log->entries->len; at++)
        width = MAX(width, strlen(log_entry(log, at)->id));
    return MIN(width, COLUMN_MAX) + GAP;
}

static void print_pair(const char *id, size_t width, enum colour colour, const char *text)
{
    fputs("  ", stdout);
    print_cell(COLOUR_NONE, id, width - 1);
    putchar(' ');
    print_cell(colour, text, 0);
    putchar('\n');
}

static void print_machine(const struct log *log, size_t width)
{
    g_autofree char *description = describe_machine(log);
    print_cell(COLOUR_BOLD, log->name, width);
    printf("  %s\n", description);
}

void show_log(const struct log *log)
{
    static const struct {
        enum kind kind;
        const char *title;
    } sections[] = {{KIND_FACT, "Facts"},
                    {KIND_LOST, "Lost"},
                    {KIND_CASE, "Cases"},
                    {KIND_MEASURE, "Measurements"},
                    {KIND_SKIP, "Skipped"}};
    const size_t width = id_width(log);

    print_machine(log, 0);
    for (size_t section = 0; section < G_N_ELEMENTS(sections); section++) {
        const enum kind kind = sections[section].kind;
        if (log_count(log, kind) == 0)
            continue;
        putchar('\n');
        heading(sections[section].title, log_count(log, kind));
        for (size_t at = 0; at < log->entries->len; at++) {
            const struct entry *const entry = log_entry(log, at);
            g_autofree char *values = entry->kind == kind ? text_of_value(entry->values) : NULL;
            if (values)
                print_pair(entry->id, width, colour_of(entry), values);
        }
    }
}

static void print_failure(const struct result *result)
{
    fputs("  ", stdout);
    print_cell(COLOUR_RED, result->entry->id, 0);
    printf("\n      seen      %s\n", result->entry->values);
    for (guint at = 0; at < result->violations->len; at++) {
        const struct violation *const violation = result->violations->pdata[at];
        g_autofree char *source = rule_citation(violation->rule);
        printf("      expected  %s\n      layer     %s\n      source    %s\n                %s\n",
               violation->expected->str, layer_name(violation->rule->layer), source,
               violation->rule->says);
    }
}

static void print_advisories(const struct evaluation *evaluation)
{
    bool first = true;
    for (guint at = 0; at < evaluation->results->len; at++) {
        const struct result *const result = evaluation->results->pdata[at];
        if (!result->odd)
            continue;
        if (first)
            puts("Odd, though no document forbids it, so it fails nothing");
        printf("  %s %s\n      %s: %s\n", result->entry->id, result->entry->values,
               layer_name(result->rule->layer), result->reason);
        first = false;
    }
    if (!first)
        putchar('\n');
}

static void print_verdict(const struct evaluation *evaluation, const GPtrArray *findings,
                          enum verdict verdict, bool all)
{
    static const char *const titles[] = {"Deviates",      "Lost",    "Unreliable, so not judged",
                                         "Open question", "Skipped", "As documented"};
    const size_t width = id_width(evaluation->log);

    if (evaluation->counts[verdict] == 0 ||
        (!all && verdict != VERDICT_LOST && verdict != VERDICT_UNRELIABLE))
        return;
    heading(titles[verdict], evaluation->counts[verdict]);
    if (!all && verdict == VERDICT_UNRELIABLE) {
        print_unreliable(evaluation, findings);
        putchar('\n');
        return;
    }
    for (guint at = 0; at < evaluation->results->len; at++) {
        const struct result *const result = evaluation->results->pdata[at];
        if (result->verdict != verdict)
            continue;
        if (all && result->fails && !result->known) {
            print_failure(result);
            continue;
        }
        g_autofree char *text = g_strconcat(result->entry->values, known_suffix(result), NULL);
        print_pair(result->entry->id, width, COLOUR_NONE,
                   verdict == VERDICT_UNRELIABLE ? result->reason : text);
    }
    putchar('\n');
}

static void print_ids(const char *title, const GPtrArray *ids, bool all)
{
    const size_t listed = all ? ids->len : MIN(ids->len, IDS_LISTED);
    if (ids->len == 0)
        return;
    heading(title, ids->len);
    for (size_t at = 0; at < listed; at++)
        printf("  %s\n", (const char *)ids->pdata[at]);
    print_left_out(listed, ids->len);
}

static void print_unreliable_failures(const struct evaluation *evaluation, bool all)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new();
    for (guint at = 0; at < evaluation->results->len; at++) {
        const struct result *const result = evaluation->results->pdata[at];
        if (result->verdict == VERDICT_UNRELIABLE && result->fails && !result->known)
            g_ptr_array_add(ids, (gpointer)result->entry->id);
    }
    print_ids("Unreliable now, but a new failure by the rules that the known file was written for",
              ids, all);
}

/* Standard error has them too, but may have gone elsewhere. Takes the array. */
static void print_notices(GArray *notices, bool all)
{
    const guint first = all ? 0 : notices->len - MIN(notices->len, NOTICES_LISTED);

    if (first)
        printf("--all lists %u more warnings and problems.\n", first);
    for (guint at = first; at < notices->len; at++)
        printf("%s: %s\n", notice_title(notice_at(notices, at)), notice_at(notices, at)->text);
    g_array_unref(notices);
}

/* Takes the table. */
static void print_times(struct times *times)
{
    times_print(times);
    times_free(times);
}

static void print_traits(const struct evaluation *evaluation)
{
    if (evaluation->traits->len)
        putchar('\n');
    for (guint at = 0; at < evaluation->traits->len; at++)
        puts(((const struct rule *)evaluation->traits->pdata[at])->says);
}

/* An owner has nothing to fix, and first wants to know what the PC is like. */
static void greet_owner(const struct evaluation *evaluation, const char *counts, guint findings)
{
    print_machine(evaluation->log, 0);
    puts(counts);
    print_traits(evaluation);
    putchar('\n');
    if (findings == 0) {
        puts("This PC answers as the documents say. We would be glad to have its log all the "
             "same.\n");
        return;
    }
    heading("Where this PC differs from the documents", findings);
    print_wrapped(OWNERS_INVITATION, 0);
    putchar('\n');
}

static void check_as_text(const struct evaluation *evaluation, bool all)
{
    const bool for_owner = is_of_real_hardware(evaluation->log);
    g_autofree char *counts = describe_counts(evaluation);
    g_autoptr(GPtrArray) findings = findings_of(evaluation);
    size_t known = 0;

    if (for_owner)
        greet_owner(evaluation, counts, findings->len);
    print_findings(evaluation, findings);
    for (enum verdict verdict = VERDICT_DEVIATES; verdict < VERDICT_COUNT; verdict++)
        print_verdict(evaluation, findings, verdict, all);
    print_advisories(evaluation);
    print_times(times_of_evaluation(evaluation));
    print_ids("Listed as known, but deviates no more", evaluation->gone, all);
    print_ids("Answered when the known file was written, but no more", evaluation->vanished, all);
    print_unreliable_failures(evaluation, all);
    print_ids("Deviates, but was not asked or judged when the known file was written",
              evaluation->newly_judged, all);
    print_ids("Listed as known, but the suite no longer calls it a deviation", evaluation->pardoned,
              all);
    if (!for_owner)
        print_findings_summary(findings);
    print_notices(notices_of_log(evaluation->log), all);
    print_machine(evaluation->log, 0);
    fputs(counts, stdout);
    for (guint at = 0; at < evaluation->results->len; at++)
        known += ((const struct result *)evaluation->results->pdata[at])->known;
    if (known)
        printf(" %zu known, %zu new.", known - evaluation->newly_judged->len,
               evaluation_unexpected(evaluation) - evaluation->gone->len -
                   evaluation->vanished->len);
    if (evaluation->newly_judged->len)
        printf(" %u newly judged.", evaluation->newly_judged->len);
    puts(all ? "" : " --all lists them.");
    if (!for_owner)
        print_traits(evaluation);
}

/* The heading has no row, and column 0 has the ids. */
static enum colour colour_in_table(const struct row *row, size_t column)
{
    if (!row)
        return COLOUR_BOLD;
    return column ? colour_of(row->cells[column - 1].entry) : COLOUR_NONE;
}

static void print_side_by_side(const struct comparison *comparison, struct row *const *rows,
                               size_t count)
{
    const size_t columns = comparison->logs->len + 1;
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    size_t widths[SIDE_BY_SIDE_MAX + 1] = {0};

    g_ptr_array_add(texts, g_strdup(""));
    for (size_t column = 1; column < columns; column++)
        g_ptr_array_add(texts, g_strdup(comparison_log(comparison, column - 1)->name));
    for (size_t at = 0; at < count; at++) {
        g_ptr_array_add(texts, g_strdup(rows[at]->id));
        for (size_t column = 1; column < columns; column++)
            g_ptr_array_add(texts,
                            cell_difference_text(rows[at], rows[at]->cells[column - 1].entry));
    }
    for (size_t at = 0; at < texts->len; at++)
        if (text_width(texts->pdata[at]) <= COLUMN_MAX)
            widths[at % columns] = MAX(widths[at % columns], text_width(texts->pdata[at]));

    for (size_t line = 0; line <= count; line++) {
        const struct row *const row = line ? rows[line - 1] : NULL;
        const struct log *const odd = row ? row_odd_one_out(comparison, row) : NULL;
        for (size_t column = 0; column < columns; column++) {
            const bool ends_line = column + 1 == columns && !odd;
            fputs("  ", stdout);
            print_cell(colour_in_table(row, column), texts->pdata[line * columns + column],
                       ends_line ? 0 : widths[column]);
        }
        if (odd)
            printf("  odd one out: %s", odd->name);
        putchar('\n');
    }
}

static void print_grouped(const struct comparison *comparison, const struct row *row)
{
    const struct log *const odd = row_odd_one_out(comparison, row);
    const size_t listed = row->groups->len;
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    size_t width = 0;

    for (size_t group = 0; group < listed; group++) {
        g_ptr_array_add(texts, cell_difference_text(row, row_group(row, group)->entry));
        width = MAX(width, strlen(texts->pdata[group]));
    }
    printf("  %s\n", row->id);
    for (size_t group = 0; group < listed; group++) {
        g_autofree char *names = describe_group(comparison, row, group);
        const bool is_odd = odd == comparison_log(comparison, row_group(row, group)->first);
        fputs("      ", stdout);
        print_cell(colour_of(row_group(row, group)->entry), texts->pdata[group],
                   MIN(width, COLUMN_MAX));
        printf("  %s%s\n", names, is_odd ? "  (odd one out)" : "");
    }
}

static void print_machines(const struct comparison *comparison)
{
    const size_t count = comparison->logs->len;
    g_autoptr(GPtrArray) clusters = comparison_alike(comparison);
    size_t width = 0;

    for (size_t at = 0; at < count; at++)
        width = MAX(width, text_width(comparison_log(comparison, at)->name));
    for (size_t at = 0; at < count; at++)
        print_machine(comparison_log(comparison, at), width);
    for (guint at = 0; at < clusters->len && count > 2; at++) {
        const GPtrArray *const cluster = clusters->pdata[at];
        if (cluster->len == 1)
            break;
        fputs("These answer alike:", stdout);
        for (guint member = 0; member < cluster->len; member++)
            printf("%s %s", member ? "," : "", ((const struct log *)cluster->pdata[member])->name);
        putchar('\n');
    }
    if (clusters->len == 2 && count > 2 && ((const GPtrArray *)clusters->pdata[1])->len == 1)
        printf("The odd one out: %s\n",
               ((const struct log *)((const GPtrArray *)clusters->pdata[1])->pdata[0])->name);
}

/* Without --all. `listed` counts the rows of its kind that are listed already. */
static bool is_worth_listing(const struct row *row, size_t listed)
{
    switch (row->agreement) {
    case AGREEMENT_DIFFERS:
    case AGREEMENT_LOST:
        return true;
    case AGREEMENT_SKIPPED:
        return listed < MINOR_ROWS_MAX;
    case AGREEMENT_SAME: /* where machines agree, these few cases still say what they are */
        return rules_highlight(rules_built_in(), row->id);
    default:
        return false;
    }
}

static void print_part(const struct comparison *comparison, enum agreement part, bool all)
{
    static const char *const titles[] = {"Different answers", "Lost on some", "Skipped on some",
                                         "Not run on some, which is no difference", "The same"};
    const size_t count = comparison->counts[part];
    g_autoptr(GPtrArray) listed = g_ptr_array_new();

    for (guint at = 0; at < comparison->rows->len; at++) {
        struct row *const row = comparison->rows->pdata[at];
        if (row->agreement == part && (all || is_worth_listing(row, listed->len)))
            g_ptr_array_add(listed, row);
    }
    if (listed->len == 0)
        return;
    heading(titles[part], count);
    if (comparison->logs->len <= SIDE_BY_SIDE_MAX)
        print_side_by_side(comparison, (struct row *const *)listed->pdata, listed->len);
    else
        for (guint at = 0; at < listed->len; at++)
            print_grouped(comparison, listed->pdata[at]);
    print_left_out(listed->len, count);
}

static void diff_as_text(const struct comparison *comparison, bool all)
{
    const size_t *const counts = comparison->counts;

    if (comparison->logs->len > ATLAS_ABOVE) {
        print_times(times_of_comparison(comparison));
        atlas_as_text(comparison, all);
    } else {
        for (enum agreement part = AGREEMENT_DIFFERS; part < AGREEMENT_COUNT; part++)
            print_part(comparison, part, all);
        print_times(times_of_comparison(comparison));
        print_machines(comparison);
    }
    print_notices(notices_of_comparison(comparison), all);
    printf(
        "%zu differ, %zu lost on some, %zu skipped on some, %zu not run on some, %zu the same.\n",
        counts[AGREEMENT_DIFFERS], counts[AGREEMENT_LOST], counts[AGREEMENT_SKIPPED],
        counts[AGREEMENT_NOT_RUN], counts[AGREEMENT_SAME]);
}

const struct report_format format_text = {"text", check_as_text, diff_as_text};
