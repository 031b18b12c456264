#include "repro/shorten.h"

#include <stdbool.h>
#include <string.h>

/* Returns false if the line is no equate. */
static bool put_in_place(GPtrArray *lines, guint equate)
{
    g_autoptr(GRegex) form = g_regex_new("^([A-Z]\\w*) +equ +([^;]*[^; ])", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;

    if (!g_regex_match(form, lines->pdata[equate], 0, &match))
        return false;
    g_autofree char *name = g_match_info_fetch(match, 1);
    g_autofree char *pattern = g_strconcat("\\b", name, "\\b", NULL);
    g_autofree char *value = g_match_info_fetch(match, 2);
    g_autofree char *term = g_strdup_printf(strchr(value, ' ') ? "(%s)" : "%s", value);
    g_autoptr(GRegex) use = g_regex_new(pattern, 0, 0, NULL);

    for (guint at = 0; at < lines->len; at++) {
        char *const line = lines->pdata[at];
        if (*line == ';' || at == equate)
            continue;
        lines->pdata[at] = g_regex_replace_literal(use, line, -1, 0, term, 0, NULL);
        g_free(line);
    }
    return true;
}

void shorten(GPtrArray *lines, guint most)
{
    for (guint at = lines->len; at-- > 0 && lines->len > most;)
        if (!*(const char *)lines->pdata[at])
            g_ptr_array_remove_index(lines, at);
    for (guint at = lines->len; at-- > 0 && lines->len > most;)
        if (put_in_place(lines, at))
            g_ptr_array_remove_index(lines, at);
}
