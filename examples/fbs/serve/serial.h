/* A serial port as a slave, for as long as the program does not drive it. */
#ifndef SERVE_SERIAL_H
#define SERVE_SERIAL_H

#include "controller.h"

typedef struct serial_slave {
    controller *plc;
    serial_port *port;
    fbs_slave slave;
    fbs_port_info info;
    bool is_driven;
    bool has_replied; /* in the latest step, so the slave may hold a further request */
    bool awaits_gap;  /* the slave has had bytes since the line was last silent */
} serial_slave;

/* Opens the device at `path` as port `number` of `plc`, which closes it. */
bool serial_open(serial_slave *self, controller *plc, unsigned number, const char *path,
                 problem *why);

void serial_prepare(serial_slave *self, waiter *turn);
void serial_serve(serial_slave *self, const waiter *turn);

#endif
