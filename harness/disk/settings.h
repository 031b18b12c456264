/* The text of PCQUIRKS.CFG, which boot/settings.asm reads. */
#ifndef SETTINGS_H
#define SETTINGS_H

#include <glib.h>
#include <stdbool.h>

/* What the command line asks for. Any of these may be NULL. */
struct choices {
    char *label, *note, *baud, *port;
    char **only, **skip;
    char **pairs; /* "name=value" */
};

void choices_clear(struct choices *choices);
/* These check the value as the disk will. A later line overrides an earlier one. */
bool settings_add(GString *text, const char *name, const char *value, GError **error);
bool settings_add_pairs(GString *text, char *const *pairs, GError **error);
bool settings_add_choices(GString *text, const struct choices *choices, GError **error);
/* The last value that the functions above gave the name, as the disk would take it; or NULL. */
char *settings_value(const GString *text, const char *name);
/* Every glob of `only` or `skip`, as the disk would take them; or NULL. */
char **settings_globs(const GString *text, const char *name);
/* char *: those of both that match no case. */
GPtrArray *settings_idle_globs(const GString *text);
/* README.TXT, which ends with a list of the settings. */
GString *settings_readme(void);
/* The comments that a new disk's file starts with. */
GString *settings_template(void);

#endif
