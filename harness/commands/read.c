/* The commands that read logs: show, check and diff. */
#include <stdio.h>
#include <string.h>

#include "base/files.h"
#include "commands/command.h"
#include "judge/known.h"
#include "log/load.h"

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
    if (!load_one(logs, operands[0], &error))
        return trouble(error);
    g_autoptr(GString) text = raw ? log_text(logs->pdata[0]) : NULL;
    if (text)
        fputs(text->str, stdout);
    else
        show_log(logs->pdata[0]);
    return logs_report_problems(logs) ? STATUS_SAME : STATUS_TROUBLE;
}

static bool use_known(struct trial *trial, const char *path, GError **error)
{
    g_autofree char *text = file_read_text(path, error);
    return text && known_apply(trial, path, text, error);
}

static bool save_known(struct trial *trial, const char *path, GError **error)
{
    g_autofree char *text = known_text(trial);
    if (trial->log->problems->len)
        return fail(error, "%s is not written, as the log is incomplete: %s", path,
                    (const char *)trial->log->problems->pdata[0]);
    return file_write(path, text, strlen(text), error) && known_apply(trial, path, text, error);
}

static enum status perform_check(const struct command *command, char **arguments)
{
    g_autofree char *format_name = NULL;
    g_autofree char *known = NULL;
    g_autofree char *new_known = NULL;
    gboolean all = FALSE;
    const GOptionEntry options[] = {
        OPTIONS_FOR_REPORT(&format_name, &all),
        OPTION_TEXT("known", &known, "FILE", "Accept the deviations that this file lists"),
        OPTION_TEXT("write-known", &new_known, "FILE",
                    "Write such a file from this log, and accept them"),
        {0}};
    g_auto(GStrv) operands = command_parse(command, arguments, options, 1, 1);
    g_autoptr(GPtrArray) logs = logs_new();
    g_autoptr(GError) error = NULL;

    if (!operands)
        return STATUS_TROUBLE;
    const struct format *const format = format_find(format_name, &error);
    if (!format || !load_one(logs, operands[0], &error))
        return trouble(error);

    struct trial *const trial = trial_new(rules_built_in(), logs->pdata[0]);
    if ((!known || use_known(trial, known, &error)) &&
        (!new_known || save_known(trial, new_known, &error)))
        format->check(trial, all);
    const enum status status = trial_surprises(trial) ? STATUS_DIFFERENT : STATUS_SAME;
    trial_free(trial);
    if (error)
        return trouble(error);
    return logs_report_problems(logs) ? status : STATUS_TROUBLE;
}

static enum status perform_diff(const struct command *command, char **arguments)
{
    g_autofree char *format_name = NULL;
    gboolean all = FALSE;
    gboolean recorded = FALSE;
    const GOptionEntry options[] = {
        OPTIONS_FOR_REPORT(&format_name, &all),
        OPTION_FLAG("recorded", &recorded, "Add every recorded machine"),
        {0}};
    g_auto(GStrv) operands = command_parse(command, arguments, options, 0, SIZE_MAX);
    g_autoptr(GPtrArray) logs = logs_new();
    g_autoptr(GError) error = NULL;
    bool all_read = true;

    if (!operands)
        return STATUS_TROUBLE;
    const struct format *const format = format_find(format_name, &error);
    if (!format)
        return trouble(error);
    for (char **operand = operands; *operand; operand++) {
        if (!logs_load(logs, *operand, &error)) {
            trouble(error);
            g_clear_error(&error);
            all_read = false;
        }
    }
    if (recorded)
        logs_load_recorded(logs);
    if (logs->len < 2) {
        if (all_read)
            complain("diff needs two logs or more; usage: pcquirks diff %s", command->operands);
        return STATUS_TROUBLE;
    }
    const enum status status = command_compare(logs, format, all);
    return all_read ? status : STATUS_TROUBLE;
}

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
