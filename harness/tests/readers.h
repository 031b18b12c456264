/* Each reader on any bytes at all, with what must hold afterwards. They abort if it does not.
 * The property tests and the fuzzer both call these. */
#ifndef READERS_H
#define READERS_H

#include <stddef.h>
#include <stdint.h>

void read_as_log(const uint8_t *bytes, size_t size);
void read_as_disk(const uint8_t *bytes, size_t size);
void read_as_setups(const uint8_t *bytes, size_t size);
void read_as_rules(const uint8_t *bytes, size_t size);

#endif
