/* The records of one run as they arrive, from whichever boot and by whichever way. */
#ifndef TRANSCRIPT_H
#define TRANSCRIPT_H

#include <glib.h>
#include <stdint.h>

enum progress { RUN_GOES_ON, RUN_ENDED, RUN_STARTED_OVER };

struct transcript {
    GString *log;    /* the caller's */
    uint32_t last;   /* the number of the last record taken */
    uint32_t missed; /* a number that never came */
    char *last_body;
    char *fatal; /* the body of that record, if one has ended the run */
};

/* Takes the whole lines from the start of `unread`. */
enum progress transcript_take(struct transcript *transcript, GString *unread);
/* Takes only what is new, from a copy of the run that may lag behind. */
enum progress transcript_catch_up(struct transcript *transcript, const GString *copy);
/* The steps of the start-up that the run has died in, if it has died now. */
char **transcript_fatal_steps(const struct transcript *transcript);

#endif
