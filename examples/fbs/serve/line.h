/* A serial device and its queues. One that is absent or has hung up is a silent line. */
#ifndef SERVE_LINE_H
#define SERVE_LINE_H

#include "queue.h"
#include "system.h"

typedef struct serial_port {
    unsigned number;
    const char *path; /* NULL if it has no device */
    int fd;           /* -1 while it is silent */
    int dead_fd;      /* a pseudo-terminal that has hung up, or -1 */
    bool is_pseudo;
    microseconds reopen_at;

    fbs_line wanted;
    fbs_line applied;

    queue in;
    microseconds heard_at;
    unsigned error_count;
    bool damaged;

    queue out;
    microseconds send_from;
    microseconds sent_by; /* when the device should have sent all that it has taken */
} serial_port;

void line_init(serial_port *port, unsigned number);
bool line_open(serial_port *port, const char *path, problem *why);
void line_close(serial_port *port);

/* The settings take effect once all that is queued has gone out. */
void line_configure(serial_port *port, fbs_line line);

/* Queues bytes that may go out after `delay`. Returns how many it took. */
size_t line_send(serial_port *port, const uint8_t *bytes, size_t size, microseconds delay);

bool line_is_sending(const serial_port *port);
bool line_is_clear(const serial_port *port);

/* Whether so much is still to go out that more would put off a pause or an abort. */
bool line_is_backed_up(const serial_port *port);

/* Whether line_send() would take a whole frame. */
bool line_is_ready(const serial_port *port);

/* Takes up to `capacity` of the bytes that have arrived, and returns how many. */
size_t line_take(serial_port *port, uint8_t *bytes, size_t capacity, bool *damaged);

/* Reads what the device has into `port->in`, as far as there is room. */
void line_read(serial_port *port);

void line_prepare(const serial_port *port, waiter *turn);

/* Reads, writes, applies settings and opens the device again, as each is due. */
void line_serve(serial_port *port, const waiter *turn);

#endif
