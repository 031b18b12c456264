/* The machines that are nearest to one log, for people. */
#ifndef NEAREST_TEXT_H
#define NEAREST_TEXT_H

#include "judge/nearest.h"

void print_nearest(const struct log *log, const GArray *neighbours, bool all);

#endif
