#include "address.h"

#include <netdb.h>
#include <string.h>

#include "system.h"

bool address_parse(address *found, const char *text, problem *why)
{
    const struct addrinfo hints = {.ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_STREAM};
    struct addrinfo *list = NULL;
    if (getaddrinfo(strcmp(text, "localhost") == 0 ? "127.0.0.1" : text, NULL, &hints, &list) !=
        0) {
        return FAIL(why, "give an IPv4 or IPv6 address, such as 127.0.0.1 or ::1");
    }
    *found =
        (address){.size = list->ai_family == AF_INET6 ? sizeof found->as.v6 : sizeof found->as.v4};
    memcpy(&found->as, list->ai_addr, found->size);
    freeaddrinfo(list);
    return true;
}

void address_set_port(address *where, uint16_t port)
{
    if (where->as.any.sa_family == AF_INET6) {
        where->as.v6.sin6_port = htons(port);
    } else {
        where->as.v4.sin_port = htons(port);
    }
}

address_name address_text(const address *where)
{
    char host[80] = "?";
    char port[8] = "?";
    address_name name;
    bool is_v6 = where->as.any.sa_family == AF_INET6;
    (void)getnameinfo(&where->as.any, where->size, host, sizeof host, port, sizeof port,
                      NI_NUMERICHOST | NI_NUMERICSERV);
    (void)snprintf(name.text, sizeof name.text, is_v6 ? "[%s]:%s" : "%s:%s", host, port);
    return name;
}

int address_listen(address *where, int type)
{
    const int on = 1;
    bool is_tcp = type == SOCK_STREAM;
    int fd = adopt_descriptor(socket(where->as.any.sa_family, type, 0));
    /* For TCP, SO_REUSEADDR allows a restart at once. For UDP it would allow a second server. */
    if (fd < 0 || (is_tcp && setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0) ||
        bind(fd, &where->as.any, where->size) != 0 || (is_tcp && listen(fd, SOMAXCONN) != 0) ||
        getsockname(fd, &where->as.any, &where->size) != 0) {
        close_descriptor(&fd);
    }
    return fd;
}
