/** @file
 * The host's input and output terminals.
 */
#ifndef FBS_HOST_IO_H
#define FBS_HOST_IO_H

#include <fbs/status.h>

FBS_BEGIN_DECLS

/**
 * Digital points and analog channels. If read_inputs() or write_outputs() fails, the PLC stops
 * with ::FBS_ERR_HOST.
 */
typedef struct fbs_io_ops {
    /** Before each scan: updates what the host has of X0~X255 and of R3840~R3903. */
    fbs_status (*read_inputs)(void *context, bool *x, int16_t *channels);
    /** After each scan: takes Y0~Y255 and R3904~R3967. All are 0 while the PLC is not running. */
    fbs_status (*write_outputs)(void *context, const bool *y, const int16_t *channels);
    /** FUN 74: reads @p count inputs from number @p first into @p points[0] onwards, now. */
    fbs_status (*read_points)(void *context, unsigned first, unsigned count, bool *points);
    /** FUN 74: sends @p points[0] onwards to @p count outputs from number @p first, now. */
    fbs_status (*write_points)(void *context, unsigned first, unsigned count, const bool *points);
    /** FUN 190: the code of the expansion module in place @p slot, 0~31; 0 after the last. */
    unsigned (*module_code)(void *context, unsigned slot);
    /** FUN 86: whether every temperature of fbs_config::temperatures has been read. NULL: yes. */
    bool (*temperatures_ready)(void *context);
    void (*reserved[4])(void); /**< Must be NULL. */
} fbs_io_ops;

FBS_END_DECLS

#endif
