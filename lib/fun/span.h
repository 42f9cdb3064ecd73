/* Blocks of elements: how a row describes them, and quick access for a kernel's loops. */
#ifndef FBSI_SPAN_H
#define FBSI_SPAN_H

#include "fun/run.h"

/* A block whose length follows from operand `length`, which `rule`, an FBSI_EXTENT_, converts. */
#define FBSI_BLOCK(label, areas, rule, length)                                                     \
    .name = {label}, .accepts = (areas), .extent = FBSI_EXTENT_##rule, .count = (length)

/* A count or position of one word, held to its range in a register as in a constant. */
#define FBSI_COUNT(label, areas, least, most)                                                      \
    .name = {label}, .accepts = (areas) | FBSI_K, .traits = FBSI_BOUNDED, FBSI_BETWEEN(least, most)

enum {
    FBSI_INDEXED_SRC = FBSI_SRC | FBSI_INDEX,
    FBSI_INDEXED_DST = FBSI_DST | FBSI_INDEX,
    FBSI_INDEXED_DATA = FBSI_DATA | FBSI_INDEX,
    /* The traits of a table or matrix, which only a running instruction checks. */
    FBSI_TABLE = FBSI_CROSSES | FBSI_LATE
};

/* Tables and matrices. `more` is further traits. */
#define FBSI_SOURCE_TABLE(label, length, more)                                                     \
    FBSI_BLOCK(label, FBSI_INDEXED_SRC, N, length), .type = FBS_TYPE_BY_FORM,                      \
                                                    .traits = FBSI_TABLE | (more)
#define FBSI_DESTINATION_TABLE(label, length, more)                                                \
    FBSI_BLOCK(label, FBSI_INDEXED_DST, N, length), .type = FBS_TYPE_BY_FORM,                      \
                                                    .traits = FBSI_TABLE | FBSI_WRITTEN | (more)
#define FBSI_LENGTH(least, most) FBSI_COUNT("L", FBSI_DATA, least, most)
#define FBSI_POINTER(more) .name = "Pr", .accepts = FBSI_DST, .traits = FBSI_WRITTEN | (more)

/* A source and a destination as wide as the form that take no index. */
#define FBSI_DIRECT_IN(label)                                                                      \
    .name = {label}, .accepts = FBSI_SRC | FBSI_K, .type = FBS_TYPE_BY_FORM
#define FBSI_DIRECT_OUT(label)                                                                     \
    .name = {label}, .accepts = FBSI_DST, .type = FBS_TYPE_BY_FORM, .traits = FBSI_WRITTEN

/* An operand, with its storage at hand if that is plain words. */
typedef struct fbsi_span {
    fbsi_run *run;
    unsigned operand;
    int16_t *words; /* if each element is one word of an array */
} fbsi_span;

/* The operand must have been claimed. */
fbsi_span fbsi_span_of(fbsi_run *run, unsigned operand);

static inline int32_t fbsi_span_get(const fbsi_span *span, uint32_t element)
{
    return span->words != NULL ? span->words[element] : fbsi_get(span->run, span->operand, element);
}

static inline void fbsi_span_put(const fbsi_span *span, uint32_t element, uint32_t bits)
{
    if (span->words != NULL) {
        span->words[element] = fbsi_word(bits);
    } else {
        fbsi_put(span->run, span->operand, element, bits);
    }
}

/* The value of a bounded operand, which is not negative. */
static inline uint32_t fbsi_count(const fbsi_run *run, unsigned operand)
{
    return (uint32_t)run->value[operand];
}

/* Stores `bits` in `count` claimed elements, at least one. They may be relays. */
void fbsi_fill(fbsi_run *run, unsigned operand, uint32_t count, uint32_t bits);

/*
 * A block as a string of fields of `size` bits, a power of 2 up to 16, counted from the low end of
 * its first element.
 */
uint32_t fbsi_get_field(const fbsi_run *run, unsigned operand, unsigned size, uint32_t field);
void fbsi_put_field(fbsi_run *run, unsigned operand, unsigned size, uint32_t field, uint32_t bits);

#endif
