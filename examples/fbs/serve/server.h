/* A running server: one thread scans the PLC and, between scans, answers its clients. */
#ifndef SERVE_SERVER_H
#define SERVE_SERVER_H

#include "address.h"
#include "controller.h"

/* What the command line asks for. */
typedef struct server_plan {
    uint32_t period_ms;
    bool has_fatek;
    bool has_modbus;
    address fatek;
    address modbus;
    const char *devices[LAST_PORT]; /* from port 1 up */
    unsigned device_count;
    const char *retain_path; /* or NULL */
    assignments values;
    bool prints_statistics;
} server_plan;

/* Serves `plc`, which has its program, until a signal asks it to end. Complains of trouble. */
exit_status serve_until_signal(controller *plc, const server_plan *plan);

#endif
