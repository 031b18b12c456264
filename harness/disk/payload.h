/* The bytes of PCQUIRKS.SYS: the stage, and behind it the packed 386 tier and banks. */
#ifndef PAYLOAD_H
#define PAYLOAD_H

#include <glib.h>
#include <stdint.h>

/* Of the name of each bank's asset. */
#define PAYLOAD_BANK_PREFIX "bank-"

struct payload {
    GByteArray *bytes; /* whole sectors */
    uint16_t stage_sectors;
    uint32_t stage_sum; /* which the boot sector checks */
};

/* It is made once, and may be asked for by several threads. */
const struct payload *payload_get(void);
/* There is one for each folder of probes, and one for the closing screen. */
size_t payload_bank_count(void);

#endif
