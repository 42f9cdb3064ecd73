#include "link/port.h"

#include <string.h>

_Static_assert(sizeof(fbs_line) == 8, "a line has no padding");

fbsi_port *fbsi_port_of(fbs_machine *plc, unsigned port)
{
    return (fbsi_port *)(void *)fbsi_run_state_of(plc)->ports.bytes + (port - 1);
}

static void set_holder(fbs_machine *plc, unsigned port, fbsi_holder holder)
{
    fbsi_port_of(plc, port)->holder = (uint8_t)holder;
    plc->m[fbsi_port_maps[port].ready] = holder == FBSI_NO_HOLDER;
}

bool fbsi_take_port(fbs_machine *plc, unsigned port, fbsi_holder holder)
{
    /* The relay alone will not do: a program can set it. */
    if (!plc->m[fbsi_port_maps[port].ready] || fbsi_port_of(plc, port)->holder != FBSI_NO_HOLDER) {
        return false;
    }
    set_holder(plc, port, holder);
    return true;
}

void fbsi_release_port(fbs_machine *plc, unsigned port)
{
    set_holder(plc, port, FBSI_NO_HOLDER);
}

void fbsi_show_finished(fbs_machine *plc, unsigned port, bool on, bool stays)
{
    plc->m[fbsi_port_maps[port].ready + 1] = on;
    fbsi_port_of(plc, port)->stays_finished = stays;
}

bool fbsi_set_line(fbs_machine *plc, unsigned port, const fbs_line *line)
{
    fbs_line *current = &fbsi_port_of(plc, port)->line;
    bool known = memcmp(current, line, sizeof *line) == 0;
    *current = *line;
    if (!known && FBSI_CALLBACK(plc, serial, configure) != NULL &&
        plc->host->serial->configure(plc->host->context, port, line) != FBS_OK) {
        current->baud = 0;
        return false;
    }
    return true;
}

bool fbsi_send(const fbs_machine *plc, unsigned port, const uint8_t *bytes, uint16_t size,
               uint16_t *sent)
{
    size_t offered = (size_t)size - *sent;
    size_t taken = 0;
    if (offered == 0 || FBSI_CALLBACK(plc, serial, send) == NULL) {
        taken = offered;
    } else if (plc->host->serial->send(plc->host->context, port, bytes + *sent, offered, &taken) !=
                   FBS_OK ||
               taken > offered) {
        return false;
    }
    *sent = (uint16_t)(*sent + taken);
    return true;
}

fbsi_outcome fbsi_receive(const fbs_machine *plc, unsigned port, fbsi_arrival *arrival)
{
    size_t count = 0;
    arrival->damaged = false;
    if (FBSI_CALLBACK(plc, serial, receive) != NULL &&
        (plc->host->serial->receive(plc->host->context, port, &arrival->byte, 1, &count,
                                    &arrival->damaged) != FBS_OK ||
         count > 1)) {
        return FBSI_HOST_FAILED;
    }
    return count == 0 ? FBSI_NOT_YET : FBSI_SUCCESS;
}

bool fbsi_is_sending(const fbs_machine *plc, unsigned port)
{
    return FBSI_CALLBACK(plc, serial, is_sending) != NULL &&
           plc->host->serial->is_sending(plc->host->context, port);
}
