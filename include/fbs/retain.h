/** @file
 * Retentive memory: an image of all that survives a power cut, and a safe way to store it.
 *
 * The image is the same on every processor, and later versions of libfbs will read it. A host with
 * a file system packs it into a buffer; one with flash gives fbs_retain_save() two slots. Call all
 * of these between scans.
 */
#ifndef FBS_RETAIN_H
#define FBS_RETAIN_H

#include <fbs/machine.h>

FBS_BEGIN_DECLS

#define FBS_RETAIN_SIZE 24068     /**< Bytes in the image of a machine without file registers. */
#define FBS_RETAIN_MAX_SIZE 40452 /**< Bytes in the image of a machine with them. */
#define FBS_STORAGE_CHUNK 256     /**< Bytes in each read and write of an ::fbs_storage. */

/** The least fbs_storage::slot_size for an image of @p image_size bytes. */
#define FBS_SLOT_SIZE(image_size)                                                                  \
    (((image_size) + FBS_STORAGE_CHUNK - 1UL) / FBS_STORAGE_CHUNK * FBS_STORAGE_CHUNK)

/** @return The size of the image of @p plc: #FBS_RETAIN_SIZE or #FBS_RETAIN_MAX_SIZE. */
FBS_API size_t fbs_retain_size(const fbs_machine *plc);

/**
 * Writes the image of @p plc to the first fbs_retain_size() of the @p size bytes at @p image.
 * @return ::FBS_OK, or ::FBS_ERR_NO_SPACE with nothing written.
 */
FBS_API fbs_status fbs_retain_pack(const fbs_machine *plc, void *image, size_t size);

/**
 * Powers @p plc up with the memory in the @p size bytes at @p image, as the second half of
 * fbs_power_cycle() does. Call it after fbs_load(), which decides what is retentive and what is
 * read-only. Registers that the image does not hold keep their values if they are retentive.
 * @return ::FBS_OK; or, with @p plc unchanged, ::FBS_ERR_DAMAGED_IMAGE, ::FBS_ERR_NEWER_IMAGE, or
 * ::FBS_ERR_NO_IMAGE if @p size is 0.
 */
FBS_API fbs_status fbs_retain_unpack(fbs_machine *plc, const void *image, size_t size);

/**
 * Tells whether a save is due: keep the digest of what was last saved, and compare. It reads
 * retentive memory once, and passes over the registers that advance by themselves. Do not store
 * it: another version may compute another.
 * @return A number that changes whenever retentive memory does, but for a chance of 1 in 2^64.
 */
FBS_API uint64_t fbs_retain_digest(const fbs_machine *plc);

/**
 * Two slots, 0 and 1, of memory that keeps its contents without power. Erasing or writing one must
 * not disturb the other. A slot that has never been used reads as all FFH or all 0.
 *
 * No scan calls these, so unlike the callbacks of ::fbs_host they finish before they return. Each
 * read and write is of #FBS_STORAGE_CHUNK bytes, at an offset that is a multiple of that, with a
 * buffer aligned to 8 bytes.
 */
typedef struct fbs_storage {
    void *context;      /**< The first argument of every callback. */
    uint32_t slot_size; /**< Bytes in each slot; see FBS_SLOT_SIZE(). */
    /** Reads a chunk. For one spoilt by a power cut, it may return ::FBS_ERR_DAMAGED_IMAGE. */
    fbs_status (*read)(void *context, unsigned slot, uint32_t offset, void *chunk);
    /** Makes a whole slot ready for writing. NULL if the memory can be overwritten. */
    fbs_status (*erase)(void *context, unsigned slot);
    /** Writes a chunk. After an erase they come once each, in rising order. */
    fbs_status (*write)(void *context, unsigned slot, uint32_t offset, const void *chunk);
    /** Makes what has been written to a slot durable. NULL if write() does. */
    fbs_status (*sync)(void *context, unsigned slot);
    void (*reserved[4])(void); /**< Must be NULL. */
} fbs_storage;

/**
 * Writes the image of @p plc to the slot of @p storage that does not hold the latest whole one,
 * and reads it back. If neither holds one, it writes both. Wherever the power fails,
 * fbs_retain_restore() then finds the previous state or this one.
 * @return ::FBS_OK; ::FBS_ERR_HOST if the storage fails; or, with nothing written,
 * ::FBS_ERR_NEWER_IMAGE, ::FBS_ERR_NO_SPACE, or ::FBS_ERR_ARGUMENT if it lacks read() or write().
 */
FBS_API fbs_status fbs_retain_save(const fbs_machine *plc, const fbs_storage *storage);

/**
 * As fbs_retain_unpack(), with the latest whole image in @p storage.
 *
 * The image is read twice: to check it, then to apply it. If the storage fails only the second
 * time, no part of the image is kept: retentive memory is as from the factory, and the PLC is
 * stopped with ::FBS_ERR_HOST. Do not save that over the image; load and restore again.
 * @return ::FBS_OK; ::FBS_ERR_HOST if the storage fails; or, with @p plc unchanged,
 * ::FBS_ERR_NO_IMAGE if no save has ever finished, ::FBS_ERR_DAMAGED_IMAGE, ::FBS_ERR_NEWER_IMAGE,
 * or ::FBS_ERR_ARGUMENT if it lacks read().
 */
FBS_API fbs_status fbs_retain_restore(fbs_machine *plc, const fbs_storage *storage);

FBS_END_DECLS

#endif
