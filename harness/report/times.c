#include "report/times.h"

#include <inttypes.h>
#include <string.h>

static const double NS_PER_SECOND = 1e9;

static struct times_row *row_at(const struct times *times, size_t at)
{
    return &g_array_index(times->rows, struct times_row, at);
}

/* `places` has, for each id's index, 1 + the number of its row, or 0. */
static void add_row(struct times *times, size_t *places, const char *id, const char *what)
{
    const struct times_row row = {id, what, NULL, NULL};
    uint32_t index;

    if (!entry_find_id(id, &index) || places[index])
        return;
    g_array_append_val(times->rows, row);
    places[index] = times->rows->len;
    row_at(times, times->rows->len - 1)->cells = g_new0(struct timing, times->log_count);
}

static void fill_column(struct times *times, size_t *places, GHashTable *wanted, size_t column)
{
    const struct log *const log = times->logs[column];
    const struct entry *before = NULL;

    for (size_t at = 0; at < log->trusted; before = log_entry(log, at++)) {
        const struct entry *const entry = log_entry(log, at);
        struct measure measure;
        const bool is_measure = measure_read(entry, &measure);

        if (is_measure && g_hash_table_contains(wanted, entry->id))
            add_row(times, places, entry->id, "");
        if (!places[entry->id_index])
            continue;
        struct times_row *const row = row_at(times, places[entry->id_index] - 1);
        if (entry_is_result(entry))
            row->cells[column].result = entry;
        if (!is_measure || (row->unit && strcmp(row->unit, measure.unit) != 0))
            continue;
        row->unit = measure.unit;
        row->cells[column].measure = measure;
        if (before && before->id == entry->id && entry_is_result(before))
            row->cells[column].result = before; /* which came before there was a row */
    }
}

static bool is_answered(const struct times *times, const struct times_row *row)
{
    for (size_t at = 0; at < times->log_count; at++)
        if (row->cells[at].result && row->cells[at].result->kind == KIND_CASE)
            return true;
    return row->unit != NULL;
}

static struct times *times_new(const struct log *const *logs, size_t count, GHashTable *wanted)
{
    const GPtrArray *const intervals = rules_built_in()->intervals;
    size_t *const places = g_new0(size_t, entry_id_count());
    struct times *const times = g_new(struct times, 1);

    *times =
        (struct times){logs, count, g_array_new(FALSE, FALSE, sizeof(struct times_row)), 0, NULL};
    for (guint at = 0; at < intervals->len; at++) {
        const struct phrase *const interval = intervals->pdata[at];
        if (g_hash_table_contains(wanted, interval->key))
            add_row(times, places, interval->key, interval->says);
    }
    for (size_t column = 0; column < count; column++)
        fill_column(times, places, wanted, column);
    g_free(places);
    for (guint at = times->rows->len; at-- > 0;) {
        if (is_answered(times, row_at(times, at)))
            continue;
        g_free(row_at(times, at)->cells);
        g_array_remove_index(times->rows, at);
    }
    return times;
}

static void find_speed(struct times *times, const struct evaluation *evaluation)
{
    for (guint at = 0; at < times->rows->len; at++) {
        const struct result *const result = evaluation_find(evaluation, row_at(times, at)->id);
        const struct measure *const measure = &row_at(times, at)->cells[0].measure;

        if (!result || !result->rule || !result->rule->cycles || measure->median == 0 ||
            strcmp(measure->unit, UNIT_NS) != 0)
            continue;
        times->hertz = (double)result->rule->cycles * NS_PER_SECOND / (double)measure->median;
        times->speed_rule = result->rule;
    }
}

struct times *times_of_evaluation(const struct evaluation *evaluation)
{
    g_autoptr(GHashTable) wanted = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint at = 0; at < evaluation->results->len; at++)
        g_hash_table_add(
            wanted, (gpointer)((const struct result *)evaluation->results->pdata[at])->entry->id);
    struct times *const times = times_new(&evaluation->log, 1, wanted);
    find_speed(times, evaluation);
    return times;
}

