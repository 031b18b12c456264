/* The runs in a capture, each with its sound records and what is wrong with it. */
#ifndef LOG_H
#define LOG_H

#include "log/entry.h"

enum { LOG_RUNS_MAX = 1000, LOG_IDS_MAX = 100000 };

struct log {
    char *source;        /* as the user named it */
    char *name;          /* short and printable, for tables */
    bool is_recorded;    /* it came with all the recorded machines, so it is not the user's */
    GPtrArray *entries;  /* const struct entry *, in order */
    size_t trusted;      /* how many of them, from the first, may be judged and compared */
    GArray *numbers;     /* uint32_t, for each entry; NULL if they count up from 1 */
    GPtrArray *problems; /* char *; empty if the run is whole */
    GPtrArray *warnings; /* char *: what a reader should know, and that changes no exit status */
};

/* Drops the text's zero bytes, which reads UTF-16 too. Fails if there is no record at all. */
GPtrArray *log_parse(const char *source, GString *text, GError **error);
void log_free(struct log *log);

static inline const struct entry *log_entry(const struct log *log, size_t at)
{
    return log->entries->pdata[at];
}

/* These give NULL for what the log does not have. */
const struct entry *log_begin(const struct log *log);
const struct entry *log_result(const struct log *log, const char *id);
const char *log_fact(const struct log *log, const char *topic, const char *key);
/* The sound records as the disk sent them, each with its own number. */
GString *log_text(const struct log *log);
size_t log_count(const struct log *log, enum kind kind);
/* Complains of each warning and problem. True if there is no problem. */
bool log_report_problems(const struct log *log);
/* What bytes with no record in them most likely are. */
const char *log_diagnose_noise(const char *bytes, size_t size);
bool log_is_noise(const char *bytes, size_t size);

#endif
