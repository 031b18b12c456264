#include "lib/base/memory.h"

void *memset(void *target, int value, size_t size)
{
    void *to = target;
    __asm__ volatile("rep stosb" : "+D"(to), "+c"(size) : "a"(value) : "memory");
    return target;
}

void *memcpy(void *target, const void *source, size_t size)
{
    void *to = target;
    __asm__ volatile("rep movsb" : "+D"(to), "+S"(source), "+c"(size) : : "memory");
    return target;
}
