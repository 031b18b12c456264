/* What the documents say that each case should answer. docs/rules.md has the file format. */
#ifndef RULES_H
#define RULES_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum standing {
    STANDING_DOC,
    STANDING_SRC,
    STANDING_OBS,
    STANDING_OBS_WEAK,
    STANDING_OPEN, /* from here on a rule never fails a machine */
    STANDING_BOARD,
    STANDING_NONE,
};

/* Who is wrong, if the rule is broken. */
enum layer { LAYER_CPU, LAYER_BOARD, LAYER_FIRMWARE, LAYER_COUNT };

#define SUBJECT_SELF "self"

/* [SUBJECT.]KEY[&MASK][!]=VALUE[|VALUE...] */
struct test {
    char *text;
    char *subject; /* in a condition: a fact's topic, a case's id or SUBJECT_SELF */
    bool of_case;
    char *key;
    uint64_t mask; /* 0: the values are compared as text */
    bool negated;
    char **values;
    bool must_be_seen; /* as a precondition, it is not met by a case that was not run */
};

struct clause {
    const struct rule *rule;
    char **globs;
    GPtrArray *tests;         /* struct test * */
    GPtrArray *preconditions; /* the same, besides the rule's own */
};

/* A trait is a rule with no clauses and no source. So is a mishap, which is a way in which a case
 * can fail whatever it asks. */
struct rule {
    size_t index;
    enum layer layer;
    bool is_advisory;  /* to break it is worth a remark, and allowed */
    bool only_forbids; /* an answer that meets it is not thereby the documented one */
    GPtrArray *whens;  /* each an array of tests; all of any one must hold */
    GString *when_text;
    GPtrArray *preconditions; /* struct test *: what must work for the claim to be judged */
    GPtrArray *clauses;
    enum standing standing;
    char *source, *says;
    char *fault; /* what a machine that breaks it does wrong */
    uint64_t
        cycles;  /* of the CPU, in the interval that its cases measure; 0 if that is not known */
    char **hows; /* of a mishap: the values of a loss's `how`, or KEY_STRAY */
};

struct control {
    char *id;
    char **globs;
};

/* The words for a key, an id or an answer. */
struct phrase {
    char *key, *says;
};

struct rules {
    GPtrArray *rules, *traits, *mishaps, *controls;
    GPtrArray *inferences; /* arrays of tests: a fact that older logs lack, then what settles it */
    GPtrArray *warnings;   /* struct phrase *: keys that the guest adds when a case is spoilt */
    GPtrArray *intervals;  /* the same, for the ids of the cases that measure, in a table's order */
    GPtrArray *remarks;    /* the same, for words such as "key=value" in their answers */
    GPtrArray *highlights; /* char *: ids that `diff` shows even where the machines agree */
    GPtrArray *screen_cases;    /* char *: ids that the guest's closing screen takes trouble over */
    GPtrArray *incidental_keys; /* char *: these name a part, or tell what the firmware left */
    GHashTable *names;          /* from `let`: its alternatives, as an array of strings */
    GHashTable *meanings;       /* from `means`: a name's words */
    GHashTable *sets;           /* from `set`: its globs, as an array of strings */
    GHashTable *by_case;        /* a cache */
    guint digest;               /* of the text that they were read from */
    /* NULL, except in the rules of an earlier release: the ids that it had. Such rules are all
     * binding, and have no words. */
    GHashTable *asked;
};

struct rules *rules_new(void);
bool rules_parse(struct rules *rules, const char *name, const char *text, GError **error);
/* The alternatives of one word of a condition that has been read before, each an array of tests. */
GPtrArray *rules_parse_term(const struct rules *rules, const char *term);
void rules_free(struct rules *rules);
struct rules *rules_built_in(void);

/* const struct clause *, whichever machines they are for. */
const GPtrArray *rules_for(struct rules *rules, const char *id);
/* A glob matches a case in every mode; ID.real, ID.pm16 and so on name one mode. */
bool rules_globs_match(char *const *globs, const char *id);
/* The ids whose answers a verdict on this one can turn on, itself included, in the table's order.
 * To show a failure again, those are not needed that could only excuse it. */
GPtrArray *rules_evidence_for(struct rules *rules, const char *id, bool with_excuses);
/* NULL if there is none for it. */
const struct rule *rules_mishap(const struct rules *rules, const char *how);
/* Whether it promises an answer. Unless it is is_advisory, it can then fail a machine. */
bool rule_binds(const struct rule *rule);
/* One claim may be written as several rules, each for other machines. */
bool rules_make_one_claim(const struct rule *one, const struct rule *other);
bool rules_highlight(const struct rules *rules, const char *id);
bool rules_key_is_incidental(const struct rules *rules, const char *key);
/* NULL if the list has no words for it. */
const char *phrase_for(const GPtrArray *phrases, const char *key);
bool rules_key_is_warning(const struct rules *rules, const char *key);
bool layer_find(const char *name, enum layer *layer);
const char *layer_name(enum layer layer);
const char *standing_name(enum standing standing);
bool test_accepts(const struct test *test, const char *value);
/* Whether they can be about the same bits of the same key. */
bool tests_overlap(const struct test *one, const struct test *other);
void test_free(gpointer pointer);
void clause_free(gpointer pointer);
char *tests_text(const GPtrArray *tests);

#endif
