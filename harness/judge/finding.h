/* A trial's failures, gathered by the claim that they break. */
#ifndef FINDING_H
#define FINDING_H

#include "judge/verdict.h"

struct finding {
    const struct rule *rule;
    GPtrArray *judgements; /* const struct judgement *; the first is the example */
    size_t known;          /* how many of them a known file accepts; these come last */
};

/* Causes come before their effects. */
GPtrArray *findings_of(const struct trial *trial);
/* The command line that shows a verdict again. `machine` is a set-up's name. */
char *reproduction_of(const char *machine, const char *id);
char *finding_reproduction(const struct trial *trial, const struct finding *finding);

static inline const struct judgement *finding_case(const struct finding *finding, size_t at)
{
    return finding->judgements->pdata[at];
}

#endif
