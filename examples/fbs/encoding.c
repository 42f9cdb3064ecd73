#include "encoding.h"

#include <errno.h>
#include <string.h>

#define DEFAULT_ENCODING "CP1252"

const option encoding_option = {"--encoding", "NAME",
                                "of the comments, such as CP1250 (UTF-8, else CP1252)", false};

exit_status decoder_open(comment_decoder *decoder, const arguments *given)
{
    const char *chosen = option_value(given, &encoding_option);
    decoder->was_chosen = chosen != NULL;
    decoder->name = chosen != NULL ? chosen : DEFAULT_ENCODING;

    /* Windows knows its code pages by number alone. */
    char code_page[16];
    bool is_number = decoder->name[strspn(decoder->name, "0123456789")] == '\0';
    (void)snprintf(code_page, sizeof code_page, "CP%s", decoder->name);
    decoder->converter = iconv_open("UTF-8", is_number ? code_page : decoder->name);
    decoder->is_open = (intptr_t)decoder->converter != -1;
    if (!decoder->is_open && chosen != NULL) {
        return bad_option(&encoding_option, chosen,
                          &(problem){"unknown encoding; 'iconv -l' lists those of this system"});
    }
    return STATUS_OK;
}

static void convert(comment_decoder *decoder, span comment, buffer *out)
{
    buffer copy = {0}; /* iconv() wants input that is not const */
    buffer_append(&copy, comment.at, span_size(comment));
    char *input = copy.bytes;
    size_t left = copy.size;
    for (bool is_flushed = false; !is_flushed;) {
        char block[256];
        char *output = block;
        size_t room = sizeof block;
        is_flushed = left == 0;
        bool failed = !decoder->is_open || (iconv(decoder->converter, is_flushed ? NULL : &input,
                                                  &left, &output, &room) == (size_t)-1 &&
                                            errno != E2BIG);
        buffer_append(out, block, sizeof block - room);
        if (failed && left > 0) {
            uint32_t byte = (unsigned char)*input++;
            left--;
            append_character(out, byte < 0x80 ? byte : 0xFFFD);
            decoder->has_failed = true;
        }
    }
    buffer_free(&copy);
}

void decoder_append(comment_decoder *decoder, span comment, buffer *out)
{
    if (!decoder->was_chosen && is_utf8(comment)) {
        buffer_append(out, comment.at, span_size(comment));
        return;
    }
    decoder->has_guessed = !decoder->was_chosen;
    convert(decoder, comment, out);
}

void decoder_close(comment_decoder *decoder)
{
    if (decoder->has_guessed) {
        complain("note: some comments are not UTF-8, and were read as " DEFAULT_ENCODING
                 "; if they look wrong, give --encoding, such as CP1250 or BIG5");
    } else if (decoder->has_failed) {
        complain("warning: some comments are not valid %s", decoder->name);
    }
    if (decoder->is_open) {
        (void)iconv_close(decoder->converter);
    }
    *decoder = (comment_decoder){0};
}
