#include "judge/nearest.h"

#include <string.h>

#include "judge/compare.h"

static void clear_neighbour(gpointer neighbour)
{
    g_ptr_array_unref(((struct neighbour *)neighbour)->different);
}

static gint order_of(size_t first, size_t second)
{
    return (first > second) - (first < second);
}

static gint nearer_first(gconstpointer first, gconstpointer second)
{
    const struct neighbour *const a = first;
    const struct neighbour *const b = second;

    if (a->alike != b->alike)
        return order_of(b->alike, a->alike);
    if (a->shared != b->shared)
        return order_of(a->shared, b->shared);
    return a->answered != b->answered ? order_of(a->answered, b->answered)
                                      : strcmp(a->log->source, b->log->source);
}

/* `own` has the first log's answers by id_index. */
static struct neighbour measure(const GPtrArray *own, const struct log *other)
{
    struct neighbour neighbour = {.log = other, .different = g_ptr_array_new()};

    for (size_t at = 0; at < other->trusted; at++) {
        const struct entry *const theirs = log_entry(other, at);
        const struct entry *const ours = own->pdata[theirs->id_index];
        neighbour.answered += theirs->kind == KIND_CASE;
        if (theirs->kind != KIND_CASE || !ours)
            continue;
        neighbour.shared++;
        if (entries_agree(ours, theirs)) {
            neighbour.alike++;
        } else {
            g_ptr_array_add(neighbour.different, (gpointer)ours);
            g_ptr_array_add(neighbour.different, (gpointer)theirs);
        }
    }
    return neighbour;
}

GArray *nearest_rank(const struct log *log, const GPtrArray *others)
{
    g_autoptr(GPtrArray) own = g_ptr_array_new();
    GArray *const neighbours = g_array_new(FALSE, FALSE, sizeof(struct neighbour));

    g_ptr_array_set_size(own, (gint)entry_id_count());
    g_array_set_clear_func(neighbours, clear_neighbour);
    for (size_t at = log->trusted; at-- > 0;)
        if (log_entry(log, at)->kind == KIND_CASE)
            own->pdata[log_entry(log, at)->id_index] = (gpointer)log_entry(log, at);
    for (guint at = 0; at < others->len; at++) {
        struct neighbour neighbour = measure(own, others->pdata[at]);
        if (neighbour.shared)
            g_array_append_val(neighbours, neighbour);
        else
            clear_neighbour(&neighbour);
    }
    g_array_sort(neighbours, nearer_first);
    return neighbours;
}
