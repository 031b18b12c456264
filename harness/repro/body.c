#include "repro/body.h"

#include <string.h>

#include "base/error.h"
#include "repro/mnemonic.h"
#include "repro/parts.h"

#define INDENT "        "

enum { COMMENT_COLUMN = 40, DENSE_COLUMNS = 130 };

struct maker {
    struct body *body;
    const struct script *script;
    bool dense;
    const char *macro;   /* for the next instruction, if that is not `step` */
    GPtrArray *choices;  /* const struct step * */
    GHashTable *uses;    /* of each recipe */
    GHashTable *written; /* the recipes that are subroutines by now */
};

static bool add_steps(struct maker *maker, GPtrArray *lines, const struct script *script,
                      GError **error);

static bool is_step(const struct step *step, const char *routine)
{
    return strcmp(step->routine, routine) == 0;
}

/* A recipe that has a part of its own is not looked into. */
static const struct part *part_of_recipe(const struct script *recipe)
{
    g_autofree char *routine = g_strconcat("recipe_", recipe->name, NULL);
    return parts_find_step(routine);
}

/* NOLINTNEXTLINE(misc-no-recursion): recipes nest, but none calls itself. */
static void count_uses(struct maker *maker, const struct script *script)
{
    for (guint at = 0; at < script->steps->len; at++) {
        const struct step *const step = script->steps->pdata[at];
        if (is_step(step, "step_choose"))
            g_ptr_array_add(maker->choices, (gpointer)step);
        if (is_step(step, "step_do_if"))
            maker->body->needs |= g_ascii_strtoull(step->arguments->pdata[0], NULL, 10);
        if (!step->called || part_of_recipe(step->called))
            continue;
        const guint uses = GPOINTER_TO_UINT(g_hash_table_lookup(maker->uses, step->called));
        g_hash_table_insert(maker->uses, (gpointer)step->called, GUINT_TO_POINTER(uses + 1));
        if (uses == 0)
            count_uses(maker, step->called);
    }
}

/* Whether a trap could be left over that the case has not noted. `was` says so of the steps before.
 */
/* NOLINTNEXTLINE(misc-no-recursion): recipes nest, but none calls itself. */
static bool leaves_strays(const struct script *script, bool was)
{
    for (guint at = 0; at < script->steps->len; at++) {
        const struct step *const step = script->steps->pdata[at];
        if (step->called)
            was = leaves_strays(step->called, was);
        else if (is_step(step, "step_note_vector") || is_step(step, "step_handled"))
            was = is_step(step, "step_handled");
    }
    return was;
}

/* Takes the line. A condition before it takes no room in the source. */
static void add_line(GPtrArray *lines, char *line, const char *comment)
{
    const size_t condition = *line == '?' ? strcspn(line, " ") + 1 : 0;

    if (!comment || strstr(line, " ; ")) {
        g_ptr_array_add(lines, line);
        return;
    }
    g_ptr_array_add(
        lines, g_strdup_printf("%-*s ; %s", (int)(COMMENT_COLUMN - 1 + condition), line, comment));
    g_free(line);
}

/* The description without the marks that `explain` shows, or NULL. */
static char *comment_of(const struct step *step)
{
    const char *const text = step->description;

    if (!text)
        return NULL;
    if (*text == '(')
        return g_strndup(text + 1, strlen(text) - 2);
    return g_strdup(g_str_has_prefix(text, "-> ") && strstr(text, ": ") ? strstr(text, ": ") + 2
                                                                        : text);
}

static char *braced(const char *instruction)
{
    return g_strdup_printf(strchr(instruction, ',') ? "{%s}" : "%s", instruction);
}

static void add_block(const struct maker *maker, GPtrArray *lines, const GArray *instructions)
{
    GString *line = g_string_new(INDENT "block   ");

    for (guint at = 0; at < instructions->len; at++) {
        g_autofree char *text = mnemonic_of(&g_array_index(instructions, struct instruction, at));
        g_autofree char *argument = braced(text);
        if (at > 0 && (!maker->dense || line->len + strlen(argument) > DENSE_COLUMNS)) {
            g_ptr_array_add(lines, g_string_free(g_string_append(line, ", \\"), FALSE));
            line = g_string_new(INDENT INDENT);
        } else if (at > 0) {
            g_string_append(line, ", ");
        }
        g_string_append(line, argument);
    }
    g_ptr_array_add(lines, g_string_free(line, FALSE));
}

static void add_single(struct maker *maker, GPtrArray *lines, const struct instruction *only,
                       bool is_probe)
{
    g_autofree char *text = mnemonic_of(only);
    const char *const name = g_str_has_prefix(text, "db ") ? only->name : NULL;
    const char *const comment = is_probe && !name ? "the instruction in question" : name;

    add_line(lines, g_strdup_printf(INDENT "%-7s %s", maker->macro ? maker->macro : "step", text),
             comment);
    maker->macro = NULL;
}

