/* The commands that read logs: show, check, diff and nearest. */
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "commands/command.h"
#include "judge/known.h"
#include "log/load.h"
#include "log/save.h"
#include "report/nearest_text.h"

#define WHAT_A_LOG_IS                                                                              \
    "A LOG is a capture, a disk image, - for standard input, or a recorded machine's name.\n"      \
    "LOG:N picks one run of several."

static bool load_one(GPtrArray *logs, const char *argument, GError **error)
{
    if (!logs_load(logs, argument, error))
        return false;
    logs_name(logs);
    return logs->len == 1 ||
           fail(error, "%s is %u runs, and this command takes one", argument, logs->len);
}

static enum status perform_show(const struct command *command, char **arguments)
{
    gboolean raw = FALSE;
    const GOptionEntry options[] = {
        OPTION_FLAG("raw", &raw, "Print the run's sound records as a clean log"), {0}};
    g_auto(GStrv) operands = command_parse(command, arguments, options, 1, 1);
    g_autoptr(GPtrArray) logs = logs_new();
    g_autoptr(GError) error = NULL;

    if (!operands)
        return STATUS_TROUBLE;
    if (!logs_load(logs, operands[0], &error))
        return trouble(error);
    logs_name(logs);
    for (guint at = 0; at < logs->len; at++) {
        g_autoptr(GString) text = raw ? log_text(logs->pdata[at]) : NULL;
        if (text)
            fputs(text->str, stdout);
        else
            show_log(logs->pdata[at]);
    }
    return logs_report_problems(logs) ? STATUS_SAME : STATUS_TROUBLE;
}

struct check_options {
    char *format, *known, *new_known;
    gboolean all;
    struct selection selection;
};

/* If the suite has changed since the known file was written, says how to catch up. */
static void offer_adoption(const struct evaluation *evaluation, const char *name,
                           const struct check_options *options, struct log *log)
{
    const guint count = evaluation->newly_judged->len + evaluation->pardoned->len;
    g_autoptr(GString) command = g_string_new("pcquirks check");

    if (count == 0 || options->new_known)
        return;
    text_append_argument(command, NULL, name);
    for (char **glob = options->selection.only; glob && *glob; glob++)
        text_append_argument(command, "--only", *glob);
    for (char **glob = options->selection.skip; glob && *glob; glob++)
        text_append_argument(command, "--skip", *glob);
    text_append_argument(command, "--layer", options->selection.layer);
    text_append_argument(command, "--write-known", options->known);
    g_ptr_array_add(
        log->warnings,
        g_strdup_printf(
            "the known file is older than this suite, which judges %u case%s differently. "
            "That fails nothing. To adopt the change: %s",
            count, text_plural(count), command->str));
}

static bool use_known(struct evaluation *evaluation, const char *path, GError **error)
{
    g_autofree char *text = file_read_text(path, error);
    return text && known_apply(evaluation, path, text, error);
}

/* What cannot be carried over whole into the new file is kept beside it. */
static bool save_known(struct evaluation *evaluation, const char *path, GError **error)
{
    if (evaluation->log->problems->len)
        return fail(error, "%s is not written, as the log is incomplete: %s", path,
                    (const char *)evaluation->log->problems->pdata[0]);
    if (!save_check_holds_no_log(path, error))
        return false;
    const bool exists = g_file_test(path, G_FILE_TEST_IS_REGULAR);
    g_autofree char *earlier = exists ? file_read_text(path, NULL) : NULL;
    g_autofree char *text = earlier ? known_text(evaluation, earlier) : NULL;
    if (exists && (!text || strstr(text, TEXT_UNREADABLE)) && !save_set_aside(path, error))
        return false;
    if (!text)
        text = known_text(evaluation, NULL);
    return file_write(path, text, strlen(text), error) &&
           known_apply(evaluation, path, text, error);
}

static void warn_of_idle_globs(const struct evaluation *evaluation, struct log *log)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new();
    for (guint at = 0; at < evaluation->results->len; at++)
        g_ptr_array_add(
            ids, (gpointer)((const struct result *)evaluation->results->pdata[at])->entry->id);
    selection_warn_of_idle(evaluation->selection, ids, log->warnings);
}

static enum status check_log(const char *name, const struct check_options *options)
{
    g_autoptr(GPtrArray) logs = logs_new();
    g_autoptr(GError) error = NULL;
    const struct report_format *const format = format_find(options->format, &error);

    if (!format || !selection_check(&options->selection, &error) || !load_one(logs, name, &error))
        return trouble(error);
    struct log *const log = logs->pdata[0];
    struct evaluation *const evaluation = evaluation_new(rules_built_in(), log);
    evaluation_select(evaluation, &options->selection);
    warn_of_idle_globs(evaluation, log);
    if (evaluation->results->len == evaluation->counts[VERDICT_SKIPPED] &&
        log_count(log, KIND_FATAL) == 0)
        g_ptr_array_add(log->problems, g_strdup("no case was answered, so nothing is checked"));
    if ((!options->known || use_known(evaluation, options->known, &error)) &&
        (!options->new_known || save_known(evaluation, options->new_known, &error))) {
        offer_adoption(evaluation, name, options, log);
        format->check(evaluation, options->all);
    }
    const enum status status = evaluation_unexpected(evaluation) ? STATUS_DIFFERENT : STATUS_SAME;
    evaluation_free(evaluation);
    if (error)
        return trouble(error);
    return logs_report_problems(logs) ? status : STATUS_TROUBLE;
}

