#include "repro/repro.h"

#include <string.h>

#include "base/error.h"
#include "cases.h"
#include "form_kinds.h"
#include "judge/rule_words.h"
#include "needs.h"
#include "repro/link.h"
#include "repro/shorten.h"

enum { HEADER_COLUMNS = 128, CLAUSES_MAX = 3 };

/* The needs that parts test, and that the header tells of. Of each group, the first that is there
 * stands for the rest. */
static const struct {
    uint64_t need;
    const char *flag, *words;
    char group;
} needs[] = {
    {NEED_486, "need_486", "a 486 or later", 'c'},
    {NEED_386, "need_386", "a 386 or later", 'c'},
    {NEED_286, "need_286", "a 286 or later", 'c'},
    {NEED_NOFPU, "need_nofpu", "no FPU", 'f'},
    {NEED_8087, "need_8087", "an 8087", 'f'},
    {NEED_FCOMI, "need_fcomi", "a Pentium Pro's FPU", 'f'},
    {NEED_ON_CHIP, "need_onchip", "an FPU on the chip", 'f'},
    {NEED_387, "need_387", "a 387 or later", 'f'},
    {NEED_287, "need_287", "a 287 or later", 'f'},
    {NEED_FPU, "need_fpu", "an FPU", 'f'},
    {NEED_SSE3, "need_sse3", "SSE3", 'x'},
    {NEED_SSE2, "need_sse2", "SSE2", 'x'},
    {NEED_SSE, "need_sse", "SSE", 'x'},
    {NEED_FXSR, "need_fxsr", "FXSAVE", 'x'},
    {NEED_MMX, "need_mmx", "MMX", 'x'},
    {NEED_PORT92, "need_port92", "an AT's board with port 92h", 'b'},
    {NEED_AT, "need_at", "an AT's board", 'b'},
};

static const struct {
    uint16_t bit;
    const char *flag;
} kinds[] = {{DOES_WRITE, "does_write"},
             {DOES_STATUS, "does_status"},
             {DOES_ENVIRONMENT, "does_environment"}};

static void add_flag(GHashTable *names, const char *flag, bool holds)
{
    if (holds)
        g_hash_table_add(names, g_strdup(flag));
}

static void add_comment(GPtrArray *lines, const char *text)
{
    while (*text) {
        size_t size = strlen(text);
        if (size > HEADER_COLUMNS)
            size = (size_t)(g_strrstr_len(text, HEADER_COLUMNS, " ") - text);
        g_ptr_array_add(lines, g_strdup_printf("; %.*s", (int)size, text));
        text += size + (text[size] == ' ');
    }
}

static char *clause_in_words(const struct clause *clause)
{
    const struct rule *const rule = clause->rule;
    g_autofree char *condition = words_for_condition(rules_built_in(), rule);
    g_autofree char *tests = rule_binds(rule) ? words_for_tests(clause->tests) : g_strdup("");

    return g_strdup_printf("%s%s%s%s%s%s%s Source: %s.", rule->says, *tests ? " Expected" : "",
                           *tests && *condition ? " where " : "", *tests ? condition : "",
                           *tests ? ": " : "", tests, *tests ? "." : "", rule->source);
}

/* The rules that bind come first. */
static void add_sources(GPtrArray *lines, const char *id, guint most)
{
    const GPtrArray *const clauses = rules_for(rules_built_in(), id);
    guint shown = 0;

    for (int binding = 1; binding >= 0; binding--) {
        for (guint at = 0; at < clauses->len && shown < most; at++) {
            const struct clause *const clause = clauses->pdata[at];
            if (rule_binds(clause->rule) != binding)
                continue;
            g_autofree char *text = clause_in_words(clause);
            add_comment(lines, text);
            shown++;
        }
    }
}

static char *machine_in_words(GHashTable *names)
{
    GString *const text = g_string_new(NULL);
    char told = '\0';

    for (size_t at = 0; at < G_N_ELEMENTS(needs); at++) {
        if (needs[at].group == told || !g_hash_table_contains(names, needs[at].flag))
            continue;
        told = needs[at].group;
        g_string_append_printf(text, "%s%s", text->len ? ", " : "", needs[at].words);
    }
    return g_string_free(g_string_append(text, text->len ? "" : "any PC"), FALSE);
}

