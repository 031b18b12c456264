/* What a record says, without its number. A thousand logs mostly say the same things, so each
 * distinct text is parsed once, and equal entries are the same pointer. Not for use by threads. */
#ifndef ENTRY_H
#define ENTRY_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum kind {
    KIND_BEGIN,
    KIND_FACT,
    KIND_CASE,
    KIND_SKIP,
    KIND_TRY,
    KIND_LOST,
    KIND_END,
    KIND_MEASURE,
    KIND_FATAL,
    KIND_OTHER
};

/* Keys that log format 1 gives a meaning in any case's record. */
#define KEY_STRAY "stray" /* a trap that the case did not ask about has cut it short */
#define KEY_LOST_IN "in"  /* a case was lost while the BIOS was running */

struct entry {
    enum kind kind;
    uint32_t id_index; /* small, and the same for equal ids */
    const char *body;
    size_t body_size;
    const char *id;     /* a case's id or a fact's topic, or "" */
    const char *values; /* "key=value key=value" */
    const char *shape;  /* the keys alone; equal shapes are the same pointer */
    size_t count;
    char **keys;
    const char **key_values;
};

const struct entry *entry_of(const char *body, size_t size);
/* NULL if the entry is NULL or has no such key. */
const char *entry_value(const struct entry *entry, const char *key);
/* A case, a skip or a loss: what became of a case. */
bool entry_is_result(const struct entry *entry);
const char *entry_kind_name(enum kind kind);
uint32_t entry_id_count(void);
/* False if no entry has had that id. */
bool entry_find_id(const char *id, uint32_t *index);
/* Frees every entry. */
void entry_forget_all(void);

#endif
