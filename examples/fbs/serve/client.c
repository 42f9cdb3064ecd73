#include "client.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

void client_open(client *self, int fd, const controller *plc, fbs_protocol protocol)
{
    const int on = 1;
    const int most_unsent = 64 * 1024; /* or the system would keep megabytes for one who is deaf */
    (void)setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    (void)setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &most_unsent, sizeof most_unsent);
    *self = (client){.fd = fd, .idle_since = monotonic_now()};
    controller_init_slave(plc, &self->slave, protocol, 0);
}

static bool has_work(const client *self)
{
    return self->fd >= 0 && self->in.size > 0 && queue_room(&self->out) >= FBS_MAX_REPLY;
}

void client_prepare(const client *self, waiter *turn)
{
    if (self->in.size == 0 && !self->has_ended) {
        wait_to_read(turn, self->fd);
    }
    if (self->out.size > 0) {
        wait_to_write(turn, self->fd);
    }
    if (has_work(self)) {
        wait_no_later(turn, 0);
    }
}

static void receive_requests(client *self)
{
    ssize_t count = recv(self->fd, self->in.bytes, sizeof self->in.bytes, 0);
    self->in.size = count > 0 ? (size_t)count : 0;
    self->has_ended = count == 0 || (count < 0 && !should_retry());
}

static void answer_requests(client *self, controller *plc)
{
    fbs_bytes input = {self->in.bytes, self->in.size};
    for (unsigned step = 0;
         step < STEPS_PER_TURN && input.size > 0 && queue_room(&self->out) >= FBS_MAX_REPLY;
         step++) {
        fbs_bytes reply;
        if (controller_answer(plc, &self->slave, &input, &reply) != FBS_OK) {
            self->has_ended = true;
            input.size = 0;
        }
        if (queue_put(&self->out, reply.data, reply.size) > 0) {
            self->idle_since = monotonic_now();
        }
    }
    queue_drop(&self->in, self->in.size - input.size);
}

/* main() has SIGPIPE ignored. */
static bool send_replies(client *self)
{
    ssize_t count = self->out.size > 0 ? send(self->fd, self->out.bytes, self->out.size, 0) : 0;
    queue_drop(&self->out, count > 0 ? (size_t)count : 0);
    return count >= 0 || should_retry();
}

bool client_serve(client *self, controller *plc, const waiter *turn)
{
    if (can_read(turn, self->fd)) {
        receive_requests(self);
    } else if (!can_write(turn, self->fd) && !has_work(self)) {
        return false;
    }
    answer_requests(self, plc);
    if (!send_replies(self) || (self->has_ended && self->out.size == 0)) {
        close_descriptor(&self->fd);
    }
    return true;
}
