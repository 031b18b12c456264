/* The lines of a reproducer that stand for the case's own steps. */
#ifndef BODY_H
#define BODY_H

#include <stdbool.h>

#include "repro/script.h"

struct body {
    /* char *. A line may still have a condition, as harness/repro/parts.h describes. */
    GPtrArray *steps, *subroutines;
    uint64_t needs; /* with those of the optional parts, which a reproducer always runs */
    bool uses_bx, has_strays;
};

/* With `dense`, several instructions share a line. Fails on a step that has no part. */
bool body_make(struct body *body, const struct script *script, bool dense, GError **error);
void body_clear(struct body *body);

#endif
