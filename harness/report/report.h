/* The results of `check` and `diff`, in each format, on standard output. */
#ifndef REPORT_H
#define REPORT_H

#include "judge/compare.h"
#include "judge/verdict.h"

#define OWNERS_INVITATION                                                                          \
    "A real PC that differs from the documents is news that we want to hear: the document, our "   \
    "rule or our probe may be what is wrong. Please attach the log to an issue, and tell us the "  \
    "board and the markings on the CPU and the FPU."
#define REPORT_FORMATS "text|json|tap|junit|csv|html"

struct report_format {
    const char *name;
    /* `all` asks text for the unremarkable cases too; the other formats always have them. */
    void (*check)(const struct evaluation *evaluation, bool all);
    void (*diff)(const struct comparison *comparison, bool all);
};

extern const struct report_format format_text, format_json, format_tap, format_junit, format_csv,
    format_html;

/* With more logs than this, text and HTML give an atlas: families and traits before single cases.
 */
enum { ATLAS_ABOVE = 8 };
void atlas_as_text(const struct comparison *comparison, bool all);
void atlas_as_html(const struct comparison *comparison);

/* NULL means text. */
const struct report_format *format_find(const char *name, GError **error);
const char *describe_reality(const struct log *log);
/* Whether the log says that it is from real hardware, so that a report speaks to an owner. */
bool is_of_real_hardware(const struct log *log);
/* "SiS 471", or "" if it is not known. */
char *describe_chipset(const struct log *log);
/* "1 as documented, 2 deviate, ..., 0 lost." */
char *describe_counts(const struct evaluation *evaluation);
/* "emulated, cpu 486 intel, ...", printable. */
char *describe_machine(const struct log *log);
/* "a, b and 3 more": the names of the logs in one of the row's groups. */
char *describe_group(const struct comparison *comparison, const struct row *row, size_t group);
/* " (known)", " (newly judged)" or "". */
const char *known_suffix(const struct result *result);
void print_heading(const char *text);
/* Ends a list of which only the first are shown. */
void print_left_out(size_t listed, size_t count);
void show_log(const struct log *log);

#endif
