/* NASM source for a boot floppy that asks one case's question, and needs nothing else of ours. */
#ifndef REPRO_H
#define REPRO_H

#include "base/catalog.h"
#include "judge/finding.h"

enum { REPRO_LINES_MAX = 200 };

/* Fails, and says why, for a case that has no such source. */
char *repro_source(const struct catalog_case *one, GError **error);
/* The command that prints the source for one of the finding's first cases, or "". */
char *repro_command(const struct finding *finding);

#endif