static void add_instructions(struct maker *maker, GPtrArray *lines, const struct step *step,
                             bool is_probe)
{
    const GArray *const instructions = step->instructions;

    for (guint at = 0; at < instructions->len; at++) {
        const char *const text = g_array_index(instructions, struct instruction, at).text;
        maker->body->uses_bx |= strstr(text, "[bx") || strstr(text, "MODRM_OPERAND");
    }
    if (instructions->len > 1)
        add_block(maker, lines, instructions);
    else
        add_single(maker, lines, &g_array_index(instructions, struct instruction, 0), is_probe);
    if (is_probe)
        g_ptr_array_add(lines, g_strdup("?probe %xdefine probe latest"));
}

static char *unquoted(const char *argument)
{
    return *argument == '"' || *argument == '\'' ? g_strndup(argument + 1, strlen(argument) - 2)
                                                 : g_strdup(argument);
}

/* In a condition, an argument must not have spaces or that condition's own signs. */
static void put_in(GString *line, const char *mark, const char *value)
{
    g_autofree char *test = g_strconcat(mark, "=", NULL);
    g_autofree char *plain = g_strdelimit(g_strconcat(value, "=", NULL), " ,|!", '_');

    if (*line->str == '?') {
        g_autoptr(GString) condition = g_string_new_len(line->str, (gssize)strcspn(line->str, " "));
        g_string_erase(line, 0, (gssize)condition->len);
        g_string_replace(condition, test, plain, 0);
        g_string_prepend(line, condition->str);
    }
    g_string_replace(line, mark, value, 0);
}

/* The step's arguments start at number `first`. */
static void add_part(struct maker *maker, GPtrArray *lines, const struct part *part,
                     const struct step *step, guint first)
{
    g_autofree char *comment = comment_of(step);
    g_autofree char *code =
        step->instructions->len
            ? mnemonic_of(&g_array_index(step->instructions, struct instruction, 0))
            : g_strdup("");
    bool is_commented = false;

    for (guint at = 0; at < part->lines->len; at++) {
        const char *const pattern = part->lines->pdata[at];
        if (*pattern == '<') {
            maker->macro = pattern + 1;
            continue;
        }
        GString *const line = g_string_new(pattern);
        g_autoptr(GString) text = g_string_new("\"");
        for (guint number = first; number < step->arguments->len; number++) {
            g_autofree char *mark = g_strdup_printf("$%u", number - first + 1);
            g_autofree char *value = unquoted(step->arguments->pdata[number]);
            put_in(line, mark, value);
            if (number + 1 < step->arguments->len) /* the last is the string's zero */
                g_string_append(text, value);
        }
        put_in(line, "$text", g_string_append_c(text, '"')->str);
        put_in(line, "$code", code);
        const bool is_source = strstr(line->str, INDENT) != NULL;
        const bool is_certain = *line->str != '?';
        add_line(lines, g_string_free(line, FALSE), is_source && !is_commented ? comment : NULL);
        is_commented |= is_source && is_certain;
    }
}

/* A recipe that is used once, or is shorter than a call and a return, is written in place. */
/* NOLINTNEXTLINE(misc-no-recursion): recipes nest, but none calls itself. */
static bool add_recipe(struct maker *maker, GPtrArray *lines, const struct step *step,
                       GError **error)
{
    const struct script *const recipe = step->called;
    const guint uses = GPOINTER_TO_UINT(g_hash_table_lookup(maker->uses, recipe));
    const guint length = recipe->steps->len;

    if (uses * length <= uses + length + 2)
        return add_steps(maker, lines, recipe, error);
    add_line(lines, g_strconcat(INDENT "call    do_", recipe->name, NULL), NULL);
    if (!g_hash_table_add(maker->written, (gpointer)recipe))
        return true;
    g_autoptr(GPtrArray) own = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(own, g_strdup(""));
    g_ptr_array_add(own, g_strconcat("do_", recipe->name, ":", NULL));
    if (!add_steps(maker, own, recipe, error))
        return false;
    g_ptr_array_add(own, g_strdup(INDENT "ret"));
    g_ptr_array_extend_and_steal(maker->body->subroutines, g_steal_pointer(&own));
    return true;
}

static const struct step *choice_of(const struct maker *maker, const struct step *step)
{
    return maker->choices->pdata[g_ascii_strtoull(step->arguments->pdata[0], NULL, 10)];
}

