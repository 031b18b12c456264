#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/files.h"
#include "base/process.h"
#include "commands/command.h"

static const struct command *const commands[] = {
    &command_run,   &command_matrix,   &command_show,    &command_check,
    &command_diff,  &command_nearest,  &command_explain, &command_repro,
    &command_cases, &command_machines, &command_image,   &command_capture};

static void print_usage(FILE *out)
{
    fputs("Usage: pcquirks COMMAND [OPTION]... [OPERAND]...\n\n"
          "Asks a PC, real or emulated, how its legacy x86 plumbing behaves, and judges the "
          "answers.\n\n",
          out);
    for (size_t at = 0; at < G_N_ELEMENTS(commands); at++)
        fprintf(out, "  %-10s%s\n", commands[at]->name, commands[at]->summary);
    fputs("\n`pcquirks COMMAND --help` has the options; `pcquirks --version` names the build.\n"
          "Exit status: 0 for no difference, 1 for a difference, 2 for trouble.\n",
          out);
}

static enum status dispatch(char **arguments)
{
    const char *const name = arguments[0];
    if (!name) {
        print_usage(stderr);
        return STATUS_TROUBLE;
    }
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_usage(stdout);
        return STATUS_SAME;
    }
    if (strcmp(name, "--version") == 0) {
        printf("pcquirks %s (build %s, log format 1)\n", program_version, program_build);
        return STATUS_SAME;
    }
    for (size_t at = 0; at < G_N_ELEMENTS(commands); at++)
        if (strcmp(commands[at]->name, name) == 0)
            return commands[at]->perform(commands[at], arguments);
    complain("there is no command '%s'; see `pcquirks --help`", name);
    return STATUS_TROUBLE;
}

int main(int count, char **arguments)
{
    enum status status = dispatch(count > 0 ? arguments + 1 : arguments);
    const bool written = fflush(stdout) == 0 && !ferror(stdout);
    signals_deliver();
    if (!written) {
        complain("cannot write to standard output: %s", g_strerror(errno));
        status = STATUS_TROUBLE;
    }
    return (int)status;
}
