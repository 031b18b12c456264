/* A pseudo-terminal in raw mode, for an emulator that talks only to one. */
#ifndef TERMINAL_PAIR_H
#define TERMINAL_PAIR_H

#include <glib.h>
#include <stdbool.h>

struct terminal_pair {
    int ours;   /* never blocks */
    int theirs; /* held open, so that ours does not hang up between two emulators */
    char *path; /* NULL while it is closed */
};

bool terminal_pair_open(struct terminal_pair *pair, GError **error);
void terminal_pair_close(struct terminal_pair *pair);

#endif
