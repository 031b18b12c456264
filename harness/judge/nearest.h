/* Ranks machines by how like one log they answer. harness/web/nearest.js does the same. */
#ifndef NEAREST_H
#define NEAREST_H

#include "log/log.h"

struct neighbour {
    const struct log *log;
    size_t shared;        /* cases that both have answered */
    size_t alike;         /* those of them with the same answer */
    size_t answered;      /* by this one, in all */
    GPtrArray *different; /* const struct entry *: each other one's answer in the first log, and
                             then in this */
};

/* struct neighbour, the nearest first. That is the one with the most answers alike, and not the
 * greatest share, which would favour a machine that answers little. One with no case in common is
 * left out. */
GArray *nearest_rank(const struct log *log, const GPtrArray *others);

#endif
