/* Many machines at a glance: traits, groups, families and rare answers. */
#include <stdio.h>
#include <string.h>

#include "report/report.h"

enum {
    LINE_COLUMNS = 150,
    TRAIT_COLUMNS = 78,
    CHIPSET_COLUMNS = 30,
    GROUPS_MAX = 45,
    RARE_MAX = 130,
    RARE_SHARE = 25, /* an answer is rare on at most one machine in so many, or on two */
};

/* Some machines, and what they have in common. */
struct set {
    char *what;
    GPtrArray *names; /* const char * */
    size_t cases;
};

struct sets {
    GPtrArray *all;
    GHashTable *by_key;
};

static void free_set(gpointer set)
{
    g_free(((struct set *)set)->what);
    g_ptr_array_unref(((struct set *)set)->names);
    g_free(set);
}

static struct sets sets_new(void)
{
    return (struct sets){g_ptr_array_new_with_free_func(free_set),
                         g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
}

static void sets_free(struct sets *sets)
{
    g_ptr_array_unref(sets->all);
    g_hash_table_unref(sets->by_key);
}

static struct set *set_for(struct sets *sets, const char *key, const char *what)
{
    struct set *set = g_hash_table_lookup(sets->by_key, key);
    if (!set) {
        set = g_new(struct set, 1);
        *set = (struct set){g_strdup(what), g_ptr_array_new(), 0};
        g_ptr_array_add(sets->all, set);
        g_hash_table_insert(sets->by_key, g_strdup(key), set);
    }
    return set;
}

static gint by_what(gconstpointer a, gconstpointer b)
{
    return strcmp((*(const struct set *const *)a)->what, (*(const struct set *const *)b)->what);
}

static gint larger_first(gconstpointer a, gconstpointer b)
{
    return (int)(*(const struct set *const *)b)->names->len -
           (int)(*(const struct set *const *)a)->names->len;
}

static gint smaller_first(gconstpointer a, gconstpointer b)
{
    return -larger_first(a, b);
}

/* Ends the line, which has `used` columns. */
static void print_names(const GPtrArray *names, size_t used, bool all)
{
    guint at = 0;
    for (; at < names->len && (all || at == 0 || used + strlen(names->pdata[at]) < LINE_COLUMNS);
         at++)
        used += (size_t)printf("%s%s", at ? ", " : "", (const char *)names->pdata[at]);
    if (at < names->len)
        printf(" and %u more", names->len - at);
    putchar('\n');
}

static void gather_traits(const struct log *log, struct sets *traits, struct sets *groups)
{
    g_autoptr(GPtrArray) own = traits_of(rules_built_in(), log);
    g_autoptr(GString) key = g_string_new(NULL);

    for (guint at = 0; at < own->len; at++) {
        const char *const says = ((const struct rule *)own->pdata[at])->says;
        g_ptr_array_add(set_for(traits, says, says)->names, log->name);
        g_string_append(key, says);
    }
    g_ptr_array_add(set_for(groups, key->str, "")->names, log->name);
}

static void print_traits(const struct comparison *comparison, bool all)
{
    struct sets traits = sets_new();
    struct sets groups = sets_new();

    for (size_t at = 0; at < comparison->logs->len; at++)
        gather_traits(comparison_log(comparison, at), &traits, &groups);
    g_ptr_array_sort(traits.all, by_what);
    g_ptr_array_sort(groups.all, larger_first);
    print_heading("Traits, and how many machines have each");
    for (guint at = 0; at < traits.all->len; at++) {
        const struct set *const trait = traits.all->pdata[at];
        print_names(trait->names,
                    (size_t)printf("  %-*s %4u  ", TRAIT_COLUMNS, trait->what, trait->names->len),
                    all);
    }
    putchar('\n');
    print_heading("Machines that behave alike, by those traits");
    const size_t listed = all ? groups.all->len : MIN(groups.all->len, GROUPS_MAX);
    for (size_t at = 0; at < listed; at++) {
        const struct set *const group = groups.all->pdata[at];
        print_names(group->names, (size_t)printf("  %4u  ", group->names->len), all);
    }
    print_left_out(listed, groups.all->len);
    sets_free(&traits);
    sets_free(&groups);
}

static void print_chipsets(const struct comparison *comparison, bool all)
{
    struct sets chipsets = sets_new();

    for (size_t at = 0; at < comparison->logs->len; at++) {
        g_autofree char *chipset = describe_chipset(comparison_log(comparison, at));
        if (*chipset)
            g_ptr_array_add(set_for(&chipsets, chipset, chipset)->names,
                            comparison_log(comparison, at)->name);
    }
    g_ptr_array_sort(chipsets.all, by_what);
    if (chipsets.all->len)
        print_heading("Chipsets, and how many machines have each");
    for (guint at = 0; at < chipsets.all->len; at++) {
        const struct set *const chipset = chipsets.all->pdata[at];
        print_names(
            chipset->names,
            (size_t)printf("  %-*s %4u  ", CHIPSET_COLUMNS, chipset->what, chipset->names->len),
            all);
    }
    if (chipsets.all->len)
        putchar('\n');
    sets_free(&chipsets);
}

static char *behaviour_of(const struct entry *entry)
{
    if (entry->kind != KIND_CASE)
        return cell_text(entry);
    GString *const text = g_string_new(NULL);
    for (size_t at = 0; at < entry->count; at++)
        if (!rules_key_is_incidental(rules_built_in(), entry->keys[at]))
            g_string_append_printf(text, "%s%s=%s", text->len ? " " : "", entry->keys[at],
                                   entry->key_values[at]);
    return g_string_free(text, FALSE);
}

/* The row's machines by their answers. Those that skipped it are in none. */
static struct sets answers_of(const struct comparison *comparison, const struct row *row)
{
    struct sets answers = sets_new();
    g_autoptr(GPtrArray) by_group = g_ptr_array_new();

