/* The commands that tell what the program knows: explain, repro, cases and machines. */
#include <stdio.h>
#include <string.h>

#include "base/catalog.h"
#include "base/console.h"
#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "commands/command.h"
#include "judge/finding.h"
#include "judge/rule_words.h"
#include "log/load.h"
#include "report/listing.h"
#include "repro/repro.h"

enum { NAME_COLUMNS = 20, ID_COLUMNS = 32, RULE_INDENT = 6 };

/* Takes the words. */
static void print_sentence(const char *start, char *words)
{
    g_autofree char *sentence = g_strconcat(start, words, ".", NULL);
    if (*words)
        print_wrapped(sentence, RULE_INDENT);
    g_free(words);
}

static void print_clause(const struct rules *rules, const struct clause *clause)
{
    static const char *const culprits[LAYER_COUNT] = {"CPU", "board", "firmware"};
    const struct rule *const rule = clause->rule;

    printf("  [%s] %s\n", standing_name(rule->standing), rule->source);
    print_wrapped(rule->says, RULE_INDENT);
    print_sentence("This applies where ", words_for_condition(rules, rule));
    print_sentence("It is judged only if ", words_for_preconditions(clause));
    if (!rule_binds(rule))
        return;
    g_autofree char *start =
        rule->is_advisory ? g_strdup("There is a remark, but no failure, unless ")
                          : g_strdup_printf("The %s is at fault unless ", culprits[rule->layer]);
    print_sentence(start, words_for_tests(clause->tests));
}

static void print_sources(const char *id)
{
    struct rules *const rules = rules_built_in();
    const GPtrArray *const clauses = rules_for(rules, id);

    puts("\nWhat the sources say:");
    for (guint at = 0; at < clauses->len; at++)
        print_clause(rules, clauses->pdata[at]);
    for (guint at = 0; at < rules->controls->len; at++) {
        const struct control *const control = rules->controls->pdata[at];
        if (strcmp(control->id, id) != 0 && rules_globs_match(control->globs, id))
            printf("  Its control is %s.\n", control->id);
    }
}

/* Whether it is one of many recorded machines whose names start with the same word. */
static bool is_one_of_many(const GPtrArray *logs, const struct log *log)
{
    const size_t size = strcspn(log->source, "-") + 1;
    size_t count = 0;
    for (guint at = 0; at < logs->len; at++)
        count += strncmp(((const struct log *)logs->pdata[at])->source, log->source, size) == 0;
    return count > ATLAS_ABOVE;
}

/* An emulator's many boards would bury the rest, so only the first to give each answer is listed.
 */
static void print_answers(const char *id, const GPtrArray *logs, guint named)
{
    g_autoptr(GHashTable) given = g_hash_table_new(NULL, NULL);
    size_t left_out = 0;

    puts("\nWhat the machines answered:");
    for (guint at = 0; at < logs->len; at++) {
        const struct log *const log = logs->pdata[at];
        if (at >= named && is_one_of_many(logs, log) &&
            !g_hash_table_add(given, (gpointer)log_result(log, id))) {
            left_out++;
            continue;
        }
        struct evaluation *const evaluation = evaluation_new(rules_built_in(), log);
        const struct result *const result = evaluation_find(evaluation, id);
        g_autofree char *name = text_printable(log->source);
        g_autofree char *text = cell_text(result ? result->entry : NULL);
        const bool judged = result && result->entry->kind == KIND_CASE;

        fputs("  ", stdout);
        print_cell(COLOUR_NONE, name, NAME_COLUMNS);
        printf(" %-9s %-11s %s\n", describe_reality(log),
               judged ? verdict_name(result->verdict) : "", text);
        evaluation_free(evaluation);
    }
    if (left_out)
        printf("  %zu more boards give one of these: pcquirks diff --recorded --only %s\n",
               left_out, id);
}

/* The command names a set-up that has answered the case, if any has. */
static void print_reproduction(const char *id, const GPtrArray *logs)
{
    for (guint at = 0; at < logs->len; at++) {
        const struct entry *const entry = log_result(logs->pdata[at], id);
        g_autofree char *setup =
            entry && entry->kind == KIND_CASE ? setup_of_log(logs->pdata[at]) : NULL;
        if (!setup)
            continue;
        g_autofree char *command = reproduction_of(setup, id, false);
        printf("\nTo ask it of one of them, with pcquirks %s (build %s):\n  %s\n", program_version,
               program_build, command);
        return;
    }
}

static enum status no_such_case(const char *id)
{
    enum { SUGGESTED_MAX = 6 };
    const GPtrArray *const cases = catalog_cases();
    /* A part of an id that starts so is a likelier match than any other. */
    g_autofree char *as_part = g_strconcat("*.", id, "*", NULL);
    g_autofree char *anywhere = g_strconcat("*", id, "*", NULL);
    const char *const glob =
        catalog_any_selected((char *const[]){as_part, NULL}, NULL) ? as_part : anywhere;
    g_autoptr(GString) near = g_string_new(NULL);

    for (guint at = 0, found = 0; at < cases->len && found < SUGGESTED_MAX; at++) {
        const struct catalog_case *const one = cases->pdata[at];
        if (text_glob_match(glob, one->id))
            g_string_append_printf(near, "%s%s", found++ ? ", " : "; near it are ", one->id);
    }
    complain("there is no case '%s'%s (see `pcquirks cases`)", id, near->str);
    return STATUS_TROUBLE;
}

