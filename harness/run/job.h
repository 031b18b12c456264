/* What one run is asked to do, and what came of it. */
#ifndef JOB_H
#define JOB_H

#include "disk/settings.h"
#include "run/setup.h"

enum { RUN_DEFAULT_TIMEOUT = 600, RUN_DEFAULT_STALL = 20 };

struct run {
    const struct setup *setup;
    const struct choices *choices;
    const char *program; /* NULL for the set-up's own */
    char *const *extra;  /* NULL, or more arguments for it */
    const char *vm;      /* the directory of an 86Box machine, or NULL */
    const char *keep;    /* a directory to work in and leave behind, or NULL */
    int timeout, stall;  /* seconds for the whole run, and for one record */

    GString *log; /* whatever arrived, even after a failure */
    GError *error;
};

#endif
