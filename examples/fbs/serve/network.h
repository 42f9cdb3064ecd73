/* The listening sockets, and the clients that they let in. */
#ifndef SERVE_NETWORK_H
#define SERVE_NETWORK_H

#include "address.h"
#include "client.h"

enum {
    MAX_CLIENTS = 64
};

typedef struct listener {
    int fd; /* -1 if it is not wanted */
    address where;
} listener;

typedef struct network {
    controller *plc;
    listener fatek;
    listener modbus;
    int datagram_fd;
    microseconds accept_from;
    client clients[MAX_CLIENTS];
    size_t capacity; /* how many of those may be used */
    size_t next;     /* whose turn it is */
} network;

void network_init(network *self, controller *plc);
void network_close(network *self);

bool network_listen_fatek(network *self, address where, problem *why);
bool network_listen_modbus(network *self, address where, problem *why);

/* Once all else is open: lets in as many clients as leave the server some descriptors to spare. */
bool network_admit(network *self, problem *why);

void network_prepare(const network *self, waiter *turn);

/* Gives each client a turn, but once `deadline` has passed leaves the rest for the next call. */
void network_serve(network *self, const waiter *turn, microseconds deadline);

#endif
