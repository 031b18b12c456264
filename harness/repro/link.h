/* Completes a reproducer: adds the parts, constants and numbers that its steps use, and no others.
 */
#ifndef LINK_H
#define LINK_H

#include "repro/body.h"

/* Returns the lines, char *. `names` has the flags that conditions may test, and gains every name
 * in use. */
GPtrArray *link_source(const struct body *body, const char *id, GHashTable *names);

#endif
