#define _XOPEN_SOURCE 700

#include "pty_line.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

static fbs_status outcome_of(ssize_t result, size_t *count)
{
    *count = result > 0 ? (size_t)result : 0;
    return result >= 0 || errno == EAGAIN ? FBS_OK : FBS_ERR_HOST;
}

static fbs_status send_bytes(void *context, unsigned port, const uint8_t *bytes, size_t size,
                             size_t *taken)
{
    line_end *end = context;
    (void)port;
    fbs_status status = outcome_of(write(end->fd, bytes, size), taken);
    end->sent += *taken;
    return status;
}

static fbs_status receive_bytes(void *context, unsigned port, uint8_t *bytes, size_t capacity,
                                size_t *count, bool *damaged)
{
    const line_end *end = context;
    (void)port;
    *damaged = false;
    return outcome_of(read(end->fd, bytes, capacity), count);
}

static void attach(line_end *end, fbs_machine *machine, int fd)
{
    static const fbs_serial_ops serial = {.send = send_bytes, .receive = receive_bytes};
    ck_assert_int_ge(fd, 0);
    ck_assert_int_eq(fcntl(fd, F_SETFL, O_NONBLOCK), 0);
    *end = (line_end){.fd = fd, .host = {.context = end, .serial = &serial}};
    machine->host = &end->host;
}

const char *open_line(line_end *end, fbs_machine *machine)
{
    attach(end, machine, posix_openpt(O_RDWR | O_NOCTTY));
    ck_assert(grantpt(end->fd) == 0 && unlockpt(end->fd) == 0);
    return ptsname(end->fd);
}

void join_line(line_end *end, fbs_machine *machine, const char *path)
{
    struct termios raw;
    attach(end, machine, open(path, O_RDWR | O_NOCTTY));
    ck_assert_int_eq(tcgetattr(end->fd, &raw), 0);
    raw.c_iflag = 0;
    raw.c_oflag = 0;
    raw.c_lflag = 0;
    ck_assert_int_eq(tcsetattr(end->fd, TCSANOW, &raw), 0);
}

void await_bytes(const line_end *end)
{
    struct pollfd wanted = {.fd = end->fd, .events = POLLIN};
    ck_assert_int_ge(poll(&wanted, 1, 2), 0);
}

void scan_after(fbs_machine *machine, uint32_t ms)
{
    assert_ok(fbs_end_scan(machine));
    assert_ok(fbs_begin_scan(machine, fbs_now(machine) + ms));
}
