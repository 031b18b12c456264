#include "judge/known.h"

#include <string.h>

#include "base/catalog.h"
#include "base/text.h"

/* A comment, to a release that does not know it. */
#define ANSWERED_MARK "#answered "

static void expect_answers(struct trial *trial, const char *line)
{
    g_auto(GStrv) ids = text_words(line);
    for (char **id = ids; *id; id++) {
        const struct judgement *const judgement = trial_find(trial, *id);
        if (selection_has(trial->selection, *id) &&
            (!judgement || judgement->entry->kind != KIND_CASE))
            g_ptr_array_add(trial->vanished, text_printable(*id));
    }
}

static bool has_values(const struct entry *entry, char *const *pairs)
{
    for (; *pairs; pairs++) {
        g_auto(GStrv) halves = g_strsplit(*pairs, "=", 2);
        if (g_strcmp0(entry_value(entry, halves[0]), halves[1]) != 0)
            return false;
    }
    return true;
}

static bool apply_line(struct trial *trial, char **words, GError **error)
{
    bool in_log = false;
    bool answered = false;
    bool failing = false;

    for (char **pair = words + 1; *pair; pair++)
        if (!strchr(*pair, '='))
            return fail(error, "'%s' is not KEY=VALUE; a comment starts with #", *pair);
    for (guint at = 0; at < trial->judgements->len; at++) {
        struct judgement *const judgement = trial->judgements->pdata[at];
        if (!text_glob_match(words[0], judgement->entry->id))
            continue;
        in_log = true;
        answered |= judgement->verdict == VERDICT_DOCUMENTED || judgement->verdict == VERDICT_OPEN;
        failing |= judgement->fails;
        judgement->known |= judgement->fails && has_values(judgement->entry, words + 1);
    }
    if (answered && !failing)
        g_ptr_array_add(trial->gone, text_printable(words[0]));
    return in_log || catalog_check_selection((char *const[]){words[0], NULL}, NULL, error);
}

bool known_apply(struct trial *trial, const char *name, const char *text, GError **error)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (size_t at = 0; lines[at]; at++) {
        if (g_str_has_prefix(g_strchug(lines[at]), ANSWERED_MARK))
            expect_answers(trial, lines[at] + strlen(ANSWERED_MARK));
        lines[at][strcspn(lines[at], "#")] = '\0';
        g_auto(GStrv) words = text_words(lines[at]);
        if (words[0] && !apply_line(trial, words, error)) {
            g_prefix_error(error, "%s: line %zu: ", name, at + 1);
            return false;
        }
    }
    return true;
}

char *known_text(const struct trial *trial)
{
    GString *const text = g_string_new(
        "# Known deviations, for `pcquirks check --known`: a case, and what it answers.\n");
    for (guint at = 0; at < trial->judgements->len; at++) {
        const struct judgement *const judgement = trial->judgements->pdata[at];
        if (judgement->fails)
            g_string_append_printf(text, "%s %s\n", judgement->entry->id, judgement->entry->values);
    }
    g_string_append(text, "\n# The check also fails if one of these has no answer.\n");
    for (guint at = 0; at < trial->judgements->len; at++) {
        const struct entry *const entry =
            ((const struct judgement *)trial->judgements->pdata[at])->entry;
        if (entry->kind == KIND_CASE)
            g_string_append_printf(text, ANSWERED_MARK "%s\n", entry->id);
    }
    return g_string_free(text, FALSE);
}