static void add_header(GPtrArray *lines, const struct catalog_case *one, GHashTable *names,
                       bool dense)
{
    g_autofree char *question = g_strdup_printf("%s: %s", one->id, one->question);
    g_autofree char *machine = machine_in_words(names);
    g_autofree char *use = g_strdup_printf(
        dense
            ? "For an emulator with %s. Use nasm -f bin, pad to 1.44M, boot, and read COM1."
            : "This is for an emulator with %s. Assemble it with nasm -f bin, pad it to 1.44M, "
              "boot "
              "it, and read COM1. `pcquirks explain` has every source, and each machine's answer.",
        machine);

    add_comment(lines, question);
    if (!dense)
        g_ptr_array_add(lines, g_strdup(";"));
    add_sources(lines, one->id, dense ? 1 : CLAUSES_MAX);
    if (!dense)
        g_ptr_array_add(lines, g_strdup(";"));
    add_comment(lines, use);
}

static GHashTable *flags_for(const struct script *script, const struct body *body, bool dense)
{
    uint64_t all_needs = body->needs;
    GHashTable *const names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const bool has_x87 = all_needs & (NEED_FPU | NEED_NOFPU);

    if (dense && all_needs & NEED_FPU) /* there is no room to wait for an older one */
        all_needs |= NEED_IN_STEP;
    for (size_t at = 0; at < G_N_ELEMENTS(needs); at++)
        add_flag(names, needs[at].flag, all_needs & needs[at].need);
    for (size_t at = 0; at < G_N_ELEMENTS(kinds); at++)
        add_flag(names, kinds[at].flag, script->kind & kinds[at].bit);
    add_flag(names, "uses_bx", body->uses_bx);
    add_flag(names, "strays", body->has_strays);
    add_flag(names, "dense", dense);
    add_flag(names, "paced",
             has_x87 && !dense && !(all_needs & NEED_ON_CHIP) &&
                 (all_needs & NEED_IN_STEP) != NEED_IN_STEP);
    add_flag(names, "tick", all_needs & NEED_IRQ0 && all_needs & NEED_FPU);
    return names;
}

static GPtrArray *make_lines(const struct catalog_case *one, bool dense, GError **error)
{
    enum { FSW_NOT_CODES = UINT16_MAX & ~DEFINES_CODES };
    const struct script *const script = script_find(one->id);
    struct body body;

    if (!body_make(&body, script, dense, error)) {
        body_clear(&body);
        return NULL;
    }
    g_ptr_array_add(body.steps,
                    g_strdup_printf("=DEFINED equ     0x%04X                  ; the bits of the "
                                    "status word that this instruction defines",
                                    script->kind | FSW_NOT_CODES));
    g_autoptr(GHashTable) names = flags_for(script, &body, dense);
    g_autoptr(GPtrArray) source = link_source(&body, one->id, names);
    GPtrArray *const lines = g_ptr_array_new_with_free_func(g_free);

    body_clear(&body);
    add_header(lines, one, names, dense);
    for (guint at = 0; at < source->len; at++)
        g_ptr_array_add(lines, g_strdup(source->pdata[at]));
    shorten(lines, REPRO_LINES_MAX);
    return lines;
}

char *repro_source(const struct catalog_case *one, GError **error)
{
    g_autoptr(GPtrArray) lines = NULL;

    if (one->mode != REAL || one->entered_mode) {
        fail(error, "it is asked in %s, and the tables and trap handlers for that would not fit",
             one->entered_mode ? one->entered_mode : one->mode_name);
        return NULL;
    }
    for (int dense = 0; dense <= 1 && (!lines || lines->len > REPRO_LINES_MAX); dense++) {
        g_clear_pointer(&lines, g_ptr_array_unref);
        lines = make_lines(one, dense, error);
        if (!lines)
            return NULL;
    }
    if (lines->len > REPRO_LINES_MAX) {
        fail(error, "it would take %u lines, and the limit is %d", lines->len, REPRO_LINES_MAX);
        return NULL;
    }
    g_ptr_array_add(lines, g_strdup(""));
    g_ptr_array_add(lines, NULL);
    return g_strjoinv("\n", (char **)lines->pdata);
}

char *repro_command(const struct finding *finding)
{
    enum { TRIED_MAX = 4 };

    for (size_t at = 0; at < MIN(finding->violations->len, TRIED_MAX); at++) {
        const struct catalog_case *const one = catalog_find(finding_case(finding, at));
        g_autofree char *source = one ? repro_source(one, NULL) : NULL;
        if (source)
            return g_strconcat("pcquirks repro ", one->id, NULL);
    }
    return g_strdup("");
}
