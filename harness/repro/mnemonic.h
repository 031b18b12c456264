/* An instruction of a step, as a person would write it for a 16-bit program. */
#ifndef MNEMONIC_H
#define MNEMONIC_H

#include "repro/script.h"

/* The generated cases give bytes and a manual's name. Only an encoding that an assembler would not
 * choose stays as `db`. */
char *mnemonic_of(const struct instruction *instruction);
/* Replaces the names by which a probe writes a register of any width. */
char *mnemonic_narrowed(const char *text);

#endif
