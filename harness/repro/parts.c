#include "repro/parts.h"

#include <stdio.h>
#include <string.h>

#include "base/files.h"

#define PART_MARK ";; "
#define NAME_CHARACTERS G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_."

/* NULL if the line is only a comment. */
static struct part *new_part(const char *heading)
{
    static const char *const kinds[] = {"equate", "macro", "start", "finish", "code", "data"};
    struct part part = {.kind = PART_STEP};

    for (size_t at = 0; at < G_N_ELEMENTS(kinds); at++)
        if (strcmp(heading, kinds[at]) == 0)
            part.kind = (enum part_kind)at;
    if (part.kind == PART_STEP && !g_str_has_prefix(heading, "step "))
        return NULL;
    part.routine = part.kind == PART_STEP ? strchr(heading, ' ') + 1 : NULL;
    part.lines = g_ptr_array_new();
    return g_memdup2(&part, sizeof part);
}

static void read_file(GPtrArray *parts, GStringChunk *strings, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    struct part *part = NULL;

    for (char **line = lines; *line; line++) {
        char *const kept = g_string_chunk_insert(strings, *line);
        if (g_str_has_prefix(kept, PART_MARK)) {
            part = new_part(kept + strlen(PART_MARK));
            if (part)
                g_ptr_array_add(parts, part);
        } else if (part && (*kept || (line[1] && *line[1] && *line[1] != ';'))) {
            g_ptr_array_add(part->lines, kept);
        }
    }
}

const GPtrArray *parts_all(void)
{
    static GPtrArray *parts;
    static GStringChunk *strings;

    if (!parts) {
        parts = g_ptr_array_new();
        strings = g_string_chunk_new(BUFSIZ);
        for (const struct asset *asset = assets; asset->name; asset++)
            if (g_str_has_suffix(asset->name, ".parts"))
                read_file(parts, strings, asset->start);
    }
    return parts;
}

const struct part *parts_find_step(const char *routine)
{
    for (guint at = 0; at < parts_all()->len; at++) {
        const struct part *const part = parts_all()->pdata[at];
        if (g_strcmp0(part->routine, routine) == 0)
            return part;
    }
    return NULL;
}

/* An argument has been put in already, so "0=0" is what is left of "$1=0". */
static bool term_holds(const char *term, GHashTable *names)
{
    const bool negated = *term == '!';
    const char *const equals = strrchr(term += negated, '=');

    if (!equals)
        return (bool)g_hash_table_contains(names, term) != negated;
    g_autofree char *argument = g_strndup(term, (size_t)(equals - term));
    return (strcmp(argument, equals + 1) == 0) != negated;
}

const char *parts_line_if(const char *line, GHashTable *names)
{
    if (*line != '?')
        return line;
    const char *const rest = strchr(line, ' ') + 1;
    g_autofree char *condition = g_strndup(line + 1, (size_t)(rest - line) - 2);
    g_auto(GStrv) choices = g_strsplit(condition, "|", -1);

    for (char **choice = choices; *choice; choice++) {
        g_auto(GStrv) terms = g_strsplit(*choice, ",", -1);
        char **term = terms;
        while (*term && term_holds(*term, names))
            term++;
        if (!*term)
            return rest;
    }
    return NULL;
}

char *parts_name_defined(const char *line)
{
    if (g_str_has_prefix(line, "%macro "))
        line = strchr(line, ' ') + 1;
    return g_ascii_isalpha(*line) ? g_strndup(line, strspn(line, NAME_CHARACTERS)) : NULL;
}

void parts_add_names(GHashTable *names, const char *line)
{
    if (g_str_has_prefix(line, "%macro ") || g_str_has_prefix(line, "%xdefine "))
        line = strchr(line, ' ') + 1;
    line += strspn(line, NAME_CHARACTERS);
    while (*line && *line != ';') {
        const size_t size = strspn(line, NAME_CHARACTERS);
        if (*line == '"' || *line == '\'') {
            const char *const closing = strchr(line + 1, *line);
            line = closing ? closing + 1 : "";
        } else if (*line == '%' && line[1] == '%') {
            line += 2 + strspn(line + 2, NAME_CHARACTERS);
        } else {
            if (g_ascii_isalpha(*line))
                g_hash_table_add(names, g_strndup(line, size));
            line += MAX(size, 1);
        }
    }
}
