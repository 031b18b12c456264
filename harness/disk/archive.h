/* Compressed files and archives, by libarchive where the build has it. */
#ifndef PCQ_ARCHIVE_H
#define PCQ_ARCHIVE_H

#include <glib.h>
#include <stdbool.h>

enum { ARCHIVE_MEBIBYTES_MAX = 256, ARCHIVE_MEMBERS_MAX = 1000 };

/* "gzip", "zip" and so on, or NULL. */
const char *archive_kind(const GString *bytes);
/* GString *, one layer down. What they hold is taken from `budget`, in bytes. */
GPtrArray *archive_members(const char *name, const GString *bytes, size_t *budget, GError **error);

#endif
