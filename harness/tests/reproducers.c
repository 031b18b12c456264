/* Writes ID.asm for every case that has a reproducer, as `repro` does for one, and prints why each
 * other has none. */
#include <stdio.h>

#include "repro/repro.h"

int main(void)
{
    for (guint at = 0; at < catalog_cases()->len; at++) {
        const struct catalog_case *const one = catalog_cases()->pdata[at];
        g_autoptr(GError) error = NULL;
        g_autofree char *source = repro_source(one, &error);
        g_autofree char *name = g_strconcat(one->id, ".asm", NULL);

        if (!source)
            printf("%s: %s\n", one->id, error->message);
        else if (!g_file_set_contents_full(name, source, -1, G_FILE_SET_CONTENTS_NONE, 0644, NULL))
            return 1;
    }
    return 0;
}
