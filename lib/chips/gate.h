/* What C sees of gate.asm. */
#ifndef GATE_H
#define GATE_H

#include "lib/base/guest.h"

uint8_t ROUTINE(a20_wraps, void);
uint8_t ROUTINE(a20_open, void);
void ROUTINE(a20_close, void);
void ROUTINE(a20_restore, void);

#endif
