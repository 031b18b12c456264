/* Reports as one self-contained page: page.html, with the matrix put into it. */
#include <stdio.h>
#include <string.h>

#include "base/catalog.h"
#include "base/files.h"
#include "base/text.h"
#include "report/findings_text.h"
#include "report/markup.h"
#include "report/notices.h"
#include "report/report.h"
#include "report/times.h"
#include "repro/repro.h"

#define PLACEHOLDER "<!-- report -->"

struct page {
    const struct comparison *comparison;
    const struct evaluation *const *evaluations;
    GHashTable *numbers; /* of the explanations, each of which is in the page once */
    GPtrArray *explanations;
};

static size_t explanation_number(struct page *page, const struct result *result)
{
    g_autofree char *source = rule_citation(result->rule);
    g_autofree char *markup = g_markup_printf_escaped(
        "<dl><dt>Verdict</dt><dd>%s%s</dd><dt>Expected</dt><dd>%s</dd>"
        "<dt>Why</dt><dd>%s</dd><dt>Layer</dt><dd>%s</dd><dt>Source</dt><dd>%s</dd></dl>",
        verdict_name(result->verdict), known_suffix(result), result->expected, result->reason,
        result->rule ? layer_name(result->rule->layer) : "", source);
    const size_t *number = g_hash_table_lookup(page->numbers, markup);
    if (number)
        return *number;
    const size_t next = page->explanations->len;
    g_hash_table_insert(page->numbers, markup, g_memdup2(&next, sizeof next));
    g_ptr_array_add(page->explanations, g_steal_pointer(&markup));
    return next;
}

static void print_row(struct page *page, const struct row *row)
{
    static const char *const marks[] = {"✗", "!", "~", "?", "–", "✓"};
    const size_t count = page->comparison->logs->len;
    const struct log *const odd = row_odd_one_out(page->comparison, row);
    const struct result *const only =
        count == 1 ? evaluation_find(page->evaluations[0], row->id) : NULL;

    print_markup("<tr class=\"%s\"><th scope=\"row\" title=\"%s\">%s</th>",
                 (only ? only->fails : row_is_difference(row)) ? "notable" : "plain",
                 catalog_question(row->id), row->id);
    for (size_t at = 0; at < count; at++) {
        const struct result *const result = evaluation_find(page->evaluations[at], row->id);
        g_autofree char *text = cell_text(row->cells[at].entry);
        if (!result) {
            print_markup("<td class=\"skipped\">%s</td>", text);
            continue;
        }
        print_markup("<td tabindex=\"0\" class=\"%s\" data-why=\"%zu\">%s %s",
                     verdict_name(result->verdict), explanation_number(page, result),
                     marks[result->verdict], text);
        fputs(odd == page->evaluations[at]->log ? " <b>odd one out</b></td>" : "</td>", stdout);
    }
    puts("</tr>");
}

static void print_machine(const struct evaluation *evaluation)
{
    g_autofree char *description = describe_machine(evaluation->log);
    g_autofree char *counts = describe_counts(evaluation);
    print_markup("<li><b>%s</b>: %s.<br><b>%s</b><br><i>", evaluation->log->name, description,
                 counts);
    for (guint at = 0; at < evaluation->traits->len; at++)
        print_markup("%s ", ((const struct rule *)evaluation->traits->pdata[at])->says);
    fputs("</i>", stdout);
    for (guint at = 0; at < evaluation->gone->len; at++)
        print_markup(" <b>%s is listed as known, but deviates no more.</b>",
                     (const char *)evaluation->gone->pdata[at]);
    for (guint at = 0; at < evaluation->vanished->len; at++)
        print_markup(" <b>%s has no answer any more.</b>",
                     (const char *)evaluation->vanished->pdata[at]);
    puts("</li>");
}

