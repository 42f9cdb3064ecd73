/* Drawing a program as a ladder diagram. */
#ifndef DRAW_H
#define DRAW_H

#include <stdio.h>

#include <fbs/program.h>

typedef enum draw_format {
    DRAW_TEXT, /* UTF-8, for a terminal */
    DRAW_SVG
} draw_format;

/* All zeros is the text of the program alone. */
typedef struct draw_options {
    draw_format format;
    /* The same program, loaded with `monitored` and scanned: marks what conducts. May be NULL. */
    const fbs_program *power;
    /* The configuration that the program was loaded under; NULL for the factory's. */
    const fbs_config *config;
    /* Rungs and comments wrap at about this many character cells; 0 for the default. */
    unsigned columns;
    /*
     * Turns a comment of FBS_ENCODING_BYTES into UTF-8: returns a string from malloc(), or NULL to
     * have the bytes read as UTF-8 already. May be NULL. UTF-16 needs no help.
     */
    char *(*to_utf8)(void *context, const void *bytes, size_t size);
    void *context;
} draw_options;

/*
 * Draws a program that fbs_load() accepts. The caller checks `out` for write errors.
 * Returns FBS_OK, FBS_ERR_PROGRAM for a program that does not load, or FBS_ERR_NO_SPACE if memory
 * runs out.
 */
fbs_status draw_program(FILE *out, const void *source, size_t size, const draw_options *options);

#endif
