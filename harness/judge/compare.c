#include "judge/compare.h"

#include <string.h>

#include "base/error.h"
#include "base/files.h"
#include "judge/edition.h"

enum { CELLS_MAX = 100 * 1000 * 1000, GROUPS_MATCHED_MAX = 64 };

/* A probe adds these only when something went wrong, so lacking one is an answer too. */
static bool is_warning(const char *key)
{
    return strcmp(key, KEY_STRAY) == 0 || rules_key_is_warning(rules_built_in(), key);
}

static bool key_differs(const char *key, const struct entry *a, const struct entry *b)
{
    const char *const first = entry_value(a, key);
    const char *const second = entry_value(b, key);
    if (first && second)
        return first != second; /* equal values are one string */
    return (first || second) && is_warning(key);
}

static bool any_key_differs(const struct entry *entry, const struct entry *other)
{
    for (size_t at = 0; at < entry->count; at++)
        if (key_differs(entry->keys[at], entry, other))
            return true;
    return false;
}

bool entries_agree(const struct entry *a, const struct entry *b)
{
    if (!a || !b || a->kind != b->kind)
        return a == b;
    if (a->kind == KIND_SKIP)
        return true;
    if (a->shape == b->shape)
        return a->values == b->values;
    return !any_key_differs(a, b) && !any_key_differs(b, a);
}

/* An old build's answer may agree with two newer ones that differ, so a group takes an entry only
 * if all of its members do. `seen` has a cell for each distinct entry so far. */
static uint32_t group_for(const struct row *row, const GArray *seen, const struct entry *entry)
{
    uint64_t refused = 0;
    if (row->groups->len >= GROUPS_MATCHED_MAX)
        return row->groups->len;
    for (guint at = 0; at < seen->len; at++)
        if (!entries_agree(g_array_index(seen, struct cell, at).entry, entry))
            refused |= UINT64_C(1) << g_array_index(seen, struct cell, at).group;
    uint32_t group = 0;
    while (refused >> group & 1)
        group++;
    return group;
}

static void group_cells(struct row *row, size_t count)
{
    g_autoptr(GArray) seen = g_array_new(FALSE, FALSE, sizeof(struct cell));
    g_autoptr(GHashTable) first_cells = g_hash_table_new(NULL, NULL);

    for (size_t at = 0; at < count; at++) {
        struct cell *const cell = &row->cells[at];
        const struct cell *const twin = at && cell[-1].entry == cell->entry
                                            ? cell - 1
                                            : g_hash_table_lookup(first_cells, cell->entry);
        cell->group = twin ? twin->group : group_for(row, seen, cell->entry);
        if (!twin) {
            g_hash_table_insert(first_cells, (gpointer)cell->entry, cell);
            g_array_append_vals(seen, cell, 1);
        }
        if (cell->group == row->groups->len)
            g_array_append_vals(row->groups, &(struct group){cell->entry, 0, at}, 1);
        g_array_index(row->groups, struct group, cell->group).size++;
    }
}

static void classify(struct comparison *comparison, struct row *row)
{
    size_t kinds[KIND_OTHER] = {0};
    size_t present = 0;
    size_t groups = 0;

    for (size_t at = 0; at < row->groups->len; at++) {
        if (row_group(row, at)->entry) {
            kinds[row_group(row, at)->entry->kind]++;
            present += row_group(row, at)->size;
            groups++;
        }
    }
    if (kinds[KIND_CASE] > 1)
        row->agreement = AGREEMENT_DIFFERS;
    else if (groups > 1)
        row->agreement = kinds[KIND_LOST] ? AGREEMENT_LOST : AGREEMENT_SKIPPED;
    else
        row->agreement = present < comparison->logs->len ? AGREEMENT_NOT_RUN : AGREEMENT_SAME;
    comparison->counts[row->agreement]++;
    comparison->shared += present > 1;
}

static void free_row(gpointer pointer)
{
    struct row *const row = pointer;
    g_array_unref(row->groups);
    g_free(row);
}

