/* Names of memory and their values, as in `R100=1,2,3` and `DR0=0.7071~0.0001`. */
#ifndef COMMAND_VALUES_H
#define COMMAND_VALUES_H

#include <fbs/fbs.h>

#include "words.h"

/* A bit, a word or a double word that exists. */
typedef struct element {
    fbs_operand operand;
    fbs_width width; /* FBS_WORD or FBS_DWORD */
} element;

bool element_parse(const char *name, const fbs_machine *plc, element *found, problem *why);

/* Steps to the element that follows without overlap: from DR0 to DR2, from WM0 to WM16. */
bool element_step(element *at, const fbs_machine *plc, problem *why);

/* 1, 16 or 32. */
unsigned element_bits(element at);

word element_name(element at);
int32_t element_read(element at, const fbs_machine *plc);

typedef enum notation {
    NOTATION_SIGNED,
    NOTATION_UNSIGNED,
    NOTATION_HEX,
    NOTATION_FLOAT
} notation;

float float_from_bits(int32_t bits);

/* Prints what `at` holds so that it reads back as the same bits, NaN and infinity apart. */
word value_text(element at, int32_t value, notation as);

typedef struct assignment {
    element target;
    int32_t value;    /* as element_read() would give it */
    notation written; /* how the user wrote it */
    double tolerance;
} assignment;

/* Start from all zeros. */
typedef struct assignments {
    assignment *items;
    size_t count;
} assignments;

/* Adds the assignments of `text`, which must have one. A list gives one for each element. */
bool assignments_parse(assignments *list, const char *text, const fbs_machine *plc,
                       bool allow_tolerance, problem *why);
void assignments_free(assignments *list);

bool assignment_matches(const assignment *expected, int32_t actual);

#endif
