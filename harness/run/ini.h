/* What people write in a set-up file, beyond what GLib's reader takes. */
#ifndef INI_H
#define INI_H

#include <glib.h>
#include <stdbool.h>

/* `KEY += VALUE` becomes a key of its own: KEY, this mark, and a number. */
#define INI_ADDS "+"

/* Without comments, with continued lines joined, and with keys in lower case. */
GString *ini_tidy(const char *text);
/* A word of a command, with ~/ written out. A path that leads nowhere from the working directory,
 * but somewhere from `home` (which may be NULL), is taken from there. */
char *ini_find_path(const char *word, const char *home, bool is_program);

#endif
