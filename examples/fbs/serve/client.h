/* One TCP connection. It is read only as fast as it takes its replies. */
#ifndef SERVE_CLIENT_H
#define SERVE_CLIENT_H

#include "controller.h"

typedef struct client {
    int fd;                  /* -1 if this place is free */
    microseconds idle_since; /* its latest reply; noise does not count */
    bool has_ended;          /* nothing more is read; it is closed once its replies have gone */
    fbs_slave slave;
    queue in;
    queue out;
} client;

void client_open(client *self, int fd, const controller *plc, fbs_protocol protocol);
void client_prepare(const client *self, waiter *turn);

/* Does a bounded amount of work. Returns whether there was any. */
bool client_serve(client *self, controller *plc, const waiter *turn);

#endif
