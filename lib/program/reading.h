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
    uint8_t block; /* what is being read; 0 for nothing */
} fbsi_data;

/* The place in the lines of a text. Copy it to look ahead. */
typedef struct fbsi_lines {
    fbsi_cursor cursor;
    fbsi_cursor comment; /* the first of the comment lines straight above the cursor's */
    uint32_t comment_count;
    int32_t running_number; /* of the cursor's line, or -1 */
    uint32_t unit;          /* in a printout: a hash of the name of the program unit */
    uint8_t page;           /* in a printout: the kind of page */
    bool is_printed;        /* the running number has the editor's form, as in 00012M */
    bool is_ready;          /* the cursor is at the first word of a line that has not been read */
} fbsi_lines;

/* The stretch of a printout that one pass has to go through. */
typedef struct fbsi_pages {
    fbsi_cursor first;   /* at the first page's title; `at` is NULL if there is no page */
    const uint8_t *last; /* just after the last page's title */
} fbsi_pages;

/* The arrays of two are for the main area and the subroutine area. */
typedef struct fbsi_printout {
    fbsi_pages pages[3];
    fbsi_cursor notes[2]; /* the next row of network comments; `at` is NULL if there is none */
    uint32_t noted_unit[2];
    uint32_t unit;          /* of the latest instruction */
    int32_t running_number; /* likewise */
    int32_t network;        /* how many of this area have had their comments */
    bool is_whole[2];       /* a whole unit is printed, and not only a selection */
    bool is_in_note;
    uint8_t pass;
} fbsi_printout;

typedef struct fbsi_text_reader {
    fbsi_lines lines;
    fbsi_data data;
    fbsi_cursor comment; /* the next line of the comment on the queued instruction */
    uint32_t comment_count;
    bool is_recovering; /* after an unknown instruction, whose operands are passed over */
    fbsi_printout printout;
} fbsi_text_reader;

/* Code words, as offsets into an image or into a network's record. */
typedef struct fbsi_code_words {
    const uint8_t *bytes;
    const uint8_t *key; /* NULL if they are not scrambled */
    uint32_t offset;
    uint32_t end;
} fbsi_code_words;

typedef struct fbsi_record_run {
    uint32_t offset;
    uint32_t count;
} fbsi_record_run;

typedef struct fbsi_project_reader {
    const uint8_t *file;
    uint32_t end; /* the offset of the closing record */
    uint32_t record_count;
    fbsi_code_words code;
    uint32_t network;         /* from 1; 0 before the first */
    uint32_t network_address; /* the offset of its first word */
    fbs_bytes comment;        /* the lines of its comment that are still to be yielded */
    bool follows_drawing;     /* a word was skipped, on the guess that it only draws */
    union {
        struct {
            uint64_t next_comment; /* its address and its offset; UINT64_MAX after the last */
            fbs_bytes registers;   /* what is left of a table */
            fbs_operand element;   /* where that goes */
            uint32_t next_record;
            bool is_unsorted;
        } pdw;
        struct {
            fbsi_record_run
                runs[24]; /* the records not yet read: each run is half the one before */
            uint32_t run_count;
        } ldr;
    } as;
} fbsi_project_reader;

/* An instruction that waits while its comment, and what it expands to, are yielded. */
typedef struct fbsi_queue {
    fbs_item held;
    uint16_t codes[3]; /* still to be yielded, the last first */
    uint8_t count;
    bool starts_network; /* the next to be yielded does */
} fbsi_queue;

typedef struct fbsi_reader {
    fbs_config config;
    fbsi_faults faults;
    fbsi_rung rung;
    fbsi_timer_split split;
    uint32_t instruction_count;
    uint32_t declaration_count;
    uint32_t comment_count;
    uint8_t format; /* an fbs_format */
    bool is_done;
    fbsi_queue queue;
    union {
        fbsi_text_reader text;
        fbsi_project_reader project;
    } as;
} fbsi_reader;

static inline bool fbsi_gives_up(const fbsi_reader *reader)
{
    return reader->is_done || reader->faults.count >= FBSI_MAX_FAULTS;
}

/* reader.c: counts a setting, a value or a name. One too many ends the reading, and gives false. */
bool fbsi_count_declaration(fbsi_reader *reader, fbs_position position);
bool fbsi_can_be_named(const fbs_config *config, fbs_operand element);
/* Whether loading may give a value to `element`; if not, it is reported. */
bool fbsi_check_data_element(fbsi_reader *reader, fbs_operand element, fbs_position position);
/* A comparison with the `role` of FBS_CODE_ORG, LD or OR brings instructions of its own. */
void fbsi_enqueue(fbsi_reader *reader, const fbs_item *item, unsigned role);
void fbsi_dequeue(fbsi_queue *queue, fbs_item *item);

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

/* text_operand.c: reads the rest of the line, or less if further operands share it. No NUL ends it.
 */
void fbsi_take_text(fbsi_cursor *cursor, fbsi_token *text, bool shares_line, bool is_named);

/* directive.c: each reads what follows its keyword. */
void fbsi_read_config(fbsi_reader *reader);
void fbsi_read_data(fbsi_reader *reader);
void fbsi_read_servo(fbsi_reader *reader);
bool fbsi_read_name(fbsi_reader *reader, fbs_item *item);
/* The next register of the DATA line or SERVO block that is being read, if there is one. */
bool fbsi_next_data(fbsi_reader *reader, fbs_item *item);

/* printout.c */
bool fbsi_is_printout(const void *source, size_t size);
void fbsi_open_printout(fbsi_reader *reader);
bool fbsi_next_in_printout(fbsi_reader *reader, fbs_item *item);
/* If the cursor is at a heading, moves to the next page of this pass, or to the end. */
bool fbsi_turn_page(fbsi_text_reader *text);
/* Takes note of the unit and the running number of the line that is about to be read. */
void fbsi_follow_printout(fbsi_reader *reader, fbs_position position);
/* The next line of the comment on the network that starts now. Call it until it gives false. */
bool fbsi_next_printed_comment(fbsi_reader *reader, fbs_item *item);

/* container.c: FBS_FORMAT_TEXT for anything but a `.pdw` or an `.ldr`. */
fbs_format fbsi_detect_project(const void *source, size_t size);

/* pdw.c and ldr.c */
void fbsi_open_pdw(fbsi_reader *reader, const void *source, size_t size);
bool fbsi_next_in_pdw(fbsi_reader *reader, fbs_item *item);
void fbsi_open_ldr(fbsi_reader *reader, const void *source, size_t size);
bool fbsi_next_in_ldr(fbsi_reader *reader, fbs_item *item);

#endif
