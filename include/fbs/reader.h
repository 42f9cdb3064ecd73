/** @file
 * Reading a program, in any of its formats, as a stream of items.
 */
#ifndef FBS_READER_H
#define FBS_READER_H

#include <fbs/instruction.h>

FBS_BEGIN_DECLS

/** The most instructions that a program may have. */
#define FBS_MAX_INSTRUCTIONS 250000

/** The formats of a program. They are told apart by content. */
typedef enum fbs_format {
    FBS_FORMAT_TEXT,     /**< Mnemonic code. */
    FBS_FORMAT_PRINTOUT, /**< The text of a WinProladder printout. */
    FBS_FORMAT_PDW,      /**< A WinProladder project. */
    FBS_FORMAT_LDR       /**< A WinProladder ladder export. */
} fbs_format;

/**
 * A place in a program. In a `.pdw` or `.ldr`, the line is the network and the column is the code
 * word in it, both counted from 1. A line of 0 means the file as a whole.
 */
typedef struct fbs_position {
    uint32_t line;   /**< From 1. */
    uint32_t column; /**< In characters, from 1. */
} fbs_position;

/** Something wrong with a program. */
typedef struct fbs_diagnostic {
    fbs_position position; /**< Where. */
    bool is_warning;       /**< A warning does not keep the program from loading. */
    const char *message;   /**< What, in ASCII. It lasts only until the callback returns. */
} fbs_diagnostic;

/** Where diagnostics go. */
typedef struct fbs_reporter {
    /** Called for each diagnostic; may be NULL. */
    void (*report)(void *context, const fbs_diagnostic *diagnostic);
    void *context; /**< Its first argument. */
} fbs_reporter;

/** The kinds of ::fbs_item. Pass over a kind that you do not know: later versions may add some. */
typedef enum fbs_item_kind {
    FBS_ITEM_INSTRUCTION,     /**< An instruction. */
    FBS_ITEM_DATA,            /**< The value that loading gives to one R or D register. */
    FBS_ITEM_NETWORK_COMMENT, /**< One line of the comment on the network that starts next. */
    FBS_ITEM_ELEMENT_COMMENT  /**< The name that the programmer has given to a bit or register. */
} fbs_item_kind;

/** How the bytes of a comment are to be read. */
typedef enum fbs_encoding {
    FBS_ENCODING_BYTES,    /**< UTF-8 or a Windows code page; the source does not say which. */
    FBS_ENCODING_UTF16_LE, /**< UTF-16, low byte first. */
    FBS_ENCODING_UTF16_BE  /**< UTF-16, high byte first. */
} fbs_encoding;

/** One thing in a program. Fields of other kinds are 0, and comments point into the source. */
typedef struct fbs_item {
    fbs_item_kind kind;    /**< What it is. */
    fbs_position position; /**< Where it starts. */

    fbs_instruction instruction;                      /**< Instruction: the record. */
    fbs_position operand_positions[FBS_MAX_OPERANDS]; /**< Instruction: where its operands are. */
    bool starts_network; /**< Instruction: it is the first of a network. */
    uint8_t input_count; /**< Instruction of the table: how many of its inputs are driven. */
    bool is_faulty;      /**< Instruction: a fault was reported, and only its code is sure. */
    bool is_inferred;    /**< Instruction: decoded from a project on weaker evidence. */

    fbs_operand element; /**< Data, element comment: the register or bit. */
    int16_t value;       /**< Data: its value. */

    uint8_t encoding;      /**< Comment: an ::fbs_encoding. */
    fbs_bytes text;        /**< Comment: the line, with no line end, or the short name. */
    fbs_bytes description; /**< Element comment: the longer description. */
    uint32_t reserved[4];  /**< 0. */
} fbs_item;

/** A place in a program that is being read. Copy it with `=` to come back to that place. */
typedef struct fbs_reader {
    FBS_OPAQUE(1152) opaque; /**< The library's own. */
} fbs_reader;

/** @return The format of the @p size bytes at @p source; text, if it is nothing else. */
FBS_API fbs_format fbs_detect_format(const void *source, size_t size);

/**
 * Starts to read a program. A reader finds faults of spelling only; fbs_load() finds the rest.
 * @param reader   Any memory.
 * @param source   The program. It must outlive the reader and its items.
 * @param size     Its size in bytes.
 * @param config   The configuration that the program's own settings change; NULL for the factory's.
 * @param reporter Told of each fault, and copied; may be NULL.
 */
FBS_API void fbs_reader_open(fbs_reader *reader, const void *source, size_t size,
                             const fbs_config *config, const fbs_reporter *reporter);

/**
 * Reads the next item, going on past faults where it can. It gives up, with a fault, after
 * #FBS_MAX_INSTRUCTIONS instructions, and silently after 1,000 faults.
 * @return false at the end.
 */
FBS_API bool fbs_reader_next(fbs_reader *reader, fbs_item *item);

/** @return ::FBS_ERR_PROGRAM if a fault has been met so far, else ::FBS_OK. */
FBS_API fbs_status fbs_reader_status(const fbs_reader *reader);

/** @return The completed configuration, with the settings read so far. It lives in @p reader. */
FBS_API const fbs_config *fbs_reader_config(const fbs_reader *reader);

/**
 * Applies one setting as a `CONFIG` line spells it, such as `model=fb`, `ror=R5000-R5099` or
 * `timers_10ms=20`. A count of 0 means none. doc/program-text.md lists the keys.
 * @return ::FBS_OK; ::FBS_ERR_SYNTAX if there is no such key; or ::FBS_ERR_RANGE if the key cannot
 * have this value. A failure leaves @p config unchanged.
 */
FBS_API fbs_status fbs_config_set(fbs_config *config, const char *setting);

FBS_END_DECLS

#endif
