#include "report/pci_names.h"

#include <string.h>

#include "base/text.h"

enum { ID_DIGITS = 4 };

static const char *read_list(void)
{
    static const char *const paths[] = {"/usr/share/misc/pci.ids", "/usr/share/hwdata/pci.ids"};
    static char *list;
    for (size_t at = 0; at < G_N_ELEMENTS(paths) && !list; at++)
        g_file_get_contents(paths[at], &list, NULL, NULL);
    return list ? list : "";
}

/* A vendor's line has its devices below it, each after one tab. */
char *pci_name(const char *id)
{
    if (!id || strlen(id) != 2 * ID_DIGITS + 1)
        return NULL;
    g_autofree char *lower = g_ascii_strdown(id, -1);
    g_autofree char *vendor = g_strdup_printf("\n%.*s  ", ID_DIGITS, lower);
    g_autofree char *device = g_strdup_printf("\n\t%s  ", lower + ID_DIGITS + 1);
    const char *line = strstr(read_list(), vendor);

    while (line && (line = strchr(line + 1, '\n')) && (line[1] == '\t' || line[1] == '#')) {
        if (g_str_has_prefix(line, device)) {
            line += strlen(device);
            g_autofree char *name = g_strndup(line, strcspn(line, "\n"));
            return text_printable(name);
        }
    }
    return NULL;
}
