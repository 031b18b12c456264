/* Takes lines out of a reproducer that is a little too long. */
#ifndef SHORTEN_H
#define SHORTEN_H

#include <glib.h>

/* Blank lines go first. Then constants are put in place of their names. It stops once no more than
 * `most` are left. */
void shorten(GPtrArray *lines, guint most);

#endif
