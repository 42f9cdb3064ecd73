/** @file
 * How every function of libfbs reports a failure.
 */
#ifndef FBS_STATUS_H
#define FBS_STATUS_H

#include <fbs/base.h>

FBS_BEGIN_DECLS

/**
 * Why a call did nothing. An instruction's own ERR output is not a status but a flag of
 * ::fbs_result. Later versions may add values at the end.
 */
typedef enum fbs_status {
    FBS_OK,                 /**< Success. */
    FBS_ERR_ARGUMENT,       /**< An argument breaks the function's contract. */
    FBS_ERR_SYNTAX,         /**< Text that cannot be read. */
    FBS_ERR_NO_SPACE,       /**< The caller's buffer is too small. */
    FBS_ERR_OPERAND,        /**< This kind of operand is not allowed here. */
    FBS_ERR_INDEX,          /**< This operand cannot take this index register. */
    FBS_ERR_ADDRESS,        /**< There is no such element. */
    FBS_ERR_ALIGNMENT,      /**< A W register does not start at a multiple of 8. */
    FBS_ERR_OVERRUN,        /**< A double word or block runs past the end of its area. */
    FBS_ERR_PROTECTED,      /**< A destination is an input, write-prohibited or read-only. */
    FBS_ERR_GUARDED,        /**< An indexed destination falls in R3840~R4067. */
    FBS_ERR_RANGE,          /**< A constant, length or setting is outside its range. */
    FBS_ERR_PROGRAM,        /**< The program has faults; each went to the reporter. */
    FBS_ERR_UNSUPPORTED,    /**< The host or the PLC model lacks what this needs. */
    FBS_ERR_HOST,           /**< A callback of the host failed. */
    FBS_ERR_STOPPED,        /**< The PLC is in STOP mode. */
    FBS_ERR_EMERGENCY_STOP, /**< M1912 has halted the PLC. */
    FBS_ERR_WATCHDOG,       /**< A scan took too long or ran too many instructions. */
    FBS_ERR_CALL_DEPTH,     /**< Calls and interrupts nest more than 5 deep. */
    FBS_ERR_RETURN,         /**< A routine does not end in its own RTS or RTI. */
    FBS_ERR_LOOP,           /**< A FOR loop was left open, or loops nest more than 5 deep. */
    FBS_ERR_IMMEDIATE_IO,   /**< FUN 74 names points outside the main unit. */
    FBS_ERR_NO_IMAGE,       /**< No retentive image has been stored. */
    FBS_ERR_DAMAGED_IMAGE,  /**< A retentive image is cut short or fails its checksum. */
    FBS_ERR_NEWER_IMAGE     /**< A retentive image was written by a later version. */
} fbs_status;

/** @return A short English description of @p status. Never NULL, whatever the value. */
FBS_API const char *fbs_strerror(fbs_status status);

FBS_END_DECLS

#endif