/* Adds a row, as yet without cells, for each case that no earlier log has. */
static void add_rows(struct comparison *comparison, struct row **by_id, const struct log *log)
{
    for (size_t at = 0; at < log->trusted; at++) {
        const struct entry *const entry = log_entry(log, at);
        struct row **const row = &by_id[entry->id_index];
        if (*row || !entry_is_result(entry))
            continue;
        *row = g_new(struct row, 1);
        **row = (struct row){entry->id, AGREEMENT_SAME, NULL,
                             g_array_new(FALSE, FALSE, sizeof(struct group))};
        g_ptr_array_add(comparison->rows, *row);
    }
}

static bool add_cells(struct comparison *comparison, GError **error)
{
    const size_t columns = comparison->logs->len;
    const size_t count = comparison->rows->len * columns;

    if (count > CELLS_MAX)
        return fail(error, "cases times logs come to more than %d, the limit", CELLS_MAX);
    comparison->cells = g_try_new0(struct cell, count + 1);
    if (!comparison->cells)
        return fail(error,
                    "%u cases times %zu logs need %zu MiB, and there is not that much memory",
                    comparison->rows->len, columns, count * sizeof(struct cell) / MEBIBYTE);
    for (guint at = 0; at < comparison->rows->len; at++)
        ((struct row *)comparison->rows->pdata[at])->cells = comparison->cells + at * columns;
    return true;
}

/* What the newest edition among the logs has corrected is left out of the older ones. */
static void fill_column(struct comparison *comparison, struct row **by_id, size_t column,
                        unsigned newest)
{
    const struct log *const log = comparison_log(comparison, column);
    const unsigned edition = edition_of_log(log);

    for (size_t at = 0; at < log->trusted; at++) {
        const struct entry *const entry = log_entry(log, at);
        if (entry_is_result(entry))
            by_id[entry->id_index]->cells[column].entry =
                edition_sound_part(entry, edition, newest);
    }
}

static gint by_agreement(gconstpointer a, gconstpointer b)
{
    return (int)(*(const struct row *const *)a)->agreement -
           (int)(*(const struct row *const *)b)->agreement;
}

struct comparison *comparison_new(const GPtrArray *logs, GError **error)
{
    struct comparison *const comparison = g_new0(struct comparison, 1);
    struct row **const by_id = g_new0(struct row *, entry_id_count());
    unsigned newest = 0;

    comparison->logs = logs;
    comparison->rows = g_ptr_array_new_with_free_func(free_row);
    comparison->problems = g_ptr_array_new_with_free_func(g_free);
    comparison->warnings = g_ptr_array_new_with_free_func(g_free);
    for (size_t column = 0; column < logs->len; column++) {
        add_rows(comparison, by_id, comparison_log(comparison, column));
        newest = MAX(newest, edition_of_log(comparison_log(comparison, column)));
    }
    const bool fits = add_cells(comparison, error);
    for (size_t column = 0; fits && column < logs->len; column++)
        fill_column(comparison, by_id, column, newest);
    g_free(by_id);
    if (!fits) {
        comparison_free(comparison);
        return NULL;
    }
    for (guint at = 0; at < comparison->rows->len; at++) {
        group_cells(comparison->rows->pdata[at], logs->len);
        classify(comparison, comparison->rows->pdata[at]);
    }
    g_ptr_array_sort(comparison->rows, by_agreement); /* which is stable */
    return comparison;
}

void comparison_select(struct comparison *comparison, const struct selection *selection)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new();

    memset(comparison->counts, 0, sizeof comparison->counts);
    comparison->shared = 0;
    for (guint at = comparison->rows->len; at-- > 0;) {
        struct row *const row = comparison->rows->pdata[at];
        if (selection_has(selection, row->id)) {
            classify(comparison, row);
            g_ptr_array_add(ids, (gpointer)row->id);
        } else {
            g_ptr_array_remove_index(comparison->rows, at);
        }
    }
    selection_warn_of_idle(selection, ids, comparison->warnings);
}

