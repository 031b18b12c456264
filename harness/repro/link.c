#include "repro/link.h"

#include <string.h>

#include "base/files.h"
#include "base/text.h"
#include "repro/mnemonic.h"
#include "repro/parts.h"

/* A part that is taken in may change which lines of another are, so the names in use are found by
 * going round until they stand still. */
enum { ROUNDS_MAX = 30 };

struct draft {
    GHashTable *known;   /* the names that the last round used */
    GHashTable *used;    /* those that this one does */
    GHashTable *defined; /* by this one's lines */
    GPtrArray *sections[PART_STEP + 1], *subroutines;
};

static GHashTable *new_names(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static void add_line(struct draft *draft, GPtrArray *section, const char *line)
{
    char *const name = parts_name_defined(line);

    if (name)
        g_hash_table_add(draft->defined, name);
    parts_add_names(draft->used, line);
    g_ptr_array_add(section, g_strdup(line));
}

static bool is_wanted(const struct draft *draft, const char *line)
{
    g_autofree char *name = parts_name_defined(line);
    return name && g_hash_table_contains(draft->known, name);
}

/* An equate that a step gives twice has its last value. */
static void add_steps_equate(struct draft *draft, const char *line)
{
    GPtrArray *const equates = draft->sections[PART_EQUATE];

    for (guint at = 0; at < equates->len; at++)
        if (strncmp(equates->pdata[at], line, strcspn(line, " ") + 1) == 0)
            g_ptr_array_remove_index(equates, at);
    if (is_wanted(draft, line))
        add_line(draft, equates, line);
}

static void add_lines(struct draft *draft, GPtrArray *section, const GPtrArray *lines)
{
    for (guint at = 0; at < lines->len; at++) {
        const char *const line = parts_line_if(lines->pdata[at], draft->known);
        if (line && *line == '+')
            g_hash_table_add(draft->used, g_strdup(line + 1));
        else if (line && *line == '=')
            add_steps_equate(draft, line + 1);
        else if (line)
            add_line(draft, section, line);
    }
}

static bool part_is_wanted(const struct draft *draft, const struct part *part)
{
    if (part->kind == PART_START || part->kind == PART_FINISH)
        return true;
    for (guint at = 0; part->kind != PART_STEP && at < part->lines->len; at++) {
        const char *const line = parts_line_if(part->lines->pdata[at], draft->known);
        if (line && is_wanted(draft, line))
            return true;
    }
    return false;
}

/* "real80 EXPONENT, SIGNIFICAND" as words, lowest first. */
static char *real80_in_words(const char *arguments)
{
    char *rest = NULL;
    const uint64_t exponent = g_ascii_strtoull(arguments, &rest, 0);
    const uint64_t significand = g_ascii_strtoull(rest + 1, &rest, 0);
    GString *const text = g_string_new("dw ");

    for (unsigned bit = 0; bit < 64; bit += 16)
        g_string_append_printf(text, "0x%04X, ", (unsigned)(significand >> bit & UINT16_MAX));
    g_string_append_printf(text, "0x%04X%s", (unsigned)exponent, rest);
    return g_string_free(text, FALSE);
}

static void add_guest_macro(struct draft *draft, const char *name)
{
    g_autofree char *heading = g_strconcat("%macro ", name, NULL);
    const char *const start = text_find_line(asset_find("macros.txt")->start, heading);

    if (!start)
        return;
    g_autofree char *text =
        g_strndup(start, (size_t)(strstr(start, "%endmacro") - start) + strlen("%endmacro"));
    g_autofree char *narrow = mnemonic_narrowed(text);
    g_auto(GStrv) lines = g_strsplit(narrow, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_autofree char *indented = g_strconcat(**line == ' ' ? "    " : "", *line, NULL);
        add_line(draft, draft->sections[PART_MACRO], indented);
    }
}

/* A constant, a number or a macro that no part has comes from the guest's own source. */
static void add_from_guest(struct draft *draft, const char *name)
{
    const char *const found = text_find_line(asset_find("names.txt")->start, name);
    const char *const start = found ? found + strlen(name) + strlen(" = ") : "";
    g_autofree char *value = g_strndup(start, strcspn(start, "\n"));
    g_autofree char *label = g_strconcat(name, ":", NULL);
    g_autofree char *line = NULL;

    if (found && g_ascii_isupper(*name)) {
        line = g_strdup_printf("%-7s equ     %s", name, value);
        add_line(draft, draft->sections[PART_EQUATE], line);
    } else if (found && g_regex_match_simple("^(d[bwdqt]|times|real80) ", value, 0, 0)) {
        g_autofree char *data =
            *value == 'r' ? real80_in_words(strchr(value, ' ')) : g_strdup(value);
        line = g_strdup_printf("%-7s %s", label, data);
        add_line(draft, draft->sections[PART_DATA], line);
    } else if (found) {
        add_guest_macro(draft, name);
    }
}

static gint compare_names(gconstpointer first, gconstpointer second)
{
    return strcmp(first, second);
}

static void fill(struct draft *draft, const struct body *body)
{
    g_autoptr(GList) names = g_list_sort(g_hash_table_get_keys(draft->known), compare_names);

    add_lines(draft, draft->sections[PART_STEP], body->steps);
    add_lines(draft, draft->subroutines, body->subroutines);
    for (guint at = 0; at < parts_all()->len; at++) {
        const struct part *const part = parts_all()->pdata[at];
        if (!part_is_wanted(draft, part))
            continue;
        if (part->kind == PART_CODE && part->lines->len > 2)
            add_line(draft, draft->sections[PART_CODE], "");
        add_lines(draft, draft->sections[part->kind], part->lines);
    }
    for (const GList *name = names; name; name = name->next)
        if (!g_hash_table_contains(draft->defined, name->data))
            add_from_guest(draft, name->data);
}

static void add_section(GPtrArray *lines, const char *comment, GPtrArray *section)
{
    if (comment && section->len) {
        g_ptr_array_add(lines, g_strdup(""));
        if (*comment)
            g_ptr_array_add(lines, g_strdup(comment));
    }
    g_ptr_array_extend_and_steal(lines, section);
}

/* The answer grows behind the last byte of the program. */
static GPtrArray *gather(const struct draft *draft, const char *id)
{
    GPtrArray *const lines = g_ptr_array_new_with_free_func(g_free);

    add_section(lines, "", draft->sections[PART_EQUATE]);
    add_section(lines, "", draft->sections[PART_MACRO]);
    add_section(lines, NULL, draft->sections[PART_START]);
    add_section(lines, "; The question.", draft->sections[PART_STEP]);
    add_section(lines, "", draft->sections[PART_FINISH]);
    add_section(lines, NULL, draft->subroutines);
    add_section(lines, NULL, draft->sections[PART_CODE]);
    add_section(lines, "", draft->sections[PART_DATA]);
    g_ptr_array_add(lines, g_strdup_printf("answer: db      \"%s\"", id));
    g_ptr_array_add(lines, g_strdup("after_id:"));
    return lines;
}

static void add_name(gpointer name, gpointer value, gpointer names)
{
    (void)value;
    g_hash_table_add(names, g_strdup(name));
}

static bool same_names(GHashTable *first, GHashTable *second)
{
    g_autoptr(GList) names = g_hash_table_get_keys(first);

    for (const GList *name = names; name; name = name->next)
        if (!g_hash_table_contains(second, name->data))
            return false;
    return g_hash_table_size(first) == g_hash_table_size(second);
}

GPtrArray *link_source(const struct body *body, const char *id, GHashTable *names)
{
    g_autoptr(GHashTable) known = new_names();

    g_hash_table_foreach(names, add_name, known);
    for (int round = 1;; round++) {
        g_autoptr(GHashTable) defined = new_names();
        struct draft draft = {
            known, new_names(), defined, {NULL}, g_ptr_array_new_with_free_func(g_free)};

        for (size_t at = 0; at < G_N_ELEMENTS(draft.sections); at++)
            draft.sections[at] = g_ptr_array_new_with_free_func(g_free);
        g_hash_table_foreach(names, add_name, draft.used);
        fill(&draft, body);
        GPtrArray *const lines = gather(&draft, id);
        const bool is_settled = same_names(known, draft.used) || round == ROUNDS_MAX;
        g_hash_table_unref(known);
        known = draft.used;
        if (is_settled) {
            g_hash_table_foreach(known, add_name, names);
            return lines;
        }
        g_ptr_array_unref(lines);
    }
}
