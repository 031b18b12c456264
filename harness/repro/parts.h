/* The pieces of assembly that reproducers are put together from: the files in parts/.
 *
 * A line ";; KIND" starts a part, and any other line that starts so is a comment. These kinds are
 * used if a name that they define is:
 *
 *     equate, macro, code, data     in this order in the source
 *
 * `start` and `finish` always come before and after the case's steps. `step ROUTINE` stands for
 * each step that the guest runs by that routine. In it, $1 to $9 are the step's arguments without
 * their quotes, $text is all of them as one string, and $code is its instruction. There, a line
 * "+NAME" only counts as a use of the name, a line "=TEXT" is an equate, and "<MACRO" has
 * the next instruction run by that macro.
 *
 * Any line may start with a condition and a space: "?a,!b|c" means that a is in use and b is not,
 * or else that c is. "$1=0" tests an argument. Besides the names in the source, there is need_NAME
 * for each of the case's needs, does_NAME for each DOES_ bit of its instruction, `paced` if an FPU
 * must be waited for, `strays` if a trap could go untold, `renews` if each trial is followed by
 * another, and `dense` if the source would otherwise be too long. */
#ifndef PARTS_H
#define PARTS_H

#include <glib.h>

enum part_kind {
    PART_EQUATE,
    PART_MACRO,
    PART_START,
    PART_FINISH,
    PART_CODE,
    PART_DATA,
    PART_STEP
};

struct part {
    enum part_kind kind;
    const char *routine; /* of a PART_STEP */
    GPtrArray *lines;    /* const char * */
};

/* struct part *, in the order of the files. */
const GPtrArray *parts_all(void);
/* NULL if there is none. */
const struct part *parts_find_step(const char *routine);
/* The line without its condition, or NULL if that does not hold. `names` is the set of those in
 * use. */
const char *parts_line_if(const char *line, GHashTable *names);
/* The name that the line defines, or NULL. */
char *parts_name_defined(const char *line);
/* Adds the names that the line uses to the set. Its own label is not among them. */
void parts_add_names(GHashTable *names, const char *line);

#endif
