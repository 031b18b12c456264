/* What C sees of fpu.asm. */
#ifndef FPU_H
#define FPU_H

#include "lib/base/guest.h"

void ROUTINE(fpu_clean, void);

#endif
