/* What the parts of a slave share. */
#ifndef FBSI_SLAVE_H
#define FBSI_SLAVE_H

#include "link/frame.h"

/* Whether the host allows a change. `at` is what it touches; a blank one for run and stop. */
bool fbsi_permits(const fbs_slave_config *config, fbs_action action, fbs_location at);

/* Carries out an opened FATEK request, and builds its whole reply. */
void fbsi_serve_fatek(fbs_machine *plc, const fbs_slave_config *config, unsigned station,
                      const fbsi_frame *request, fbsi_frame *reply);

/* Carries out a Modbus PDU of at least one byte, and adds the reply's PDU to `reply`. */
void fbsi_serve_modbus(fbs_machine *plc, const fbs_slave_config *config, fbs_bytes pdu,
                       fbsi_frame *reply);

/*
 * Looks for a Modbus RTU frame in `received`, from `*start` on, and moves `*start` past what
 * cannot begin one. `complete` says that the line has since been silent.
 * Returns the size of the frame at `*start`, or 0 if there is none yet.
 */
size_t fbsi_find_rtu_frame(const fbsi_frame *received, uint16_t *start, unsigned station,
                           bool complete);

#endif
