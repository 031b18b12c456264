#include "log/entry.h"

#include <string.h>

#include "base/text.h"

static const char *const kind_names[] = {"begin", "fact", "case",    "skip",  "try",
                                         "lost",  "end",  "measure", "fatal", "other"};

static GHashTable *entries;
static GHashTable *id_indexes;
static GStringChunk *strings;

static guint hash_entry(gconstpointer pointer)
{
    static const uint64_t multiplier = 0x9E3779B97F4A7C15U;
    const struct entry *const entry = pointer;
    uint64_t hash = entry->body_size;
    uint64_t word = 0;
    size_t at = 0;

    for (; at + sizeof word <= entry->body_size; at += sizeof word) {
        memcpy(&word, entry->body + at, sizeof word);
        hash = (hash ^ hash >> 32 ^ word) * multiplier;
    }
    for (; at < entry->body_size; at++)
        word = word << 8 | (uint8_t)entry->body[at];
    return (guint)((hash ^ hash >> 32 ^ word) * multiplier >> 32);
}

static gboolean same_body(gconstpointer first, gconstpointer second)
{
    const struct entry *const a = first;
    const struct entry *const b = second;
    return a->body_size == b->body_size && memcmp(a->body, b->body, a->body_size) == 0;
}

static void free_entry(gpointer pointer)
{
    struct entry *const entry = pointer;
    g_free(entry->keys);
    g_free(entry->key_values);
    g_free(entry);
}

static char *keep(const char *text)
{
    return g_string_chunk_insert_const(strings, text);
}

static void take_pairs(struct entry *entry, char **words)
{
    g_autofree char *values = g_strjoinv(" ", words);
    g_autoptr(GString) shape = g_string_new(NULL);

    entry->values = keep(values);
    entry->count = g_strv_length(words);
    entry->keys = g_new(char *, entry->count);
    entry->key_values = g_new(const char *, entry->count);
    for (size_t at = 0; at < entry->count; at++) {
        char *const equals = strchr(words[at], '=');
        if (equals)
            *equals = '\0';
        entry->keys[at] = keep(words[at]);
        entry->key_values[at] = keep(equals ? equals + 1 : "");
        g_string_append_printf(shape, "%s ", words[at]);
    }
    entry->shape = keep(shape->str);
}

static struct entry *parse_entry(const char *body, size_t size)
{
    struct entry *const entry = g_new0(struct entry, 1);
    entry->body = g_string_chunk_insert_len(strings, body, (gssize)size);
    entry->body_size = size;

    g_auto(GStrv) words = text_words(entry->body);
    char **rest = words[0] ? words + 1 : words;
    while (entry->kind < KIND_OTHER && g_strcmp0(words[0], kind_names[entry->kind]) != 0)
        entry->kind++;
    char *const id = keep(*rest && !strchr(*rest, '=') ? *rest++ : "");
    entry->id = id;
    if (!entry_find_id(id, &entry->id_index)) {
        entry->id_index = entry_id_count();
        g_hash_table_insert(id_indexes, id, entry);
    }
    take_pairs(entry, rest);
    return entry;
}

const struct entry *entry_of(const char *body, size_t size)
{
    if (!entries) {
        entries = g_hash_table_new_full(hash_entry, same_body, free_entry, NULL);
        id_indexes = g_hash_table_new(g_str_hash, g_str_equal);
        strings = g_string_chunk_new(1 << 16);
    }
    const struct entry wanted = {.body = body, .body_size = size};
    struct entry *entry = g_hash_table_lookup(entries, &wanted);
    if (!entry) {
        entry = parse_entry(body, size);
        g_hash_table_add(entries, entry);
    }
    return entry;
}

const char *entry_value(const struct entry *entry, const char *key)
{
    for (size_t at = 0; entry && at < entry->count; at++)
        if (strcmp(entry->keys[at], key) == 0)
            return entry->key_values[at];
    return NULL;
}

bool entry_is_result(const struct entry *entry)
{
    return entry->kind == KIND_CASE || entry->kind == KIND_SKIP || entry->kind == KIND_LOST;
}

const char *entry_kind_name(enum kind kind)
{
    return kind_names[kind];
}

uint32_t entry_id_count(void)
{
    return id_indexes ? g_hash_table_size(id_indexes) : 0;
}

bool entry_find_id(const char *id, uint32_t *index)
{
    const struct entry *const first = id_indexes ? g_hash_table_lookup(id_indexes, id) : NULL;
    if (first)
        *index = first->id_index;
    return first != NULL;
}

void entry_forget_all(void)
{
    g_clear_pointer(&entries, g_hash_table_unref);
    g_clear_pointer(&id_indexes, g_hash_table_unref);
    g_clear_pointer(&strings, g_string_chunk_free);
}
