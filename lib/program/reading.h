/* The inside of an fbs_reader, and what the readers of the formats share. */
#ifndef FBSI_READING_H
#define FBSI_READING_H

#include "program/cursor.h"
#include "program/report.h"
#include "program/rung.h"

/* Limits that keep the time and the output of any reading small. */
enum {
    FBSI_MAX_FAULTS = 1000,
    FBSI_MAX_DECLARATIONS = 100000, /* settings, data values and names together */
    FBSI_MAX_COMMENT_LINES = 500000 /* later ones are passed over */
};

/* Where the two borders between the time bases can still lie, after the timers read so far. */
typedef struct fbsi_timer_split {
    uint16_t least[2];
    uint16_t most[2];
} fbsi_timer_split;

/* The registers of a DATA line or a SERVO block that have been read but not yielded. */
typedef struct fbsi_data {
    fbs_operand element; /* of values[next] */
    fbs_position position;
    int16_t values[15];
    uint8_t next;
    uint8_t count;
    uint8_t block;     /* what is being read; 0 for nothing */
    uint8_t step_size; /* in a SERVO block */
} fbsi_data;

/* The place in the lines of a text. */
typedef struct fbsi_lines {
    fbsi_cursor cursor;
    fbsi_cursor comment; /* the first of the comment lines straight above the cursor's */
    uint32_t comment_count;
    bool is_ready; /* the cursor is at the first word of a line that has not been read */
} fbsi_lines;

typedef struct fbsi_text_reader {
    fbsi_lines lines;
    fbsi_data data;
    fbsi_timer_split split;
    /* An instruction that waits while its comment, or what it expands to, is yielded. */
    fbs_item held;
    fbsi_cursor comment;
    uint32_t comment_count;
    uint16_t queue[3]; /* the codes still to be yielded, the last first */
    uint8_t queued;
    bool is_recovering; /* after an unknown instruction, whose operands are passed over */
} fbsi_text_reader;

typedef struct fbsi_reader {
    fbs_config config;
    fbsi_faults faults;
    fbsi_rung rung;
    uint32_t instruction_count;
    uint32_t declaration_count;
    uint32_t comment_count;
    uint8_t format; /* an fbs_format */
    bool is_done;
    union {
        fbsi_text_reader text;
    } as;
} fbsi_reader;

static inline bool fbsi_gives_up(const fbsi_reader *reader)
{
    return reader->is_done || reader->faults.count >= FBSI_MAX_FAULTS;
}

/* Counts a setting, a data value or a name. One too many ends the reading, and gives false. */
bool fbsi_count_declaration(fbsi_reader *reader, fbs_position position);

/* lines.c: moves to the first word of the next line that has one. False if there is none. */
bool fbsi_seek_line(fbsi_reader *reader);
/* Reports anything but a comment in the rest of the line. False if there was a fault. */
bool fbsi_expect_line_end(fbsi_reader *reader);
/* If `name:` or `:` is next, moves past it. `name` holds FBSI_NAME_SIZE bytes. */
bool fbsi_take_name(fbsi_cursor *cursor, char *name);
enum {
    FBSI_NAME_SIZE = 16
};

/* mnemonic.c */
bool fbsi_next_in_text(fbsi_reader *reader, fbs_item *item);
/* Whether the cursor is at an instruction or a directive, other than a timer or a counter. */
bool fbsi_at_statement(const fbsi_cursor *cursor);

/* operands.c: reads a word, and with it a number that stands apart from its letters. */
void fbsi_take_operand_word(fbsi_cursor *cursor, fbsi_token *word);
/* fbs_parse_operand(), reporting a failure. */
bool fbsi_word_to_operand(fbsi_reader *reader, const fbsi_token *word, fbs_operand *operand,
                          fbs_width *width);
/* Reads the operands of an instruction of the table, from operand `first` on. */
void fbsi_read_operands(fbsi_reader *reader, fbs_item *item, unsigned first);

/* directive.c: each reads what follows its keyword. */
void fbsi_read_config(fbsi_reader *reader);
void fbsi_read_data(fbsi_reader *reader);
void fbsi_read_servo(fbsi_reader *reader);
bool fbsi_read_name(fbsi_reader *reader, fbs_item *item);
/* The next register of the DATA line or SERVO block that is being read, if there is one. */
bool fbsi_next_data(fbsi_reader *reader, fbs_item *item);
/* Whether loading may give a value to `element`; if not, it is reported. */
bool fbsi_check_data_element(fbsi_reader *reader, fbs_operand element, fbs_position position);

#endif