    for (size_t at = 0; at < row->groups->len; at++) {
        const struct entry *const entry = row_group(row, at)->entry;
        g_autofree char *text = entry && entry->kind != KIND_SKIP ? behaviour_of(entry) : NULL;
        g_ptr_array_add(by_group, text ? set_for(&answers, text, text) : NULL);
    }
    for (size_t at = 0; at < comparison->logs->len; at++) {
        struct set *const answer = by_group->pdata[row->cells[at].group];
        if (answer)
            g_ptr_array_add(answer->names, comparison_log(comparison, at)->name);
    }
    return answers;
}

/* Rare answers are gathered by the machines that give them, as one bug shows in many cases. */
static void gather_rare(struct sets *rare, const struct row *row, const struct sets *answers,
                        size_t most)
{
    for (guint at = 0; at < answers->all->len && answers->all->len > 1; at++) {
        const struct set *const answer = answers->all->pdata[at];
        if (answer->names->len > most)
            continue;
        g_autoptr(GString) key = g_string_new(NULL);
        g_autofree char *what = g_strdup_printf("%s %s", row->id, answer->what);
        for (guint which = 0; which < answer->names->len; which++)
            g_string_append_printf(key, "%s\n", (const char *)answer->names->pdata[which]);
        struct set *const set = set_for(rare, key->str, what);
        if (set->cases++ == 0)
            g_ptr_array_extend(set->names, answer->names, NULL, NULL);
    }
}

struct tally {
    size_t cases, differ, incidental, answers, lost;
};

static void count_row(struct tally *tally, const struct row *row, const struct sets *answers)
{
    bool lost = false;
    for (size_t at = 0; at < row->groups->len; at++) {
        const struct entry *const entry = row_group(row, at)->entry;
        tally->answers += entry && entry->kind == KIND_CASE;
        lost |= entry && entry->kind == KIND_LOST;
    }
    tally->cases++;
    tally->lost += lost;
    tally->differ += row->agreement == AGREEMENT_DIFFERS;
    tally->incidental += row->agreement == AGREEMENT_DIFFERS && answers->all->len == 1;
}

static gboolean print_tally(gpointer family, gpointer counts, gpointer unused)
{
    const struct tally *const tally = counts;
    (void)unused;
    printf("  %-10s %6zu %7zu %15zu %17zu %13zu\n", (const char *)family, tally->cases,
           tally->differ, tally->incidental, tally->answers, tally->lost);
    return FALSE;
}

static gint by_name(gconstpointer a, gconstpointer b, gpointer unused)
{
    (void)unused;
    return strcmp(a, b);
}

static void print_families(const struct comparison *comparison, struct sets *rare)
{
    g_autoptr(GTree) families = g_tree_new_full(by_name, NULL, g_free, g_free);

    for (guint at = 0; at < comparison->rows->len; at++) {
        const struct row *const row = comparison->rows->pdata[at];
        g_autofree char *family = g_strndup(row->id, strcspn(row->id, "."));
        struct sets answers = answers_of(comparison, row);
        if (!g_tree_lookup(families, family))
            g_tree_insert(families, g_strdup(family), g_new0(struct tally, 1));
        count_row(g_tree_lookup(families, family), row, &answers);
        gather_rare(rare, row, &answers,
                    MIN(MAX(comparison->logs->len / RARE_SHARE, 2), RARE_SHARE));
        sets_free(&answers);
    }
    print_heading("  family      cases  differ    incidentally  distinct answers  lost on some");
    g_tree_foreach(families, print_tally, NULL);
    putchar('\n');
}

static void print_rare(struct sets *rare, bool all)
{
    const size_t listed = all ? rare->all->len : MIN(rare->all->len, RARE_MAX);

    g_ptr_array_sort(rare->all, smaller_first);
    print_heading(
        "Rare answers: how many, the first of them, and the only machines that give them");
    for (size_t at = 0; at < listed; at++) {
        const struct set *const set = rare->all->pdata[at];
        const int width = all ? (int)strlen(set->what) : TRAIT_COLUMNS;
        print_names(set->names,
                    (size_t)printf("  %4zu  %-*.*s  ", set->cases, TRAIT_COLUMNS, width, set->what),
                    all);
    }
    print_left_out(listed, rare->all->len);
}

static void print_row(const struct comparison *comparison, const struct row *row, bool all)
{
    printf("  %s\n", row->id);
    for (size_t group = 0; group < row->groups->len; group++) {
        g_autofree char *text = cell_difference_text(row, row_group(row, group)->entry);
        g_autoptr(GPtrArray) names = g_ptr_array_new();
        for (size_t at = row_group(row, group)->first; names->len < row_group(row, group)->size;
             at++)
            if (row->cells[at].group == group)
                g_ptr_array_add(names, comparison_log(comparison, at)->name);
        print_names(names, (size_t)printf("    %4u  %s  ", names->len, text), all);
    }
}

static bool rows_fit(const struct comparison *comparison)
{
    size_t lines = 0;
    for (size_t at = 0; at < comparison_differences(comparison); at++)
        lines += 1 + ((const struct row *)comparison->rows->pdata[at])->groups->len;
    return lines <= RARE_MAX;
}

void atlas_as_text(const struct comparison *comparison, bool all)
{
    struct sets rare = sets_new();
    const bool in_full = all || rows_fit(comparison);

    print_traits(comparison, all);
    print_chipsets(comparison, all);
    print_families(comparison, &rare);
    if (all || !in_full)
        print_rare(&rare, all);
    sets_free(&rare);
    if (!in_full) {
        puts("`--only GLOB` lists every answer of a few cases, and `--all` everything.");
        return;
    }
    print_heading("Every answer, and how many machines give it");
    for (size_t at = 0; at < (all ? comparison->rows->len : comparison_differences(comparison));
         at++)
        print_row(comparison, comparison->rows->pdata[at], all);
    for (size_t at = 0; all && at < comparison->logs->len; at++) {
        g_autofree char *description = describe_machine(comparison_log(comparison, at));
        printf("%s  %s\n", comparison_log(comparison, at)->name, description);
    }
}
