/* What a `fatal` record means, in words. */
#ifndef FATAL_H
#define FATAL_H

#include "log/entry.h"

/* What happened, and what to try. */
char *fatal_in_words(const struct entry *entry);
/* False unless the record casts doubt on earlier ones. `number` is then the last that it does not.
 */
bool fatal_last_intact(const struct entry *entry, uint32_t *number);

#endif
