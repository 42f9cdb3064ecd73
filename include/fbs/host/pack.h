/** @file
 * The host's memory pack.
 */
#ifndef FBS_HOST_PACK_H
#define FBS_HOST_PACK_H

#include <fbs/status.h>

FBS_BEGIN_DECLS

/** The shape of a memory pack. */
enum {
    FBS_PACK_BLOCKS = 2,      /**< Blocks in a pack. */
    FBS_PACK_WORDS = 32511,   /**< Data words in a block. */
    FBS_PACK_MAX_RECORD = 128 /**< The most words in one read or write. */
};

/**
 * The memory pack, for FUN 161 and 162. Every record that a callback is given lies within its
 * block. An empty vtable is an empty socket: both instructions then set ERR. A callback that fails
 * gives ERR and ::FBS_ERR_HOST, and the scan goes on.
 */
typedef struct fbs_pack_ops {
    /** Whether a pack is in the socket now. If it is NULL, one always is. */
    bool (*is_fitted)(void *context);
    /** Whether anything has ever been written to @p block. If it is NULL, something has. */
    bool (*is_written)(void *context, unsigned block);
    /** Reads @p count words from word @p first of @p block. A word never written is FFFFH. */
    fbs_status (*read)(void *context, unsigned block, unsigned first, unsigned count,
                       int16_t *words);
    /**
     * Begins to write @p count words from word @p first of @p block. It must copy @p words if it
     * needs them later. Another write may come before this one is over; to tell them apart in
     * poll(), it may set @p ticket.
     */
    fbs_status (*write)(void *context, unsigned block, unsigned first, unsigned count,
                        const int16_t *words, uint32_t *ticket);
    /**
     * Sets @p busy while the write with @p ticket goes on, and fails if that write has failed. If
     * it is NULL, a write is over when write() returns. A start abandons writes without a poll.
     */
    fbs_status (*poll)(void *context, uint32_t ticket, bool *busy);
    void (*reserved[4])(void); /**< Must be NULL. */
} fbs_pack_ops;

FBS_END_DECLS

#endif
