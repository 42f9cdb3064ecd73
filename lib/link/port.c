#include "link/port.h"

#include <string.h>

_Static_assert(sizeof(fbs_line) == 8, "a line has no padding");

bool fbsi_take_port(fbs_machine *plc, unsigned port, fbsi_holder holder)
{
    bool *ready = &plc->m[fbsi_port_maps[port].ready];
    /* The relay alone will not do: a program can set it. */
    if (!*ready || fbsi_port_of(plc, port)->holder != FBSI_NO_HOLDER) {
        return false;
    }
    fbsi_port_of(plc, port)->holder = (uint8_t)holder;
    *ready = false;
    return true;
}

void fbsi_release_port(fbs_machine *plc, unsigned port)
{
    fbsi_port_of(plc, port)->holder = FBSI_NO_HOLDER;
    plc->m[fbsi_port_maps[port].ready] = true;
}

bool fbsi_set_line(fbs_machine *plc, unsigned port, fbs_line line)
{
    fbs_line *current = &fbsi_port_of(plc, port)->line;
    bool done = memcmp(current, &line, sizeof line) == 0 ||
                FBSI_CALLBACK(plc, serial, configure) == NULL ||
                plc->host->serial->configure(plc->host->context, port, &line) == FBS_OK;
    *current = done ? line : (fbs_line){0};
    return done;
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

bool fbsi_receive(const fbs_machine *plc, unsigned port, size_t capacity, fbsi_arrival *arrival)
{
    arrival->count = 0;
    arrival->damaged = false;
    return FBSI_CALLBACK(plc, serial, receive) == NULL ||
           (plc->host->serial->receive(plc->host->context, port, arrival->bytes, capacity,
                                       &arrival->count, &arrival->damaged) == FBS_OK &&
            arrival->count <= capacity);
}

bool fbsi_is_sending(const fbs_machine *plc, unsigned port)
{
    return FBSI_CALLBACK(plc, serial, is_sending) != NULL &&
           plc->host->serial->is_sending(plc->host->context, port);
}
