/* Builds a boot disk. The same arguments give the same bytes. */
#ifndef IMAGE_H
#define IMAGE_H

#include <glib.h>

/* `size` is 360k, 720k, 1200k or 1440k; `settings` is the text of PCQUIRKS.CFG. */
GString *image_build(const char *size, const GString *settings, GError **error);

#endif
