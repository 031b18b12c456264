#include "run/transcript.h"

#include <string.h>

#include "base/text.h"
#include "log/record.h"

enum { LINE_BYTES_MAX = 64 * 1024 };

static enum progress take_record(struct transcript *transcript, const struct record *record)
{
    g_autoptr(GString) line = g_string_new(NULL);

    record_append_found(line, record);
    if (record_is(record, "fatal")) { /* its number may be that of the last record */
        g_string_append(transcript->log, line->str);
        transcript->fatal = g_strndup(record->body, record->body_size);
        return RUN_ENDED;
    }
    if (record->number <= transcript->last) {
        const bool repeated =
            strstr(transcript->log->str, line->str) && !record_is(record, "begin");
        return repeated ? RUN_GOES_ON : RUN_STARTED_OVER;
    }
    if (record->number != transcript->last + 1 && !transcript->missed)
        transcript->missed = transcript->last + 1;
    transcript->last = record->number;
    g_free(transcript->last_body);
    transcript->last_body = g_strndup(record->body, record->body_size);
    g_string_append(transcript->log, line->str);
    return record_is(record, "end") ? RUN_ENDED : RUN_GOES_ON;
}

static enum progress take_above(struct transcript *transcript, const char *text, size_t size,
                                uint32_t floor)
{
    struct scanner scanner = scanner_over(text, size);
    struct record record;
    enum progress progress = RUN_GOES_ON;

    while (progress == RUN_GOES_ON && scanner_next(&scanner, &record))
        if (record.number > floor)
            progress = take_record(transcript, &record);
    return progress;
}

enum progress transcript_take(struct transcript *transcript, GString *unread)
{
    size_t size = unread->len;
    while (size > 0 && unread->str[size - 1] != '\n' && unread->str[size - 1] != '\r')
        size--;
    const enum progress progress = take_above(transcript, unread->str, size, 0);
    g_string_erase(unread, 0, (gssize)MAX(size, unread->len - MIN(unread->len, LINE_BYTES_MAX)));
    return progress;
}

enum progress transcript_catch_up(struct transcript *transcript, const GString *copy)
{
    return take_above(transcript, copy->str, copy->len, transcript->last);
}

char **transcript_fatal_steps(const struct transcript *transcript)
{
    g_autoptr(GStrvBuilder) steps = g_strv_builder_new();
    struct scanner scanner = scanner_over(transcript->log->str, transcript->log->len);
    struct record record;

    while (scanner_next(&scanner, &record)) {
        g_autofree char *body = g_strndup(record.body, record.body_size);
        g_auto(GStrv) words = text_words(body);
        if (text_glob_match("fact start step=* how=reboot", body))
            g_strv_builder_add(steps, strchr(words[2], '=') + 1);
        else if (record.number == transcript->last && text_glob_match("step ?*", body))
            g_strv_builder_add(steps, words[1]);
    }
    return g_strv_builder_end(steps);
}
