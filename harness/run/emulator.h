/* A run in an emulator, in a directory of its own. */
#ifndef EMULATOR_H
#define EMULATOR_H

#include "run/job.h"

bool run_emulator(struct run *run, const char *directory);

#endif
