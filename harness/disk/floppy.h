/* Floppy images that are more than their sectors, by LibDsk where the build has it. */
#ifndef FLOPPY_H
#define FLOPPY_H

#include <glib.h>
#include <stdbool.h>

bool floppy_is_wrapped(const GString *bytes);
/* The sectors in order. Fails, with the way to convert it, on a format that is known and not read.
 */
GString *floppy_unwrap(const char *name, const GString *bytes, GError **error);

#endif
