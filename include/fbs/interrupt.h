/** @file
 * Interrupt sources.
 */
#ifndef FBS_INTERRUPT_H
#define FBS_INTERRUPT_H

#include <fbs/machine.h>

FBS_BEGIN_DECLS

/** An interrupt source. A smaller value is a higher priority, but see ::FBS_INTERRUPT_HSC4. */
typedef enum fbs_interrupt {
    FBS_INTERRUPT_HSTA,  /**< HSTAI. */
    FBS_INTERRUPT_1MS,   /**< 1MSI. The engine raises the time bases itself. */
    FBS_INTERRUPT_2MS,   /**< 2MSI. */
    FBS_INTERRUPT_3MS,   /**< 3MSI. */
    FBS_INTERRUPT_4MS,   /**< 4MSI. */
    FBS_INTERRUPT_5MS,   /**< 5MSI. */
    FBS_INTERRUPT_10MS,  /**< 10MSI. */
    FBS_INTERRUPT_50MS,  /**< 50MSI. */
    FBS_INTERRUPT_100MS, /**< 100MSI. */
    FBS_INTERRUPT_HSC0,  /**< HSC0I or HST0I. Add n for counter n, up to 3. */
    FBS_INTERRUPT_PSO0 = FBS_INTERRUPT_HSC0 + 4,    /**< PSO0I. Add n for axis n, up to 3. */
    FBS_INTERRUPT_X0_RISE = FBS_INTERRUPT_PSO0 + 4, /**< X0+I. Add 2n for Xn, up to X15. */
    FBS_INTERRUPT_X0_FALL,                          /**< X0-I. Add 2n for Xn, up to X15. */
    /** HSC4I. Add n for counter 4+n, up to 7. See fbs_config::counter_inputs for the priority. */
    FBS_INTERRUPT_HSC4 = FBS_INTERRUPT_X0_RISE + 32,
    FBS_INTERRUPT_COUNT = FBS_INTERRUPT_HSC4 + 4 /**< How many sources there are. */
} fbs_interrupt;

/**
 * Asks for the routine of @p source to run, at the next boundary between networks or in
 * fbs_serve_interrupts(). A request that is already waiting, disabled by FUN 146, or without a
 * routine is dropped.
 *
 * This is the only function of libfbs that an interrupt or signal handler may call on a machine
 * that is in use. It only stores single bytes. It must run on the core that scans: it is no
 * substitute for a lock between threads.
 * @return ::FBS_OK, or ::FBS_ERR_ARGUMENT if there is no such source.
 */
FBS_API fbs_status fbs_raise(fbs_machine *plc, fbs_interrupt source);

/**
 * Finds the source that a label such as `X0+I` or `INT0` is reserved for, in either letter case.
 * @return ::FBS_OK, or ::FBS_ERR_SYNTAX for any other label.
 */
FBS_API fbs_status fbs_parse_interrupt(const char *label, fbs_interrupt *source);

/** Prints the label of @p source. @return Its length, as fbs_format_operand(); 0 if it has none. */
FBS_API size_t fbs_format_interrupt(fbs_interrupt source, char *text, size_t size);

FBS_END_DECLS

#endif
