/* The PLC that is served: the simulator's machine on the real clock, with no field I/O. */
#ifndef SERVE_CONTROLLER_H
#define SERVE_CONTROLLER_H

#include "../loader.h"
#include "../simulator.h"
#include "line.h"
#include "wall_clock.h"

enum {
    STEPS_PER_TURN = 32 /* calls of controller_answer() that one client gets before the next */
};

typedef struct controller {
    simulator *sim; /* has the machine, the memory pack and the log of faults */
    fbs_machine *plc;
    fbs_host host;
    loaded_program loaded;
    serial_port ports[LAST_PORT + 1];
    wall_clock wall;
    microseconds started;
    size_t faults_shown;
    uint64_t replies;
    bool read_only;
} controller;

/* `self` must be all zeros, and stay where it is. */
void controller_init(controller *self);
void controller_free(controller *self);

/* Runs one scan, and reports its faults. */
void controller_scan(controller *self);

/* Whether the program has serial port `port` to itself at present. */
bool controller_drives(const controller *self, unsigned port);

void controller_init_slave(const controller *self, fbs_slave *slave, fbs_protocol protocol,
                           unsigned port);

/* As fbs_slave_feed(), but it does a bounded step: input may be left though there is no reply. */
fbs_status controller_answer(controller *self, fbs_slave *slave, fbs_bytes *input,
                             fbs_bytes *reply);

#endif
