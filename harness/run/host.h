/* A run on this computer's own processor, in a directory of its own. */
#ifndef HOST_H
#define HOST_H

#include "run/job.h"

bool run_host(struct run *run, const char *directory);

#endif
