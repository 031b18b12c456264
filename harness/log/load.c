#include "log/load.h"

#include <string.h>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "disk/archive.h"
#include "disk/fat.h"
#include "log/find.h"

#define RECORDED_PREFIX "machines/"
#define RECORDED_SUFFIX ".log"

GPtrArray *logs_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)log_free);
}

static char *recorded_name(const struct asset *asset)
{
    if (!g_str_has_prefix(asset->name, RECORDED_PREFIX) ||
        !g_str_has_suffix(asset->name, RECORDED_SUFFIX))
        return NULL;
    const char *const name = asset->name + strlen(RECORDED_PREFIX);
    return g_strndup(name, strlen(name) - strlen(RECORDED_SUFFIX));
}

/* "qemu" finds "qemu-7.2" too: the last version, in the order of the names. */
static const struct asset *find_recorded(const char *wanted)
{
    const struct asset *found = NULL;
    const size_t size = strlen(wanted);
    for (const struct asset *asset = assets; asset->name; asset++) {
        g_autofree char *name = recorded_name(asset);
        if (!name || strncmp(name, wanted, size) != 0)
            continue;
        if (!name[size])
            return asset;
        if (name[size] == '-' && strspn(name + size + 1, "0123456789.") == strlen(name + size + 1))
            found = asset;
    }
    return found;
}

static bool is_file(const char *name)
{
    return strcmp(name, "-") == 0 || g_file_test(name, G_FILE_TEST_EXISTS);
}

static GString *read_source(const char *name, GError **error)
{
    const struct asset *const recorded =
        !is_file(name) || g_file_test(name, G_FILE_TEST_IS_DIR) ? find_recorded(name) : NULL;
    if (recorded)
        return g_string_new_len(recorded->start, (gssize)asset_size(recorded));
    if (!is_file(name) && !strchr(name, '/')) {
        fail(error, "%s: no such file, and no such recorded machine (see `pcquirks machines`)",
             name);
        return NULL;
    }
    return file_read_start(name, (size_t)FIND_MEBIBYTES_MAX * MEBIBYTE + 1, error);
}

static bool is_small_disk(const GString *bytes)
{
    const uint8_t *const start = (const uint8_t *)bytes->str;
    return fat_is_disk(start, bytes->len) && get16(start + BPB_SECTORS) != 0;
}

static GPtrArray *read_runs(const char *name, GError **error)
{
    g_autoptr(GString) bytes = read_source(name, error);
    if (!bytes)
        return NULL;
    if (bytes->len <= (size_t)FIND_MEBIBYTES_MAX * MEBIBYTE || archive_kind(bytes))
        return runs_in_bytes(name, bytes, error);
    /* A pipe cannot be read again, but one of our disks ends within what has been read. */
    if (!g_file_test(name, G_FILE_TEST_IS_REGULAR) && is_small_disk(bytes))
        return runs_in_bytes(name, bytes, error);
    return runs_in_large_file(name, error);
}

static void move_run(GPtrArray *logs, GPtrArray *runs, guint at)
{
    struct log *const log = g_steal_pointer(&runs->pdata[at]);
    if (runs->len > 1) {
        g_autofree char *file = log->source;
        log->source = g_strdup_printf("%s:%u", file, at + 1);
    }
    g_ptr_array_add(logs, log);
}

static void announce_runs(const char *name, const GPtrArray *runs)
{
    enum { LISTED_MAX = 20 };
    g_ptr_array_add(
        ((struct log *)runs->pdata[runs->len - 1])->warnings,
        g_strdup_printf("this is the last of %u runs, and the others are left out", runs->len));
    complain("%s holds %u runs; using the last. Pick one as %s:N, or %s:all for diff:", name,
             runs->len, name, name);
    for (guint at = runs->len - MIN(runs->len, LISTED_MAX); at < runs->len; at++) {
        const struct log *const run = runs->pdata[at];
        const char *const label = entry_value(log_begin(run), "label");
        const char *const class = log_fact(run, "cpu", "class");
        g_autofree char *text = text_of_value(label ? label : "?");
        complain("  %u: %s, cpu %s%s", at + 1, text, class ? class : "unknown",
                 run->problems->len ? " (incomplete)" : "");
    }
}

bool logs_load(GPtrArray *logs, const char *argument, GError **error)
{
    g_autofree char *name = g_strdup(argument);
    char *pick = is_file(name) ? NULL : strrchr(name, ':');
    guint64 number = 0;

    if (pick && (strcmp(pick, ":all") == 0 ||
                 g_ascii_string_to_unsigned(pick + 1, 10, 0, G_MAXUINT, &number, NULL)))
        *pick++ = '\0';
    else
        pick = NULL;
    g_autoptr(GPtrArray) runs = read_runs(name, error);
    if (!runs)
        return false;
    if (!pick) {
        if (runs->len > 1)
            announce_runs(name, runs);
        move_run(logs, runs, runs->len - 1);
    } else if (strcmp(pick, "all") == 0) {
        for (guint at = 0; at < runs->len; at++)
            move_run(logs, runs, at);
    } else if (number >= 1 && number <= runs->len) {
        move_run(logs, runs, (guint)number - 1);
    } else {
        return fail(error, "%s has no run %s: it holds %u", name, pick, runs->len);
    }
    return true;
}

bool logs_add_text(GPtrArray *logs, const char *source, GString *text, GError **error)
{
    g_autoptr(GPtrArray) runs = log_parse(source, text, error);
    if (runs)
        move_run(logs, runs, runs->len - 1);
    return runs != NULL;
}

void logs_load_recorded(GPtrArray *logs)
{
    for (const struct asset *asset = assets; asset->name; asset++) {
        g_autofree char *name = recorded_name(asset);
        if (name) {
            g_autoptr(GString) text = g_string_new_len(asset->start, (gssize)asset_size(asset));
            if (logs_add_text(logs, name, text, NULL))
                ((struct log *)logs->pdata[logs->len - 1])->is_recorded = true;
        }
    }
}

enum naming { BY_LABEL, BY_FILE, BY_PATH, BY_POSITION };

static char *name_for(const struct log *log, enum naming naming, guint position)
{
    const char *const label = entry_value(log_begin(log), "label");
    if (naming == BY_LABEL && label && *label)
        return text_of_value(label);
    if (naming == BY_PATH)
        return text_printable(log->source);
    g_autofree char *name = naming == BY_POSITION ? g_strdup_printf("%s#%u", log->source, position)
                                                  : g_path_get_basename(log->source);
    return text_printable(name);
}

void logs_name(GPtrArray *logs)
{
    bool distinct = false;
    for (enum naming naming = BY_LABEL; !distinct; naming++) {
        g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
        distinct = true;
        for (guint at = 0; at < logs->len; at++) {
            struct log *const log = logs->pdata[at];
            g_free(log->name);
            log->name = name_for(log, naming, at + 1);
            distinct &= g_hash_table_add(taken, log->name);
        }
    }
}

bool logs_report_problems(const GPtrArray *logs)
{
    bool whole = true;
    for (guint at = 0; at < logs->len; at++)
        whole &= log_report_problems(logs->pdata[at]);
    return whole;
}
