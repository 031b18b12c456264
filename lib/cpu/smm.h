/* One visit to System Management Mode. */
#ifndef SMM_H
#define SMM_H

#include <stdint.h>

/* Grants NEED_SMRAM on a known chipset whose SMRAM is in use and not locked. */
void smm_identify(void);
/* Has the stage's handler do an SMM_ action. The case is skipped if the SMI never reaches it. */
void smm_visit(uint16_t action);
/* The same in two halves, for an SMI that comes from elsewhere. */
void smm_prepare(uint16_t action);
void smm_finish(void);

#endif
