/** @file
 * Printing a program, or a part of one, as mnemonic code.
 */
#ifndef FBS_LISTING_H
#define FBS_LISTING_H

#include <fbs/reader.h>

FBS_BEGIN_DECLS

/** A buffer of this size holds any instruction as text. */
#define FBS_INSTRUCTION_SIZE 320

/** Where text goes. */
typedef struct fbs_writer {
    /** Takes the next @p size bytes, which end in no NUL. Returns false to stop; may be NULL. */
    bool (*write)(void *context, const char *text, size_t size);
    /**
     * Called in place of #write for comment text in ::FBS_ENCODING_BYTES that is not all ASCII,
     * so that the host can write it as UTF-8. If NULL, the bytes go to #write as they are.
     */
    bool (*write_encoded)(void *context, const char *text, size_t size);
    void *context;     /**< Their first argument. */
    void *reserved[2]; /**< Must be NULL. */
} fbs_writer;

/**
 * Prints a program as canonical text, which reads back as the same instructions, settings, data and
 * comments, and which lists as itself. It finds faults of spelling only, as a reader does.
 * @param source   Mnemonic text, a printout, a `.pdw` or an `.ldr`.
 * @param size     Its size in bytes.
 * @param writer   Receives the text.
 * @param reporter Told of each fault; may be NULL.
 * @return ::FBS_OK; ::FBS_ERR_PROGRAM, with nothing written; or ::FBS_ERR_HOST if @p writer
 * stopped.
 */
FBS_API fbs_status fbs_list(const void *source, size_t size, const fbs_writer *writer,
                            const fbs_reporter *reporter);

/**
 * Writes a comment as one line with no line end: UTF-16 becomes UTF-8, and control characters other
 * than tabs become spaces.
 * @param writer   Receives the text.
 * @param comment  The fbs_item::text or fbs_item::description of a comment.
 * @param encoding Its fbs_item::encoding.
 * @return ::FBS_OK, or ::FBS_ERR_HOST if @p writer stopped.
 */
FBS_API fbs_status fbs_write_comment(const fbs_writer *writer, fbs_bytes comment,
                                     fbs_encoding encoding);

/**
 * Prints an instruction on one line, such as `AND NOT X0` or `FUN 8P S: 5 D: R0`.
 * @return The length of the whole text, as fbs_format_operand(); 0 for an unknown code.
 */
FBS_API size_t fbs_format_instruction(const fbs_instruction *instruction, char *text, size_t size);

/**
 * Prints operand @p operand, from 0, as a program spells it: `T0` for a timer's value, and a label,
 * a text or `HSC0` where the instruction takes one. #FBS_NAME_SIZE bytes hold any.
 * @return The length of the whole text, as fbs_format_operand(); 0 if it is blank or missing.
 */
FBS_API size_t fbs_format_instruction_operand(const fbs_instruction *instruction, unsigned operand,
                                              char *text, size_t size);

FBS_END_DECLS

#endif
