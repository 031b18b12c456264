/* What C sees of pit.asm. */
#ifndef PIT_H
#define PIT_H

#include "lib/base/guest.h"

void ROUTINE(delay_ms, uint16_t milliseconds);

#endif
