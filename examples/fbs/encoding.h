/* Comments in a Windows code page, which no file format records, as UTF-8. */
#ifndef COMMAND_ENCODING_H
#define COMMAND_ENCODING_H

#include <iconv.h>

#include "options.h"
#include "unicode.h"

extern const option encoding_option;

/* Start from all zeros. */
typedef struct comment_decoder {
    const char *name;
    bool was_chosen; /* by the user */
    bool is_open;
    iconv_t converter;
    bool has_guessed;
    bool has_failed;
} comment_decoder;

/* Complains if the system does not know the encoding that was asked for. */
exit_status decoder_open(comment_decoder *decoder, const arguments *given);

/* Appends a comment as UTF-8. Bytes that mean nothing in its encoding become U+FFFD. */
void decoder_append(comment_decoder *decoder, span comment, buffer *out);

/* Says on standard error if anything was guessed or lost. */
void decoder_close(comment_decoder *decoder);

#endif
