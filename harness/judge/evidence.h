/* What one log can say about a rule's condition: yes, no, or that it lacks the answer. */
#ifndef EVIDENCE_H
#define EVIDENCE_H

#include "judge/rules.h"
#include "log/log.h"

enum truth { TRUTH_NO, TRUTH_UNKNOWN, TRUTH_YES };

struct evidence;

struct evidence *evidence_new(const struct rules *rules, const struct log *log);
void evidence_free(struct evidence *evidence);
/* `self` is the record being judged, or NULL. For TRUTH_UNKNOWN, sets `lacking` to a test that the
 * log cannot answer. */
enum truth evidence_for_rule(const struct evidence *evidence, const struct rule *rule,
                             const struct entry *self, const struct test **lacking);

#endif
