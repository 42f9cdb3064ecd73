/* The places that jumps go to: a sorted table in scratch memory, during a load. */
#ifndef FBSI_LABELS_H
#define FBSI_LABELS_H

#include "program/survey.h"

typedef struct fbsi_label {
    char key[8];
    uint32_t instruction; /* the number of the one that defines it */
    uint32_t line;
    uint32_t target; /* the op after it */
    bool in_subroutines;
} fbsi_label;

/* With no capacity, when there is no memory for it, it finds nothing. */
typedef struct fbsi_labels {
    fbsi_label *entries;
    size_t capacity;
} fbsi_labels;

static inline size_t fbsi_label_capacity(const fbsi_survey *survey)
{
    return survey->label_count;
}

/* Enters every LBL and SKPE of the source. */
void fbsi_collect_labels(const fbsi_labels *labels, const fbsi_source *source);

/* The first place that an LBL, JMP, CALL, SKP or SKPE names, or NULL. */
fbsi_label *fbsi_find_label(const fbsi_labels *labels, const fbs_instruction *instruction);

#endif
