/* What the readers of `.pdw` and `.ldr` files share. */
#ifndef FBSI_PROJECT_H
#define FBSI_PROJECT_H

#include "program/reading.h"

enum {
    FBSI_HEADER_SIZE = 256,
    FBSI_KEY_SIZE = 256,
    FBSI_TAG_END = 0xFFFF,
    FBSI_TAG_FBS_IMAGE = 0x180A /* the one record with no check */
};

#define FBSI_ADVICE "print the mnemonic code in WinProladder and load that instead"

typedef struct fbsi_record {
    const uint8_t *payload;
    uint32_t next; /* the offset of the record after it */
    uint16_t tag;
    uint16_t size;
    uint16_t check;
} fbsi_record;

static inline uint16_t fbsi_get_u16(const uint8_t *bytes)
{
    return (uint16_t)fbsi_unit_at(bytes, FBS_ENCODING_UTF16_LE);
}

/* Byte `offset` of an image that is scrambled with `key`, or of plain bytes if that is NULL. */
static inline unsigned fbsi_plain_byte(const uint8_t *image, const uint8_t *key, uint32_t offset)
{
    return key == NULL
               ? image[offset]
               : (unsigned)(image[offset] ^ key[offset % FBSI_KEY_SIZE] ^ "FATEK"[offset % 5]);
}

/* container.c: checks the header, and that whole records lead to the last one and no further. */
bool fbsi_open_container(fbsi_reader *reader, const void *source, size_t size);
/* A record of a container that has been checked. */
fbsi_record fbsi_record_at(const fbsi_project_reader *project, uint32_t offset);
/* Takes a 16-bit length and that many bytes from the front of `rest`. */
bool fbsi_take_field(fbs_bytes *rest, fbs_bytes *field);
/* A field's text, without its closing NUL and trailing blanks. */
fbs_bytes fbsi_field_text(fbs_bytes field);
/* Yields the first line that is left of the project reader's comment. */
bool fbsi_next_comment_line(fbsi_reader *reader, fbs_item *item);
/* Reports that the file is damaged, and ends the reading. Returns false. */
bool fbsi_refuse_record(fbsi_reader *reader, const fbsi_record *record, const char *cause);

/* decode.c: decodes the next instruction and queues it. A fault ends the reading. */
bool fbsi_decode(fbsi_reader *reader);

/* opcodes.c */
typedef struct fbsi_opcode {
    uint8_t opcode; /* or the sub-code that follows opcode 7FH */
    uint8_t mode;   /* one that has been seen; the others follow from the layout and the P form */
    uint16_t code;
    uint16_t checked; /* bit m: mode m has been checked against the editor's own output */
    /*
     * The stored words in order, each named as the operand that it gives, and marked:
     *   X    a word address            X#   a constant
     *   X.   a bit address             X~   a constant if below 0800H, else an address
     *   X-   the same, less one        X:n  a constant if mode bit n is set, else an address
     *   X%n  the same in two words, for a float
     *   X@   the number of an F register
     *   X'   a label in three words    X"   a text in seven words
     *   0    a word that must be 0     ?    a word that is not understood
     * And with no word of their own: X=n, always n; X=m, mode bits 0 and 1.
     */
    const char *layout;
} fbsi_opcode;

/* The entry that knows this function word and, for opcode 7FH, this sub-code; else NULL. */
const fbsi_opcode *fbsi_find_opcode(unsigned word, unsigned sub_code);

bool fbsi_is_pulse_mode(const fbsi_opcode *entry, unsigned mode);

enum {
    FBSI_OPCODE_EXTENDED = 0x7F,
    FBSI_OPCODE_TIMER_10MS = 0x80,
    FBSI_OPCODE_TIMER_100MS = 0x81,
    FBSI_OPCODE_OLD_DIV48 = 0x74,
    FBSI_FIRST_COMPARISON = 0x15, /* the sub-codes: six each as ORG, LD, AND and OR */
    FBSI_COMPARISON_COUNT = 6,
    FBSI_MODE_LEVEL = 4
};

#endif
