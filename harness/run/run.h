/* One run of the suite on one set-up. Several can go at once, each in a thread. */
#ifndef RUN_H
#define RUN_H

#include "run/job.h"

/* False unless the log is complete. Nothing is left behind either way, but in `keep`. */
bool run_perform(struct run *run);
void run_clear(struct run *run);

#endif
