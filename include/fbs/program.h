/** @file
 * Loading a program into the caller's buffer.
 */
#ifndef FBS_PROGRAM_H
#define FBS_PROGRAM_H

#include <fbs/reader.h>

FBS_BEGIN_DECLS

/** The most faults that one load reports; a last message says that there are more. */
#define FBS_MAX_DIAGNOSTICS 50

/** How to load. All zeros, or a NULL pointer to it, is the default. */
typedef struct fbs_load_options {
    fbs_reporter reporter; /**< Told of every fault in the program. */
    /** One op for each instruction and no fast paths: slower, with the same results. */
    bool unoptimized;
    /** Record the power flow of every scan for fbs_probe(). It implies #unoptimized. */
    bool monitored;
    uint32_t reserved[4]; /**< Must be 0. */
} fbs_load_options;

/**
 * A loaded program: a handle on the caller's buffer, which holds its read-only code and, apart
 * from that, the state of each occurrence. It must be all zeros before its first load. The layout
 * of the buffer may change with any version: store the source, not the buffer.
 */
typedef struct fbs_program {
    size_t instruction_count; /**< How many instructions it has. Only read it. */
    size_t code_size;         /**< Bytes of the buffer that its code takes. Only read it. */
    size_t state_size;        /**< Bytes of the buffer that its state takes. Only read it. */
    uint32_t needs;           /**< Bits of ::fbs_capability. Only read it. */
    uint32_t ports;           /**< Bit n is set if it drives serial port n. Only read it. */
    FBS_OPAQUE(64) opaque;    /**< The library's own. */
} fbs_program;

/**
 * @return How large a buffer fbs_load() needs with the same arguments. For a program with faults
 * it is enough to find them all. Nothing is reported.
 */
FBS_API size_t fbs_load_size(const fbs_machine *plc, const void *source, size_t source_size,
                             const fbs_load_options *options);

/**
 * Checks a program and, if it has no fault, loads it: gives @p plc the program's settings, starts
 * it as fbs_start() does, and writes the program's data to its registers. The source is not needed
 * afterwards.
 *
 * A load that fails leaves @p plc, @p program and the program running in @p buffer as they were.
 * To keep that promise, checking labels over a running program needs room behind that program, at
 * most fbs_load_size() bytes.
 * @param plc         The machine, with its host and file registers in place.
 * @param program     All zeros, or the program to be replaced.
 * @param source      Mnemonic text, a printout, a `.pdw` or an `.ldr`.
 * @param source_size Its size in bytes.
 * @param buffer      Any memory apart from the source, at any alignment.
 * @param buffer_size Its size in bytes.
 * @param options     May be NULL.
 * @return ::FBS_OK; ::FBS_ERR_PROGRAM after reporting the faults, among them any need that the
 * host does not meet; or ::FBS_ERR_NO_SPACE.
 */
FBS_API fbs_status fbs_load(fbs_machine *plc, fbs_program *program, const void *source,
                            size_t source_size, void *buffer, size_t buffer_size,
                            const fbs_load_options *options);

FBS_END_DECLS

#endif