static void print_finding_list(const struct evaluation *evaluation)
{
    g_autoptr(GPtrArray) findings = findings_of(evaluation);
    const bool for_owner = is_of_real_hardware(evaluation->log);

    print_markup("<details><summary>%s (%u)</summary>\n",
                 for_owner ? "Where this PC differs from the documents" : "Findings",
                 findings->len);
    print_markup("<p>%s</p><ol>\n", for_owner && findings->len ? OWNERS_INVITATION : "");
    for (guint at = 0; at < findings->len; at++) {
        const struct finding *const finding = findings->pdata[at];
        const struct violation *const example = finding_example(finding);
        g_autofree char *seen = violation_seen(example);
        g_autofree char *command = finding_reproduction(evaluation, finding);
        g_autofree char *followers = describe_followers(finding, for_owner);
        print_markup("<li><b>%s: %s</b> ", layer_name(finding_layer(finding)),
                     finding_heading(finding));
        if (finding->rule->source)
            print_markup("Documented: %s (%s) ", finding->rule->says, finding->rule->source);
        print_markup("%u case%s, %zu known. <code>%s</code>: seen <code>%s</code>, expected "
                     "<code>%s</code>. %s",
                     finding->violations->len, text_plural(finding->violations->len),
                     finding->known, finding_case(finding, 0), seen, example->expected->str,
                     followers);
        if (*command)
            print_markup("<br><code>%s</code>", command);
        g_autofree char *source = for_owner ? g_strdup("") : repro_command(finding);
        if (*source)
            print_markup("<br><code>%s</code> prints the same question as a short NASM program.",
                         source);
        puts("</li>");
    }
    puts("</ol></details>");
}

static void print_notices(const struct comparison *comparison)
{
    g_autoptr(GArray) notices = notices_of_comparison(comparison);
    for (guint at = 0; at < notices->len; at++)
        print_markup("<p class=\"problem\">%s. %s</p>\n", notice_title(notice_at(notices, at)),
                     notice_at(notices, at)->text);
}

static void print_page(const struct comparison *comparison,
                       const struct evaluation *const *evaluations)
{
    const char *const frame = asset_find("page.html")->start;
    const char *const middle = strstr(frame, PLACEHOLDER);
    const size_t count = comparison->logs->len;
    g_autoptr(GHashTable) numbers = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    g_autoptr(GPtrArray) explanations = g_ptr_array_new_with_free_func(g_free);
    struct page page = {comparison, evaluations, numbers, explanations};

    fwrite(frame, 1, (size_t)(middle - frame), stdout);
    print_notices(comparison);
    if (count == 1)
        puts("<ul id=\"summary\">");
    else
        print_markup("<details><summary>Machines (%zu)</summary><ul>\n", count);
    for (size_t at = 0; at < count; at++)
        print_machine(evaluations[at]);
    puts(count == 1 ? "</ul>" : "</ul></details>");
    if (count == 1)
        print_finding_list(evaluations[0]);
    struct times *const times =
        count == 1 ? times_of_evaluation(evaluations[0]) : times_of_comparison(comparison);
    times_print_html(times);
    times_free(times);
    fputs("<div id=\"matrix\"><table><thead><tr><th>case</th>", stdout);
    for (size_t at = 0; at < count; at++)
        print_markup("<th scope=\"col\">%s</th>", evaluations[at]->log->name);
    puts("</tr></thead><tbody>");
    for (guint at = 0; at < comparison->rows->len; at++)
        print_row(&page, comparison->rows->pdata[at]);
    puts("</tbody></table></div>");
    for (guint at = 0; at < explanations->len; at++)
        printf("<template id=\"why%u\">%s</template>\n", at, (const char *)explanations->pdata[at]);
    fputs(middle + strlen(PLACEHOLDER), stdout);
}

static void check_as_html(const struct evaluation *evaluation, bool all)
{
    g_autoptr(GPtrArray) logs = g_ptr_array_new();
    (void)all;
    g_ptr_array_add(logs, (gpointer)evaluation->log);
    struct comparison *const comparison = comparison_new(logs, NULL);
    comparison_select(comparison, evaluation->selection);
    g_ptr_array_set_size(comparison->warnings, 0); /* the log has them already */
    print_page(comparison, &evaluation);
    comparison_free(comparison);
}

static void diff_as_html(const struct comparison *comparison, bool all)
{
    g_autoptr(GPtrArray) evaluations =
        g_ptr_array_new_with_free_func((GDestroyNotify)evaluation_free);
    (void)all;
    if (comparison->logs->len > ATLAS_ABOVE) {
        atlas_as_html(comparison);
        return;
    }
    for (size_t at = 0; at < comparison->logs->len; at++)
        g_ptr_array_add(evaluations,
                        evaluation_new(rules_built_in(), comparison_log(comparison, at)));
    print_page(comparison, (const struct evaluation *const *)evaluations->pdata);
}

const struct report_format format_html = {"html", check_as_html, diff_as_html};