static enum status perform_explain(const struct command *command, char **arguments)
{
    g_auto(GStrv) operands =
        command_parse(command, arguments, (const GOptionEntry[]){{0}}, 1, SIZE_MAX);
    g_autoptr(GPtrArray) logs = logs_new();
    g_autoptr(GError) error = NULL;

    if (!operands)
        return STATUS_TROUBLE;
    const struct catalog_case *const one = catalog_find(operands[0]);
    if (!one)
        return no_such_case(operands[0]);
    for (char **operand = operands + 1; *operand; operand++)
        if (!logs_load(logs, *operand, &error))
            return trouble(error);
    const guint named = logs->len;
    logs_load_recorded(logs);

    print_cell(COLOUR_BOLD, one->id, 0);
    printf(": %s\n\n", one->question);
    listing_print(one);
    print_sources(one->id);
    print_answers(one->id, logs, named);
    print_reproduction(one->id, logs);
    return logs_report_problems(logs) ? STATUS_SAME : STATUS_TROUBLE;
}

static enum status perform_repro(const struct command *command, char **arguments)
{
    g_auto(GStrv) operands = command_parse(command, arguments, (const GOptionEntry[]){{0}}, 1, 1);
    g_autoptr(GError) error = NULL;

    if (!operands)
        return STATUS_TROUBLE;
    const struct catalog_case *const one = catalog_find(operands[0]);
    if (!one)
        return no_such_case(operands[0]);
    g_autofree char *source = repro_source(one, &error);
    if (!source) {
        complain("%s has no reproducer: %s. `pcquirks image disk.img --only %s` makes a disk that "
                 "asks it alone",
                 one->id, error->message, one->id);
        return STATUS_TROUBLE;
    }
    fputs(source, stdout);
    return STATUS_SAME;
}

static enum status perform_cases(const struct command *command, char **arguments)
{
    g_auto(GStrv) operands =
        command_parse(command, arguments, (const GOptionEntry[]){{0}}, 0, SIZE_MAX);
    g_autoptr(GError) error = NULL;
    const GPtrArray *const cases = catalog_cases();

    if (!operands)
        return STATUS_TROUBLE;
    char *const *const only = operands[0] ? operands : NULL;
    if (!catalog_check_selection(only, NULL, &error))
        return trouble(error);
    for (guint at = 0; at < cases->len; at++) {
        const struct catalog_case *const one = cases->pdata[at];
        if (catalog_selects(only, NULL, one->id))
            printf("%-*s %s\n", ID_COLUMNS, one->id, one->question);
    }
    return STATUS_SAME;
}

static void print_named(const char *name, const char *text)
{
    g_autofree char *printable_name = text_printable(name);
    g_autofree char *printable = text_printable(text ? text : "");
    fputs("  ", stdout);
    print_cell(COLOUR_BOLD, printable_name, NAME_COLUMNS);
    printf(" %s\n", printable);
}

static enum status perform_machines(const struct command *command, char **arguments)
{
    g_auto(GStrv) setup_files = NULL;
    const GOptionEntry options[] = {OPTION_SETUPS(&setup_files), {0}};
    g_auto(GStrv) operands = command_parse(command, arguments, options, 0, 0);
    g_autoptr(GPtrArray) logs = logs_new();
    g_autoptr(GError) error = NULL;

    if (!operands)
        return STATUS_TROUBLE;
    struct setups *const setups = setups_load(setup_files, &error);
    if (!setups)
        return trouble(error);
    puts("Set-ups, for run and matrix:");
    for (guint at = 0; at < setups_all(setups)->len; at++) {
        const struct setup *const setup = setups_all(setups)->pdata[at];
        print_named(setup->name, setup_value(setup, "about"));
    }
    setups_free(setups);

    puts("\nRecorded machines, for wherever a log is taken:");
    logs_load_recorded(logs);
    for (guint at = 0; at < logs->len; at++) {
        const struct log *const log = logs->pdata[at];
        const char *const note = log_fact(log, "note", "text");
        g_autofree char *text = text_of_value(note ? note : "");
        g_autofree char *chipset = describe_chipset(log);
        g_autofree char *about = g_strconcat(text, *chipset ? "; " : "", chipset, NULL);
        print_named(log->source, about);
    }
    return STATUS_SAME;
}

const struct command command_explain = {
    "explain", "CASE [LOG]...",
    "Tell what a case does, what each source says, and who answered what",
    "The answers are those of the recorded machines, and of any LOG.", perform_explain};

const struct command command_repro = {
    "repro", "CASE", "Print NASM source for a boot floppy that asks one question",
    "`nasm -f bin` assembles it. Padded to 1.44M and booted, it prints the case's answer on COM1.\n"
    "Exit status: 0, or 2 for a case that cannot be asked in 200 lines.",
    perform_repro};

const struct command command_cases = {"cases", "[GLOB]...", "List the cases and their questions",
                                      "In a GLOB, * is any text and ? any character.",
                                      perform_cases};

const struct command command_machines = {
    "machines", "", "List the set-ups and the recorded machines",
    "Set-ups of your own are read from ~/.config/pcquirks/setups.ini.", perform_machines};
