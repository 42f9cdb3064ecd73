/* A PLC on the board: the buttons are X0 and X1, and the LEDs are Y0~Y7. */
#ifndef PLC_H
#define PLC_H

#include <fbs/fbs.h>

/* Loads the program and restores retentive memory. FBS_ERR_NO_IMAGE: it runs, from the factory. */
fbs_status plc_power_up(const void *source, size_t size);

/* Sleeps until the next SysTick, then scans once. */
fbs_status plc_scan(void);

/* Writes retentive memory to flash, if it has changed. */
fbs_status plc_save(void);

#endif
