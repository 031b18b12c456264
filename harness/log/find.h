/* Finds the text of a log in whatever it was sent in: an archive, a mail, a disk, a damaged disk.
 */
#ifndef FIND_H
#define FIND_H

#include <glib.h>

enum { FIND_MEBIBYTES_MAX = 64, FIND_DEPTH_MAX = 4 };

/* struct log *. Changes `bytes`. */
GPtrArray *runs_in_bytes(const char *source, GString *bytes, GError **error);
/* The same for a file of any size, of which only the sectors that look like a log's are kept. */
GPtrArray *runs_in_sectors(const char *path, GError **error);

#endif