void comparison_free(struct comparison *comparison)
{
    g_ptr_array_unref(comparison->rows);
    g_ptr_array_unref(comparison->problems);
    g_ptr_array_unref(comparison->warnings);
    g_free(comparison->cells);
    g_free(comparison);
}

size_t comparison_differences(const struct comparison *comparison)
{
    return comparison->counts[AGREEMENT_DIFFERS] + comparison->counts[AGREEMENT_LOST] +
           comparison->counts[AGREEMENT_SKIPPED];
}

static gint larger_first(gconstpointer a, gconstpointer b)
{
    return (int)(*(const GPtrArray *const *)b)->len - (int)(*(const GPtrArray *const *)a)->len;
}

GPtrArray *comparison_alike(const struct comparison *comparison)
{
    static const guint64 multiplier = 0x9E3779B97F4A7C15U;
    const size_t count = comparison->logs->len;
    GPtrArray *const clusters = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    guint64 *const digests = g_new0(guint64, count);
    GHashTable *const by_digest = g_hash_table_new(g_int64_hash, g_int64_equal);

    for (size_t at = 0; at < comparison_differences(comparison); at++) {
        const struct row *const row = comparison->rows->pdata[at];
        for (size_t column = 0; column < count; column++)
            digests[column] =
                ((digests[column] ^ digests[column] >> 32) + row->cells[column].group + 1) *
                multiplier;
    }
    for (size_t column = 0; column < count; column++) {
        GPtrArray *cluster = g_hash_table_lookup(by_digest, &digests[column]);
        if (!cluster) {
            cluster = g_ptr_array_new();
            g_hash_table_insert(by_digest, &digests[column], cluster);
            g_ptr_array_add(clusters, cluster);
        }
        g_ptr_array_add(cluster, comparison->logs->pdata[column]);
    }
    g_hash_table_unref(by_digest);
    g_free(digests);
    g_ptr_array_sort(clusters, larger_first);
    return clusters;
}

const char *agreement_name(enum agreement agreement)
{
    static const char *const names[] = {"differs", "lost", "skipped", "not_run", "same"};
    return names[agreement];
}

const struct log *row_odd_one_out(const struct comparison *comparison, const struct row *row)
{
    const struct group *pair[2];
    size_t found = 0;

    for (size_t at = 0; at < row->groups->len; at++) {
        const struct group *const group = row_group(row, at);
        if (!group->entry || group->entry->kind == KIND_SKIP)
            continue;
        if (found == 2)
            return NULL;
        pair[found++] = group;
    }
    if (found < 2)
        return NULL;
    if (pair[0]->size == 1 && pair[1]->size > 1)
        return comparison_log(comparison, pair[0]->first);
    if (pair[1]->size == 1 && pair[0]->size > 1)
        return comparison_log(comparison, pair[1]->first);
    return NULL;
}

char *cell_text(const struct entry *entry)
{
    if (!entry)
        return g_strdup("not run");
    if (entry->kind == KIND_CASE)
        return g_strdup(entry->values);
    return g_strdup_printf("%s (%s)", entry->kind == KIND_SKIP ? "skipped" : "lost", entry->values);
}

char *cell_difference_text(const struct row *row, const struct entry *entry)
{
    if (!entry || entry->kind != KIND_CASE)
        return cell_text(entry);
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t at = 0; at < entry->count; at++) {
        bool differs = false;
        for (size_t which = 0; which < row->groups->len && !differs; which++) {
            const struct entry *const other = row_group(row, which)->entry;
            differs =
                other && other->kind == KIND_CASE && key_differs(entry->keys[at], entry, other);
        }
        if (differs)
            g_string_append_printf(text, " %s=%s", entry->keys[at], entry->key_values[at]);
    }
    return g_strdup(text->len ? text->str + 1 : entry->values);
}
