/* What C sees of traps.asm. */
#ifndef TRAPS_H
#define TRAPS_H

#include "lib/base/guest.h"

uint8_t ROUTINE(trap_event, uint8_t vector, uintptr_t return_address);

#endif
