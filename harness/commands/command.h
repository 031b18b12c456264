/* The commands, and what they share. Each takes the arguments from its own name on. */
#ifndef COMMAND_H
#define COMMAND_H

#include "base/error.h"
#include "report/report.h"
#include "run/run.h"

struct command {
    const char *name;
    const char *operands;
    const char *summary;
    const char *details;
    enum status (*perform)(const struct command *command, char **arguments);
};

extern const struct command command_run, command_matrix, command_show, command_check, command_diff,
    command_nearest, command_explain, command_repro, command_cases, command_machines, command_image,
    command_capture;

/* G_OPTION_ARG_FILENAME passes bytes on untouched, whatever the locale. */
#define OPTION_TEXT(name, place, what, help)                                                       \
    {                                                                                              \
        name, 0, 0, G_OPTION_ARG_FILENAME, place, help, what                                       \
    }
#define OPTION_LIST(name, place, what, help)                                                       \
    {                                                                                              \
        name, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, place, help, what                                 \
    }
#define OPTION_NUMBER(name, place, what, help)                                                     \
    {                                                                                              \
        name, 0, 0, G_OPTION_ARG_INT, place, help, what                                            \
    }
#define OPTION_FLAG(name, place, help)                                                             \
    {                                                                                              \
        name, 0, 0, G_OPTION_ARG_NONE, place, help, NULL                                           \
    }
#define OPTIONS_FOR_CHOICES(choices)                                                               \
    OPTION_LIST("only", &(choices).only, "GLOB", "Run only these cases; may be repeated"),         \
        OPTION_LIST("skip", &(choices).skip, "GLOB", "Leave these cases out; may be repeated"),    \
        OPTION_TEXT("note", &(choices).note, "TEXT", "Put a note about the machine in the log"),   \
        OPTION_LIST("set", &(choices).pairs, "NAME=VALUE",                                         \
                    "Give the disk a setting, such as port92=off")
#define OPTIONS_FOR_SELECTION(selection)                                                           \
    OPTION_LIST("only", &(selection).only, "GLOB", "Report only these cases; may be repeated"),    \
        OPTION_LIST("skip", &(selection).skip, "GLOB", "Leave these cases out; may be repeated"),  \
        OPTION_TEXT("layer", &(selection).layer, "LAYER",                                          \
                    "Report only cases about the cpu, board or firmware")
#define OPTIONS_FOR_LIMITS(run)                                                                    \
    OPTION_NUMBER("timeout", &(run).timeout, "SECONDS", "Give up on a run after this long (600)"), \
        OPTION_NUMBER("stall", &(run).stall, "SECONDS", "Call a case hung after this long (20)")
#define OPTION_SETUPS(place)                                                                       \
    OPTION_LIST("setups", place, "FILE", "Read more set-ups from this file")
#define OPTIONS_FOR_REPORT(format, all)                                                            \
    OPTION_TEXT("format", format, "FORMAT", REPORT_FORMATS),                                       \
        OPTION_FLAG("all", all, "List every case, not only the notable ones")

/* Returns the operands, or complains and returns NULL. */
char **command_parse(const struct command *command, char **arguments, const GOptionEntry *options,
                     size_t fewest, size_t most);
bool command_check_limits(const struct run *run, GError **error);
/* Reports on two or more logs, as `diff` does. `unread` is NULL, or says why each other log
 * could not be read. */
enum status command_compare(GPtrArray *logs, const GPtrArray *unread,
                            const struct selection *selection, const struct report_format *format,
                            bool all);

#endif
