#include "log/log.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "log/fatal.h"
#include "log/measure.h"
#include "log/record.h"

enum {
    /* A run that resumes from its disk sends again what the disk had not yet been given. */
    RESENT_MAX = 512,
    PROBLEMS_MAX = 10,
};

/* Where a record stood. */
struct place {
    uint32_t number;
    const char *start;
    const char *damage_before;
};

struct reader {
    const char *source;
    const char *text;
    GPtrArray *logs;
    struct log *log;
    GArray *places;
    const char *counted; /* lines are counted only for messages, and only once */
    size_t line;
};

void log_free(struct log *log)
{
    if (!log)
        return;
    g_free(log->source);
    g_free(log->name);
    g_ptr_array_unref(log->entries);
    if (log->numbers)
        g_array_unref(log->numbers);
    g_ptr_array_unref(log->problems);
    g_ptr_array_unref(log->warnings);
    g_free(log);
}

static size_t line_of(struct reader *reader, const char *place)
{
    if (place < reader->counted) {
        reader->counted = reader->text;
        reader->line = 1;
    }
    for (; reader->counted < place; reader->counted++)
        reader->line += reader->counted[0] == '\n' ||
                        (reader->counted[0] == '\r' && reader->counted[1] != '\n' &&
                         reader->counted[1] != '\r');
    return reader->line;
}

static struct place *place_at(const struct reader *reader, guint at)
{
    return &g_array_index(reader->places, struct place, at);
}

/* The gap runs from record `first` to the one at that place. */
static char *describe_gap(struct reader *reader, uint32_t first, guint at)
{
    const struct place *const next = place_at(reader, at);
    const bool in_cases = at && log_entry(reader->log, at - 1)->kind > KIND_FACT;
    const char *const before = in_cases ? log_entry(reader->log, at - 1)->id : "";
    const char *const after = log_entry(reader->log, at)->id;
    g_autofree char *which = first + 1 == next->number
                                 ? g_strdup_printf("record %u is", first)
                                 : g_strdup_printf("records %u to %u are", first, next->number - 1);
    g_autofree char *where =
        *before && *after ? g_strdup_printf(", between %s and %s", before, after) : g_strdup("");

    if (next->damage_before)
        return g_strdup_printf("line %zu: %s damaged%s", line_of(reader, next->damage_before),
                               which, where);
    return g_strdup_printf("before line %zu: %s missing or damaged%s", line_of(reader, next->start),
                           which, where);
}

/* Whether only quote marks stand before it on its line. A prompt such as A> is none. */
static bool is_quoted(const struct reader *reader, const char *start)
{
    bool marked = false;
    for (; start > reader->text && (start[-1] == '>' || start[-1] == ' '); start--)
        marked |= start[-1] == '>';
    return marked && (start == reader->text || start[-1] == '\n');
}

/* What the guest says of itself in this record, or NULL. */
static char *warning_in(const struct entry *entry)
{
    struct measure measure;

    if (entry->kind == KIND_MEASURE && !measure_read(entry, &measure))
        return g_strdup_printf("the measurement of '%s' is left out, as its numbers are missing or "
                               "out of order",
                               entry->id);
    if (entry->kind == KIND_END && entry_value(entry, "disk"))
        return g_strdup("the disk has bad sectors in PCQUIRKS.LOG, so use another one next time");
    if (entry->kind != KIND_FACT || strcmp(entry->id, "setting") != 0)
        return NULL;
    const char *const line = entry_value(entry, "bad_line");
    const char *const value = entry_value(entry, line ? "text" : "idle_glob");
    g_autofree char *text = text_of_value(value ? value : "");
    if (line)
        return g_strdup_printf("line %s of PCQUIRKS.CFG was not understood: %s", line, text);
    return value ? g_strdup_printf("in PCQUIRKS.CFG, '%s' matches no case", text) : NULL;
}

/* The records since the guest last found itself intact may be wrong in any way. */
static void distrust_after(struct reader *reader, uint32_t intact)
{
    struct log *const log = reader->log;
    const char *first = NULL;
    const char *last = NULL;

    while (log->trusted > 0 && place_at(reader, (guint)log->trusted - 1)->number > intact) {
        const struct entry *const entry = log_entry(log, --log->trusted);
        if (entry->kind == KIND_CASE || entry->kind == KIND_LOST || entry->kind == KIND_TRY) {
            first = entry->id;
            last = last ? last : first;
        }
    }
    g_autofree char *cases = !first          ? g_strdup("")
                             : first == last ? g_strdup_printf(" (%s)", first)
                                             : g_strdup_printf(" (from %s to %s)", first, last);
    g_ptr_array_add(log->problems,
                    g_strdup_printf("that happened at some time after record %u, so the answers "
                                    "since then are not judged%s",
                                    intact, cases));
}

