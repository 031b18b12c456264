/* A rule's tests and conditions as English, for people who do not know the rule files. */
#ifndef RULE_WORDS_H
#define RULE_WORDS_H

#include "judge/rules.h"

/* Each returns a clause with no full stop, or "" if there is nothing to say. */
char *words_for_tests(const GPtrArray *tests);
char *words_for_condition(const struct rules *rules, const struct rule *rule);
char *words_for_preconditions(const struct clause *clause);

#endif
