/* A case's steps as the guest has them: each routine with its arguments, and each shared list of
 * steps as itself. It is read from build/guest/steps.txt, which the step macros write. */
#ifndef SCRIPT_H
#define SCRIPT_H

#include <glib.h>
#include <stdint.h>

struct instruction {
    const char *text; /* as the probe's source has it, which may be `db` and its bytes */
    const char *name; /* as a manual has it, or NULL */
};

struct step {
    const char *routine;
    GPtrArray *arguments;    /* char * */
    GArray *instructions;    /* struct instruction */
    const char *description; /* or NULL */
    const struct script *called;
};

struct script {
    const char *name;
    GPtrArray *steps; /* struct step * */
    uint64_t needs;   /* of a case, without those of its optional parts */
    uint16_t kind;    /* of its instruction, as in lib/steps/form_kinds.inc */
};

/* NULL if there is no such row. The id has no mode's suffix. */
const struct script *script_find(const char *id);

#endif
