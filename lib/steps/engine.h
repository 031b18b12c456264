/* What C sees of engine.asm. */
#ifndef ENGINE_H
#define ENGINE_H

#include "lib/base/guest.h"

void ROUTINE(engine_reset, void);
void ROUTINE(engine_run, const void *body);
void ROUTINE(engine_finish, void);
void ROUTINE(step_resume, void);

#endif
