/** @file
 * The version, and the macros that every other header needs.
 */
#ifndef FBS_BASE_H
#define FBS_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FBS_VERSION_MAJOR 1        /**< Changes only if compatibility were ever broken. */
#define FBS_VERSION_MINOR 0        /**< Changes when something is added. */
#define FBS_VERSION_PATCH 0        /**< Changes when something is corrected. */
#define FBS_VERSION_STRING "1.0.0" /**< The version of these headers, as text. */

/** @cond */
#if defined(__GNUC__) && !defined(_WIN32)
#define FBS_API __attribute__((visibility("default")))
#else
#define FBS_API
#endif

#ifdef __cplusplus
#define FBS_BEGIN_DECLS extern "C" {
#define FBS_END_DECLS }
#else
#define FBS_BEGIN_DECLS
#define FBS_END_DECLS
#endif

/* Storage that the caller owns and only the library looks into. */
#define FBS_OPAQUE(size)                                                                           \
    union {                                                                                        \
        unsigned char bytes[size];                                                                 \
        uint64_t align_integer;                                                                    \
        void *align_pointer;                                                                       \
    }
/** @endcond */

FBS_BEGIN_DECLS

/** Bytes that someone else owns. */
typedef struct fbs_bytes {
    const uint8_t *data; /**< The first of them. */
    size_t size;         /**< How many there are. */
} fbs_bytes;

/** @return The version of the library that is linked, in the form of #FBS_VERSION_STRING. */
FBS_API const char *fbs_version(void);

FBS_END_DECLS

#endif