/* NOLINTNEXTLINE(misc-no-recursion): recipes nest, but none calls itself. */
static bool add_step(struct maker *maker, GPtrArray *lines, const struct step *step, GError **error)
{
    const guint first = is_step(step, "step_call") ? 1 : 0;
    const struct part *const part =
        step->called ? part_of_recipe(step->called)
                     : parts_find_step(first ? step->arguments->pdata[0] : step->routine);

    if (part) {
        add_part(maker, lines, part, step, first);
    } else if (step->called) {
        return add_recipe(maker, lines, step, error);
    } else if (is_step(step, "step_insn") || is_step(step, "step_then")) {
        add_instructions(maker, lines, step, false);
    } else if (is_step(step, "step_probe")) {
        add_instructions(maker, lines, step, true);
    } else if (is_step(step, "step_run_chosen")) {
        add_instructions(maker, lines, choice_of(maker, step), false);
    } else if (is_step(step, "step_probe_chosen")) {
        g_ptr_array_add(lines, g_strdup("+zero_operand"));
        add_instructions(maker, lines, maker->choices->pdata[0], true);
    } else if (!is_step(step, "step_choose")) {
        g_autofree char *words = comment_of(step);
        return fail(error, "one of its steps is a routine that only the suite has (%s)",
                    words ? words : step->routine);
    }
    return true;
}

/* The instruction of a plain step with no comment, or NULL. */
static const char *plain_instruction(const char *line)
{
    static const char start[] = INDENT "step    ";
    return g_str_has_prefix(line, start) && !strchr(line, ';') ? line + strlen(start) : NULL;
}

static void join_steps(GPtrArray *lines)
{
    for (guint at = 0; at + 1 < lines->len; at++) {
        if (!plain_instruction(lines->pdata[at]) || !plain_instruction(lines->pdata[at + 1]))
            continue;
        GString *const line = g_string_new(INDENT "steps   ");
        for (const char *separator = ""; at < lines->len && plain_instruction(lines->pdata[at]) &&
                                         line->len + strlen(lines->pdata[at]) < DENSE_COLUMNS;
             separator = ", ") {
            g_autofree char *argument = braced(plain_instruction(lines->pdata[at]));
            g_string_append_printf(line, "%s%s", separator, argument);
            g_ptr_array_remove_index(lines, at);
        }
        g_ptr_array_insert(lines, (gint)at, g_string_free(line, FALSE));
    }
}

static bool is_call(const char *line, const char *routine)
{
    g_autofree char *call = g_strconcat(INDENT "call    ", routine, NULL);
    return g_str_has_prefix(line, call) && strchr(" ", line[strlen(call)]);
}

/* The next line that could tell whether a trial has been started afresh, or the count of lines. */
static guint next_telling(const GPtrArray *lines, guint at)
{
    while (++at < lines->len &&
           (strstr(lines->pdata[at], "\", part") || strstr(lines->pdata[at], "set_cr0") ||
            *(const char *)lines->pdata[at] == '+'))
        continue;
    return at;
}

/* If nothing looks at what a trial has left, then ending one may start the next. */
static void join_trials(GPtrArray *lines)
{
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(guint));

    for (guint at = 0; at < lines->len; at++) {
        const guint next = next_telling(lines, at);
        if (next == lines->len ||
            !(is_call(lines->pdata[at], "keep") || is_call(lines->pdata[at], "compare")))
            continue;
        if (!is_call(lines->pdata[next], "new_trial"))
            return;
        if (!strstr(lines->pdata[next - 1], "set_cr0")) /* which changes the flags */
            g_array_prepend_val(starts, next);
    }
    for (guint at = 0; at < starts->len; at++)
        g_ptr_array_remove_index(lines, g_array_index(starts, guint, at));
    g_ptr_array_add(lines, g_strdup("+renews"));
}

/* NOLINTNEXTLINE(misc-no-recursion): recipes nest, but none calls itself. */
static bool add_steps(struct maker *maker, GPtrArray *lines, const struct script *script,
                      GError **error)
{
    for (guint at = 0; at < script->steps->len; at++)
        if (!add_step(maker, lines, script->steps->pdata[at], error))
            return false;
    return true;
}

bool body_make(struct body *body, const struct script *script, bool dense, GError **error)
{
    g_autoptr(GPtrArray) choices = g_ptr_array_new();
    g_autoptr(GHashTable) uses = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) written = g_hash_table_new(NULL, NULL);
    struct maker maker = {body, script, dense, NULL, choices, uses, written};

    *body = (struct body){g_ptr_array_new_with_free_func(g_free),
                          g_ptr_array_new_with_free_func(g_free), script->needs, false,
                          leaves_strays(script, true)};
    count_uses(&maker, script);
    if (!add_steps(&maker, body->steps, script, error))
        return false;
    if (dense) {
        join_steps(body->steps);
        join_steps(body->subroutines);
        if (body->subroutines->len == 0)
            join_trials(body->steps);
    }
    return true;
}

void body_clear(struct body *body)
{
    g_ptr_array_unref(body->steps);
    g_ptr_array_unref(body->subroutines);
}
