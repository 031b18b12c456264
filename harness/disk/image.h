/* Builds a boot disk, or the ROM form. The same arguments give the same bytes. */
#ifndef IMAGE_H
#define IMAGE_H

#include <glib.h>
#include <stdbool.h>

#define IMAGE_ROM "rom"

/* `size` is 360k, 720k, 1200k, 1440k or IMAGE_ROM; `settings` is the text of PCQUIRKS.CFG. */
GString *image_build(const char *size, const GString *settings, GError **error);
bool image_is_rom(const GString *bytes);

#endif
