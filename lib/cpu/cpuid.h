/* What CPUID says. Callers have checked NEED_CPUID. */
#ifndef CPUID_H
#define CPUID_H

#include <stdbool.h>
#include <stdint.h>

uint32_t cpuid_signature(void);
uint32_t cpuid_family(void);
bool cpuid_has_tsc(void);
bool cpuid_has_mtrrs(void);
/* The NEED_ bits that the feature flags meet. */
uint64_t cpuid_needs(void);
void cpuid_note_facts(void);
void cpuid_note_fpu(void);

#endif
