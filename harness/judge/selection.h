/* Which cases a report is about. The others still count as evidence. */
#ifndef SELECTION_H
#define SELECTION_H

#include <glib.h>
#include <stdbool.h>

/* Each may be NULL. */
struct selection {
    char **only, **skip;
    char *layer;
};

bool selection_check(const struct selection *selection, GError **error);
bool selection_has(const struct selection *selection, const char *id);
void selection_clear(struct selection *selection);

#endif
