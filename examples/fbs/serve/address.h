/* IP addresses, and sockets that listen on them. */
#ifndef SERVE_ADDRESS_H
#define SERVE_ADDRESS_H

#include <netinet/in.h>
#include <sys/socket.h>

#include "../buffer.h"

typedef struct address {
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    } as;
    socklen_t size;
} address;

typedef struct address_name {
    char text[96];
} address_name;

/* Reads a numeric address or "localhost". No name is looked up. */
bool address_parse(address *found, const char *text, problem *why);

void address_set_port(address *where, uint16_t port);

/* As 127.0.0.1:500 or [::1]:500. */
address_name address_text(const address *where);

/*
 * Returns a SOCK_STREAM or SOCK_DGRAM socket that listens at `where`, and fills in its port if
 * that was 0; or -1, with errno set.
 */
int address_listen(address *where, int type);

#endif
