/* An evaluation's findings, for people. */
#ifndef FINDINGS_TEXT_H
#define FINDINGS_TEXT_H

#include "judge/finding.h"

/* Each in full, but for those that a known file accepts. */
void print_findings(const struct evaluation *evaluation, const GPtrArray *findings);
/* One line each for the first few. */
void print_findings_summary(const GPtrArray *findings);
/* A line for each control that failed, and each other reason. */
void print_unreliable(const struct evaluation *evaluation, const GPtrArray *findings);
/* A sentence, or "" if the finding has none. */
char *describe_followers(const struct finding *finding, bool for_owner);

#endif
