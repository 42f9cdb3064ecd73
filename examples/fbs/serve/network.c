#include "network.h"

#include <errno.h>
#include <unistd.h>

#include "journal.h"

#define ACCEPT_PAUSE (100 * MILLISECOND)

enum {
    /* For a newcomer, a save, a serial device that comes back, and the time zone. */
    SPARE_DESCRIPTORS = 4,
    FREE_PORT_TRIES = 50,
    LONGEST_DATAGRAM = 1024
};

void network_init(network *self, controller *plc)
{
    self->plc = plc;
    self->fatek.fd = -1;
    self->modbus.fd = -1;
    self->datagram_fd = -1;
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        self->clients[i].fd = -1;
    }
}

void network_close(network *self)
{
    close_descriptor(&self->fatek.fd);
    close_descriptor(&self->modbus.fd);
    close_descriptor(&self->datagram_fd);
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        close_descriptor(&self->clients[i].fd);
    }
}

static bool refuse(const address *where, const char *transport, problem *why)
{
    const char *cause = strerror(errno);
    address_name name = address_text(where);
    return FAIL(why, "cannot listen on %s (%s): %s", name.text, transport, cause);
}

static bool listen_tcp(listener *door, address where, problem *why)
{
    door->where = where;
    door->fd = address_listen(&door->where, SOCK_STREAM);
    return door->fd >= 0 || refuse(&where, "TCP", why);
}

/* A port that the system picks as free for TCP may be taken for UDP. */
bool network_listen_fatek(network *self, address where, problem *why)
{
    for (unsigned tries = 0; tries < FREE_PORT_TRIES; tries++) {
        if (!listen_tcp(&self->fatek, where, why)) {
            return false;
        }
        self->datagram_fd = address_listen(&self->fatek.where, SOCK_DGRAM);
        if (self->datagram_fd >= 0) {
            return true;
        }
        close_descriptor(&self->fatek.fd);
    }
    return refuse(&where, "UDP", why);
}

bool network_listen_modbus(network *self, address where, problem *why)
{
    return listen_tcp(&self->modbus, where, why);
}

static size_t count_free_descriptors(int model)
{
    int taken[MAX_CLIENTS + SPARE_DESCRIPTORS];
    size_t count = 0;
    for (; count < COUNT_OF(taken); count++) {
        taken[count] = adopt_descriptor(dup(model));
        if (taken[count] < 0) {
            break;
        }
    }
    for (size_t i = 0; i < count; i++) {
        close_descriptor(&taken[i]);
    }
    return count;
}

bool network_admit(network *self, problem *why)
{
    int model = self->fatek.fd >= 0 ? self->fatek.fd : self->modbus.fd;
    if (model < 0) {
        return true;
    }
    size_t available = count_free_descriptors(model);
    if (available <= SPARE_DESCRIPTORS) {
        return FAIL(why, "the limit on open files leaves no room for a client");
    }
    self->capacity = available - SPARE_DESCRIPTORS;
    if (self->capacity < MAX_CLIENTS) {
        report("warning: the limit on open files leaves room for %zu clients", self->capacity);
    }
    return true;
}

void network_prepare(const network *self, waiter *turn)
{
    if (monotonic_now() >= self->accept_from) {
        wait_to_read(turn, self->fatek.fd);
        wait_to_read(turn, self->modbus.fd);
    }
    wait_to_read(turn, self->datagram_fd);
    for (size_t i = 0; i < self->capacity; i++) {
        client_prepare(&self->clients[i], turn);
    }
}

/* Closes the connection that has been idle longest, if there is one, and returns its place. */
static client *drop_idlest(network *self)
{
    client *idlest = &self->clients[0];
    for (size_t i = 1; i < self->capacity; i++) {
        client *each = &self->clients[i];
        if (each->fd >= 0 && (idlest->fd < 0 || each->idle_since < idlest->idle_since)) {
            idlest = each;
        }
    }
    close_descriptor(&idlest->fd);
    return idlest;
}

static client *find_place(network *self)
{
    for (size_t i = 0; i < self->capacity; i++) {
        if (self->clients[i].fd < 0) {
            return &self->clients[i];
        }
    }
    return drop_idlest(self);
}

static void accept_client(network *self, const listener *door, fbs_protocol protocol)
{
    int fd = adopt_descriptor(accept(door->fd, NULL, NULL));
    if (fd >= 0) {
        client_open(find_place(self), fd, self->plc, protocol);
    } else if (!should_retry() && errno != ECONNABORTED) {
        if (errno == EMFILE || errno == ENFILE) {
            (void)drop_idlest(self);
        }
        /* The connection may still be waiting, and would wake the loop again at once. */
        self->accept_from = monotonic_now() + ACCEPT_PAUSE;
    }
}

/* Returns the steps that it took, or 0 if none has come. A reply that cannot go at once is lost. */
static unsigned answer_datagram(network *self)
{
    uint8_t bytes[LONGEST_DATAGRAM];
    address sender = {.size = sizeof sender.as};
    ssize_t size =
        recvfrom(self->datagram_fd, bytes, sizeof bytes, 0, &sender.as.any, &sender.size);
    if (size < 0) {
        return 0;
    }
    fbs_slave slave; /* a new one, so that no frame is made of two senders' bytes */
    controller_init_slave(self->plc, &slave, FBS_PROTOCOL_FATEK, 0);
    fbs_bytes input = {bytes, (size_t)size};
    unsigned steps = 0;
    do {
        fbs_bytes reply;
        (void)controller_answer(self->plc, &slave, &input, &reply);
        if (reply.size > 0) {
            (void)sendto(self->datagram_fd, reply.data, reply.size, 0, &sender.as.any, sender.size);
        }
    } while (++steps < STEPS_PER_TURN && input.size > 0);
    return steps;
}

static void answer_datagrams(network *self)
{
    unsigned total = 0;
    unsigned steps = 1;
    while (steps > 0 && total < STEPS_PER_TURN) {
        steps = answer_datagram(self);
        total += steps;
    }
}

void network_serve(network *self, const waiter *turn, microseconds deadline)
{
    if (can_read(turn, self->datagram_fd)) {
        answer_datagrams(self);
    }
    for (size_t i = 0; i < self->capacity; i++) {
        client *each = &self->clients[self->next];
        self->next = (self->next + 1) % self->capacity;
        if (client_serve(each, self->plc, turn) && monotonic_now() >= deadline) {
            break;
        }
    }
    if (can_read(turn, self->fatek.fd)) {
        accept_client(self, &self->fatek, FBS_PROTOCOL_FATEK);
    }
    if (can_read(turn, self->modbus.fd)) {
        accept_client(self, &self->modbus, FBS_PROTOCOL_MODBUS_TCP);
    }
}
