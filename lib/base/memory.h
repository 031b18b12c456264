#ifndef MEMORY_H
#define MEMORY_H

#include <stddef.h>

/* The compiler calls these by itself, even in freestanding code. */
void *memset(void *target, int value, size_t size);
void *memcpy(void *target, const void *source, size_t size);

#endif
