#include "serial.h"

/* USB adapters deliver a frame in bursts, so only a longer silence than the protocol's ends one. */
#define GAP_ALLOWANCE (50 * MILLISECOND)

static void start_afresh(serial_slave *self)
{
    controller_init_slave(self->plc, &self->slave, FBS_PROTOCOL_OF_PORT, self->port->number);
    self->port->in.size = 0;
    self->has_replied = false;
    self->awaits_gap = false;
}

/* Any scan or request may have changed who has the port, and its settings. */
static void follow_plc(serial_slave *self)
{
    bool is_driven = controller_drives(self->plc, self->port->number);
    if (is_driven != self->is_driven) {
        self->is_driven = is_driven;
        start_afresh(self);
    }
    if (!is_driven) {
        (void)fbs_describe_port(self->plc->plc, self->port->number, &self->info);
        line_configure(self->port, self->info.line);
    }
}

bool serial_open(serial_slave *self, controller *plc, unsigned number, const char *path,
                 problem *why)
{
    self->plc = plc;
    self->port = &plc->ports[number];
    self->is_driven = controller_drives(plc, number);
    start_afresh(self);
    (void)fbs_describe_port(plc->plc, number, &self->info);
    line_configure(self->port, self->info.line);
    return line_open(self->port, path, why);
}

/* When the slave next has something to do, unless more arrives. */
static microseconds next_step_at(const serial_slave *self)
{
    if (self->is_driven || !line_is_ready(self->port)) {
        return INT64_MAX;
    }
    if (self->port->in.size > 0 || self->has_replied) {
        return 0;
    }
    if (self->awaits_gap && self->info.gap_ms != 0) {
        return self->port->heard_at + self->info.gap_ms * MILLISECOND + GAP_ALLOWANCE;
    }
    return INT64_MAX;
}

void serial_prepare(serial_slave *self, waiter *turn)
{
    follow_plc(self);
    line_prepare(self->port, turn);
    wait_no_later(turn, next_step_at(self));
}

static void take_step(serial_slave *self)
{
    serial_port *port = self->port;
    if (port->in.size == 0) {
        line_read(port); /* this process may have been held up, and not the line */
    }
    bool is_silent = port->in.size == 0 && !self->has_replied;
    fbs_bytes input = {port->in.bytes, port->in.size};
    fbs_bytes reply;
    (void)controller_answer(self->plc, &self->slave, is_silent ? NULL : &input, &reply);
    queue_drop(&port->in, port->in.size - input.size);
    self->has_replied = reply.size > 0;
    self->awaits_gap = !is_silent || self->has_replied;
    if (self->has_replied) {
        /* A request is known by its length at once, but RTU wants a gap before the next frame. */
        const fbs_port_info *info = &self->info;
        int delay_ms = info->reply_delay_ms > info->gap_ms ? info->reply_delay_ms : info->gap_ms;
        (void)line_send(port, reply.data, reply.size, delay_ms * MILLISECOND);
    }
}

void serial_serve(serial_slave *self, const waiter *turn)
{
    follow_plc(self);
    line_serve(self->port, turn);
    for (unsigned step = 0; step < STEPS_PER_TURN && next_step_at(self) <= monotonic_now();
         step++) {
        take_step(self);
        follow_plc(self);
    }
}
