/* A child process that cannot outlive us, and the signals that ask us to stop. */
#ifndef PROCESS_H
#define PROCESS_H

#include <glib.h>
#include <stdbool.h>

struct process {
    GPid pid; /* 0 when there is none */
    int wait_status;
};

/* From now on Ctrl-C and its like only set a flag, so that the work in hand can clean up. */
void signals_defer(void);
bool signals_pending(void);
/* Dies of the pending signal, if there is one. */
void signals_deliver(void);

enum { PROCESS_NO_INPUT = -1 };

/* `input` is a descriptor. Standard output and standard error go to files, which may be the same.
 */
bool process_start(struct process *process, char **command, char **environment, int input,
                   const char *output, const char *errors, GError **error);
/* The processor time that it has had, in microseconds. */
gint64 process_busy_time(const struct process *process);
bool process_has_ended(const struct process *process);
/* Kills it and whatever it started, and sets wait_status. */
void process_stop(struct process *process);

#endif
