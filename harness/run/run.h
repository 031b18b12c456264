/* One run of the suite on one set-up. Several can go at once, each in a thread. */
#ifndef RUN_H
#define RUN_H

#include "disk/settings.h"
#include "run/setup.h"

enum { RUN_DEFAULT_TIMEOUT = 600, RUN_DEFAULT_STALL = 20 };

struct run {
    const struct setup *setup;
    const struct choices *choices;
    const char *program; /* NULL for the set-up's own */
    char *const *extra;  /* NULL, or more arguments for it */
    const char *vm;      /* the directory of an 86Box machine, or NULL */
    int timeout, stall;  /* seconds for the whole run, and for one record */

    GString *log; /* whatever arrived, even after a failure */
    GError *error;
};

/* False unless the log is complete. Nothing is left behind either way. */
bool run_perform(struct run *run);
void run_clear(struct run *run);

/* The two kinds of run, in a directory of their own. */
bool run_emulator(struct run *run, const char *directory);
bool run_host(struct run *run, const char *directory);

#endif