static enum status perform_check(const struct command *command, char **arguments)
{
    struct check_options chosen = {0};
    const GOptionEntry options[] = {
        OPTIONS_FOR_REPORT(&chosen.format, &chosen.all),
        OPTIONS_FOR_SELECTION(chosen.selection),
        OPTION_TEXT("known", &chosen.known, "FILE", "Accept the deviations that this file lists"),
        OPTION_TEXT("write-known", &chosen.new_known, "FILE",
                    "Write or update such a file from this log, and accept them"),
        {0}};
    g_auto(GStrv) operands = command_parse(command, arguments, options, 1, 1);
    const enum status status = operands ? check_log(operands[0], &chosen) : STATUS_TROUBLE;

    g_free(chosen.format);
    g_free(chosen.known);
    g_free(chosen.new_known);
    selection_clear(&chosen.selection);
    return status;
}

static enum status diff_logs(char *const *names, bool recorded, const struct selection *selection,
                             const char *format_name, bool all)
{
    g_autoptr(GPtrArray) logs = logs_new();
    g_autoptr(GError) error = NULL;
    const struct report_format *const format = format_find(format_name, &error);
    g_autoptr(GPtrArray) unread = g_ptr_array_new_with_free_func(g_free);

    if (!format || !selection_check(selection, &error))
        return trouble(error);
    for (; *names; names++) {
        if (!logs_load(logs, *names, &error)) {
            g_ptr_array_add(unread, text_printable(error->message));
            g_clear_error(&error);
        }
    }
    if (recorded)
        logs_load_recorded(logs);
    if (logs->len < 2) {
        for (guint at = 0; at < unread->len; at++)
            complain("%s", (const char *)unread->pdata[at]);
        if (unread->len == 0)
            complain("diff needs two logs or more; usage: pcquirks diff %s", command_diff.operands);
        return STATUS_TROUBLE;
    }
    return command_compare(logs, unread, selection, format, all);
}

static enum status perform_diff(const struct command *command, char **arguments)
{
    struct selection selection = {0};
    g_autofree char *format_name = NULL;
    gboolean all = FALSE;
    gboolean recorded = FALSE;
    const GOptionEntry options[] = {
        OPTIONS_FOR_REPORT(&format_name, &all),
        OPTIONS_FOR_SELECTION(selection),
        OPTION_FLAG("recorded", &recorded, "Add every recorded machine"),
        {0}};
    g_auto(GStrv) operands = command_parse(command, arguments, options, 0, SIZE_MAX);
    const enum status status =
        operands ? diff_logs(operands, recorded, &selection, format_name, all) : STATUS_TROUBLE;

    selection_clear(&selection);
    return status;
}

static enum status perform_nearest(const struct command *command, char **arguments)
{
    gboolean all = FALSE;
    const GOptionEntry options[] = {OPTION_FLAG("all", &all, "List every machine, not only five"),
                                    {0}};
    g_auto(GStrv) operands = command_parse(command, arguments, options, 1, 1);
    g_autoptr(GPtrArray) logs = logs_new();
    g_autoptr(GPtrArray) recorded = logs_new();
    g_autoptr(GError) error = NULL;

    if (!operands)
        return STATUS_TROUBLE;
    if (!load_one(logs, operands[0], &error))
        return trouble(error);
    struct log *const log = logs->pdata[0];
    logs_load_recorded(recorded);
    g_autoptr(GArray) neighbours = nearest_rank(log, recorded);
    if (neighbours->len)
        print_nearest(log, neighbours, all);
    else
        g_ptr_array_add(log->problems,
                        g_strdup("it has answered no case that a recorded machine has"));
    return logs_report_problems(logs) ? STATUS_SAME : STATUS_TROUBLE;
}

const struct command command_nearest = {
    "nearest", "LOG", "List the recorded machines that are most like this one",
    WHAT_A_LOG_IS "\nExit status: 0 for a complete run, 2 for trouble.", perform_nearest};

const struct command command_show = {
    "show", "LOG", "Show one log, for people",
    WHAT_A_LOG_IS "\nExit status: 0 for a complete run, 2 for trouble.", perform_show};

const struct command command_check = {
    "check", "LOG", "Hold one log against the documented behaviour",
    WHAT_A_LOG_IS "\nExit status: 0 if nothing deviates, 1 if something does, 2 for trouble.",
    perform_check};

const struct command command_diff = {
    "diff", "LOG LOG...", "Compare two or more machines, differences first",
    WHAT_A_LOG_IS " LOG:all takes them all.\nExit status: 0 for no difference, 1 for a difference, "
                  "2 for trouble.",
    perform_diff};