struct times *times_of_comparison(const struct comparison *comparison)
{
    g_autoptr(GHashTable) wanted = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint at = 0; at < comparison->rows->len; at++)
        g_hash_table_add(wanted, (gpointer)((const struct row *)comparison->rows->pdata[at])->id);
    return times_new((const struct log *const *)comparison->logs->pdata, comparison->logs->len,
                     wanted);
}

void times_free(struct times *times)
{
    for (guint at = 0; at < times->rows->len; at++)
        g_free(row_at(times, at)->cells);
    g_array_unref(times->rows);
    g_free(times);
}

/* With three significant digits. */
static char *rounded(double value, const char *prefix, const char *unit)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    const char *format = "%.0f";

    if (value < 99.95)
        format = value < 9.995 ? "%.2f" : "%.1f";
    return g_strconcat(g_ascii_formatd(digits, sizeof digits, format, value), " ", prefix, unit,
                       NULL);
}

char *quantity_text(uint64_t value, const char *unit, const char *micro)
{
    const char *const prefixes[] = {micro, "m", ""};
    double scaled = (double)value / 1000;
    size_t prefix = 0;

    if (strcmp(unit, UNIT_INSTRUCTIONS) == 0)
        return g_strdup_printf("%" PRIu64 " insn%s", value, value == 1 ? "" : "s");
    if (strcmp(unit, UNIT_NS) != 0 || value < 1000)
        return g_strdup_printf("%" PRIu64 " %s", value, unit);
    for (; scaled >= 999.5 && prefix + 1 < G_N_ELEMENTS(prefixes); prefix++)
        scaled /= 1000;
    return rounded(scaled, prefixes[prefix], "s");
}

char *timing_text(const struct timing *timing, const char *micro)
{
    const struct measure *const measure = &timing->measure;

    if (measure->n && measure->median == 0 && strcmp(measure->unit, UNIT_NS) == 0) {
        g_autofree char *step = quantity_text(measure->step, measure->unit, micro);
        return g_strconcat("<", step, NULL);
    }
    if (measure->n)
        return quantity_text(measure->median, measure->unit, micro);
    if (timing->result && timing->result->kind == KIND_LOST)
        return g_strdup("lost");
    return g_strdup(g_strcmp0(entry_value(timing->result, "result"), "never") == 0 ? "never" : "-");
}

char *timing_remarks(const struct timing *timing)
{
    const struct entry *const entry = timing->result;
    GString *const text = g_string_new(NULL);

    for (size_t at = 0; entry && entry->kind == KIND_CASE && at < entry->count; at++) {
        g_autofree char *word = g_strconcat(entry->keys[at], "=", entry->key_values[at], NULL);
        const char *const says = phrase_for(rules_built_in()->remarks, word);
        if (strcmp(entry->keys[at], "result") != 0)
            g_string_append_printf(text, "%s%s", text->len ? "; " : "", says ? says : word);
    }
    return g_string_free(text, FALSE);
}

const char *times_clock(const struct times *times)
{
    size_t emulated = 0;
    size_t real = 0;

    for (size_t at = 0; at < times->log_count; at++) {
        const char *const stated = log_fact(times->logs[at], "run", "emulated");
        emulated += g_strcmp0(stated, "yes") == 0;
        real += g_strcmp0(stated, "no") == 0;
    }
    if (real == times->log_count)
        return real == 1 ? "They are by the machine's own timer."
                         : "They are by each machine's own timer.";
    if (emulated == 1 && times->log_count == 1)
        return "This is the emulator's clock, and not real time.";
    return "For an emulated machine this is the emulator's clock, and not real time.";
}

char *times_speed(const struct times *times)
{
    if (!times->speed_rule)
        return NULL;
    g_autofree char *speed = rounded(times->hertz / 1e6, "M", "Hz");
    return g_strdup_printf("The CPU runs at about %s. %s", speed, times->speed_rule->says);
}
