#include "repro/script.h"

#include <stdbool.h>
#include <string.h>

#include "base/files.h"

#define RECIPE_PREFIX "recipe_"

static struct {
    char *text;
    GPtrArray *all; /* two files may have a recipe of one name */
    GHashTable *cases, *recipes;
} scripts;

static struct script *new_script(GHashTable *table, char *name)
{
    struct script *const script = g_new0(struct script, 1);

    name[strcspn(name, " ")] = '\0';
    script->name = name;
    script->steps = g_ptr_array_new();
    g_ptr_array_add(scripts.all, script);
    g_hash_table_insert(table, name, script);
    return script;
}

static struct step *new_step(struct script *script, const char *routine)
{
    struct step *const step = g_new0(struct step, 1);

    step->routine = routine;
    step->arguments = g_ptr_array_new();
    step->instructions = g_array_new(FALSE, FALSE, sizeof(struct instruction));
    g_ptr_array_add(script->steps, step);
    return step;
}

/* They are parted by the commas that stand outside strings. */
static void add_arguments(struct step *step, char *text)
{
    char quote = '\0';

    if (g_str_has_prefix(text, RECIPE_PREFIX))
        step->called = g_hash_table_lookup(scripts.recipes, text + strlen(RECIPE_PREFIX));
    for (char *at = text;; at++) {
        if (*at == '"' || *at == '\'')
            quote = (char)(quote == *at ? '\0' : quote ? quote : *at);
        if (*at && (quote || *at != ','))
            continue;
        const bool is_last = !*at;
        *at = '\0';
        g_ptr_array_add(step->arguments, g_strstrip(text));
        if (is_last)
            return;
        text = at + 1;
    }
}

static void add_to_step(struct step *step, const char *keyword, char *text)
{
    GArray *const instructions = step->instructions;

    if (strcmp(keyword, "+with") == 0) {
        add_arguments(step, text);
    } else if (strcmp(keyword, "+code") == 0) {
        const struct instruction instruction = {text, NULL};
        g_array_append_val(instructions, instruction);
    } else if (strcmp(keyword, "+name") == 0) {
        g_array_index(instructions, struct instruction, instructions->len - 1).name = text;
    } else if (strcmp(keyword, "step") == 0 && !step->description) {
        step->description = text;
    }
}

static void read_scripts(void)
{
    struct script *script = NULL;
    struct step *step = NULL;

    scripts.text = g_strdup(asset_find("steps.txt")->start);
    scripts.all = g_ptr_array_new();
    scripts.cases = g_hash_table_new(g_str_hash, g_str_equal);
    scripts.recipes = g_hash_table_new(g_str_hash, g_str_equal);
    for (char *line = scripts.text, *end; (end = strchr(line, '\n')); line = end + 1) {
        char *const text = strchr(line, ' ') + 1;
        *end = text[-1] = '\0';
        if (strcmp(line, "case") == 0 || strcmp(line, "recipe") == 0) {
            script = new_script(*line == 'c' ? scripts.cases : scripts.recipes, text);
            step = NULL;
        } else if (script && strcmp(line, "+step") == 0) {
            step = new_step(script, text);
        } else if (script && strcmp(line, "+needs") == 0) {
            script->needs = g_ascii_strtoull(text, NULL, 10);
        } else if (script && strcmp(line, "+kind") == 0) {
            script->kind = (uint16_t)g_ascii_strtoull(text, NULL, 10);
        } else if (step) {
            add_to_step(step, line, text);
        }
    }
}

const struct script *script_find(const char *id)
{
    if (!scripts.text)
        read_scripts();
    return g_hash_table_lookup(scripts.cases, id);
}
