/* Writing files without destroying a log. */
#ifndef SAVE_H
#define SAVE_H

#include <glib.h>
#include <stdbool.h>

/* Fails if the file is a disk, or the image of one. */
bool save_check_is_no_disk(const char *path, GError **error);
/* Fails on that too, and on any file in which a log is found. */
bool save_check_holds_no_log(const char *path, GError **error);
/* An earlier log gives way only to a whole run of the same label. Else it stays, as PATH.N. */
bool save_log(const char *path, const GString *text, bool whole, GError **error);

#endif
