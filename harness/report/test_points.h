/* A report as a list of tests, which TAP and JUnit write in their two notations. */
#ifndef TEST_POINTS_H
#define TEST_POINTS_H

#include "report/report.h"

enum result { RESULT_PASS, RESULT_FAIL, RESULT_SKIP, RESULT_KNOWN, RESULT_COUNT };

struct point {
    const char *name;
    enum result result;
    char *message;
};

/* Arrays of struct point. */
GArray *points_of_trial(const struct trial *trial);
GArray *points_of_comparison(const struct comparison *comparison);

#endif