/* `last` is the run's last record, and is no `end`. */
static void describe_stop(struct reader *reader, const struct entry *last)
{
    const struct place *const place = place_at(reader, reader->places->len - 1);
    const size_t line = line_of(reader, place->start);
    uint32_t intact;

    if (last->kind == KIND_FATAL) {
        g_autofree char *words = fatal_in_words(last);
        g_ptr_array_add(reader->log->problems,
                        g_strdup_printf("line %zu: the run could not go on: %s", line, words));
        if (fatal_last_intact(last, &intact))
            distrust_after(reader, intact);
    } else if (last->kind == KIND_TRY || g_str_has_prefix(last->body, "step ")) {
        g_ptr_array_add(reader->log->problems,
                        g_strdup_printf("line %zu: the run is cut short after record %u (%s)", line,
                                        place->number, last->body));
    } else {
        g_ptr_array_add(reader->log->problems,
                        g_strdup_printf("line %zu: the run is cut short after record %u. No case "
                                        "had been announced, so the log does not show the cause",
                                        line, place->number));
    }
}

static void finish_run(struct reader *reader)
{
    struct log *const log = reader->log;
    uint32_t expected = 1;
    size_t gaps = 0;

    if (!log)
        return;
    for (guint at = 0; at < reader->places->len; at++) {
        const struct place *const place = place_at(reader, at);
        if (place->number != expected && log_entry(log, at)->kind != KIND_FATAL &&
            gaps++ < PROBLEMS_MAX)
            g_ptr_array_add(log->problems, describe_gap(reader, expected, at));
        expected = place->number + 1;
        char *const warning = warning_in(log_entry(log, at));
        if (warning)
            g_ptr_array_add(log->warnings, warning);
    }
    if (gaps > 0 || expected != reader->places->len + 1) {
        log->numbers = g_array_new(FALSE, FALSE, sizeof(uint32_t));
        for (guint at = 0; at < reader->places->len; at++)
            g_array_append_val(log->numbers, place_at(reader, at)->number);
    }
    if (gaps > PROBLEMS_MAX)
        g_ptr_array_add(log->problems, g_strdup_printf("%zu more gaps", gaps - PROBLEMS_MAX));
    if (place_at(reader, 0)->number == 1 && !log_begin(log) &&
        log_entry(log, 0)->kind != KIND_FATAL)
        g_ptr_array_add(log->problems, g_strdup("record 1 is not `begin`"));

    const struct entry *const last = log_entry(log, log->entries->len - 1);
    log->trusted = log->entries->len;
    if (last->kind != KIND_END)
        describe_stop(reader, last);
    /* A reply may quote a few lines of the log that it has whole. */
    if (log->problems->len && reader->logs->len > 1 &&
        is_quoted(reader, place_at(reader, 0)->start))
        g_ptr_array_remove_index(reader->logs, reader->logs->len - 1);
    g_array_set_size(reader->places, 0);
    reader->log = NULL;
}

static void start_run(struct reader *reader)
{
    finish_run(reader);
    reader->log = g_new0(struct log, 1);
    reader->log->source = g_strdup(reader->source);
    reader->log->entries = g_ptr_array_new();
    reader->log->problems = g_ptr_array_new_with_free_func(g_free);
    reader->log->warnings = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(reader->logs, reader->log);
}

