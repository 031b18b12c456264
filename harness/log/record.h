/* One record of log format 1: framing it, and finding it again in whatever surrounds it. */
#ifndef RECORD_H
#define RECORD_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "layout.h"

enum { RECORD_NUMBER_MAX = 999999 };

struct record {
    uint32_t number;
    const char *body; /* from the kind to the last value; not terminated */
    size_t body_size;
    const char *start; /* its place in the text that was searched */
};

struct scanner {
    const char *at, *end;
    const char *damage; /* the last thing that began like a record and was not one, or NULL */
    char mended[RECORD_MAX];
};

uint16_t record_crc(const char *bytes, size_t size);
void record_append(GString *log, uint32_t number, const char *body);
void record_append_found(GString *log, const struct record *record);
bool record_is(const struct record *record, const char *kind);

struct scanner scanner_over(const char *text, size_t size);
/* The record lasts until the next call. */
bool scanner_next(struct scanner *scanner, struct record *record);

#endif