/* The first place whose number is not below that one. */
static guint find_place(const struct reader *reader, uint32_t number)
{
    guint low = 0;
    for (guint high = reader->places->len; low < high;) {
        const guint middle = (low + high) / 2;
        if (place_at(reader, middle)->number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A disk does not keep the `fatal` record, so after a reboot its run goes on in that one's place.
 */
static void overtake_fatal(struct reader *reader)
{
    GPtrArray *const entries = reader->log->entries;
    g_autofree char *words = fatal_in_words(entries->pdata[entries->len - 1]);

    g_ptr_array_add(reader->log->warnings,
                    g_strdup_printf("the run stopped at record %u, and went on after a reboot: %s",
                                    place_at(reader, entries->len - 1)->number, words));
    g_array_set_size(reader->places, entries->len - 1);
    g_ptr_array_set_size(entries, (gint)entries->len - 1);
}

/* False if the record belongs to another run. */
static bool join_run(struct reader *reader, const struct place *place, const struct entry *entry)
{
    GPtrArray *const entries = reader->log->entries;

    if (entries->len && log_entry(reader->log, entries->len - 1)->kind == KIND_FATAL) {
        if (entries->len == 1 || place->number == 1 || entry->kind == KIND_FATAL)
            return false;
        overtake_fatal(reader);
    }
    const guint count = entries->len;
    guint at = count;

    /* A `fatal` that comes just as a record has left does not know of that record. */
    if (count && entry->kind == KIND_FATAL && place->number > 1) {
        if (log_entry(reader->log, count - 1)->kind == KIND_END)
            return true;
    } else if (count && place->number <= place_at(reader, count - 1)->number) {
        if (entry->kind == KIND_BEGIN && count > 1)
            return false;
        at = find_place(reader, place->number);
        if (place_at(reader, at)->number == place->number)
            return entries->pdata[at] == entry;
        if (count - at > RESENT_MAX)
            return false;
    } else if (count && log_entry(reader->log, count - 1)->kind == KIND_END) {
        return false;
    }
    g_array_insert_vals(reader->places, at, place, 1);
    g_ptr_array_insert(entries, (gint)at, (gpointer)entry);
    return true;
}

static bool read_records(struct reader *reader, struct scanner *scanner, GError **error)
{
    struct record record;
    while (scanner_next(scanner, &record)) {
        const struct entry *const entry = entry_of(record.body, record.body_size);
        const struct place place = {record.number, record.start, scanner->damage};
        const char *const format = entry->kind == KIND_BEGIN ? entry_value(entry, "format") : NULL;

        scanner->damage = NULL;
        if (format && strcmp(format, "1") != 0)
            return fail(error, "%s is in log format %s, and this pcquirks reads format 1",
                        reader->source, format);
        if (!reader->log || !join_run(reader, &place, entry)) {
            start_run(reader);
            join_run(reader, &place, entry);
        }
        if (reader->logs->len > LOG_RUNS_MAX)
            return fail(error, "%s holds more than %d runs, the limit", reader->source,
                        LOG_RUNS_MAX);
        if (entry->id_index >= LOG_IDS_MAX)
            return fail(error, "%s brings the count of different ids past %d, the limit",
                        reader->source, LOG_IDS_MAX);
    }
    finish_run(reader);
    return true;
}

GPtrArray *log_parse(const char *source, GString *text, GError **error)
{
    g_autoptr(GPtrArray) logs = g_ptr_array_new_with_free_func((GDestroyNotify)log_free);
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(struct place));
    const bool empty = text->len == 0;

    text_drop_zero_bytes(text);
    struct reader reader = {source, text->str, logs, NULL, places, text->str, 1};
    struct scanner scanner = scanner_over(text->str, text->len);
    if (!read_records(&reader, &scanner, error))
        return NULL;
    if (logs->len > 0)
        return g_steal_pointer(&logs);
    if (scanner.damage)
        fail(error, "%s: line %zu: a damaged record, and no sound one", source,
             line_of(&reader, scanner.damage));
    else if (empty)
        fail(error, "%s is empty", source);
    else
        fail(error, "%s holds no record: %s", source, log_diagnose_noise(text->str, text->len));
    return NULL;
}

bool log_is_noise(const char *bytes, size_t size)
{
    size_t text = 0;
    for (size_t at = 0; at < size; at++)
        text += g_ascii_isprint(bytes[at]) || g_ascii_isspace(bytes[at]);
    return text * 10 <= size * 8;
}

const char *log_diagnose_noise(const char *bytes, size_t size)
{
    return log_is_noise(bytes, size)
               ? "this looks like a wrong baud rate (a disk sends 9600 8N1 unless set otherwise)"
               : "either it is no pcquirks log, or it was captured at a wrong baud rate";
}

const struct entry *log_begin(const struct log *log)
{
    return log_entry(log, 0)->kind == KIND_BEGIN ? log_entry(log, 0) : NULL;
}

const struct entry *log_result(const struct log *log, const char *id)
{
    uint32_t index;
    if (!entry_find_id(id, &index))
        return NULL;
    for (size_t at = log->trusted; at-- > 0;)
        if (log_entry(log, at)->id_index == index && entry_is_result(log_entry(log, at)))
            return log_entry(log, at);
    return NULL;
}

const char *log_fact(const struct log *log, const char *topic, const char *key)
{
    for (size_t at = 0; at < log->entries->len; at++)
        if (log_entry(log, at)->kind == KIND_FACT && strcmp(log_entry(log, at)->id, topic) == 0)
            return entry_value(log_entry(log, at), key);
    return NULL;
}

GString *log_text(const struct log *log)
{
    GString *const text = g_string_new(NULL);
    for (uint32_t at = 0; at < log->entries->len; at++)
        record_append(text, log->numbers ? g_array_index(log->numbers, uint32_t, at) : at + 1,
                      log_entry(log, at)->body);
    return text;
}

size_t log_count(const struct log *log, enum kind kind)
{
    size_t count = 0;
    for (size_t at = 0; at < log->entries->len; at++)
        count += log_entry(log, at)->kind == kind;
    return count;
}

bool log_report_problems(const struct log *log)
{
    for (guint at = 0; at < log->warnings->len; at++)
        complain("%s: %s", log->source, (const char *)log->warnings->pdata[at]);
    for (guint at = 0; at < log->problems->len; at++)
        complain("%s: %s", log->source, (const char *)log->problems->pdata[at]);
    return log->problems->len == 0;
}
