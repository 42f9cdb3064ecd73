#include "line.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <termios.h>
#include <unistd.h>

#include "journal.h"
#include "uart.h"

#define REOPEN_INTERVAL SECOND
#define LONGEST_BACKLOG (50 * MILLISECOND)
#define ADAPTER_LATENCY (20 * MILLISECOND) /* by which a USB adapter may lag */

static const struct {
    uint32_t baud;
    speed_t speed;
} named_rates[] = {
    {1200, B1200},     {2400, B2400},     {4800, B4800},
    {9600, B9600},     {19200, B19200},   {38400, B38400},
#ifdef B230400
    {57600, B57600},   {115200, B115200}, {230400, B230400},
#endif
#ifdef B921600
    {460800, B460800}, {921600, B921600},
#endif
};

static speed_t speed_of(uint32_t baud)
{
    for (size_t i = 0; i < COUNT_OF(named_rates); i++) {
        if (named_rates[i].baud == baud) {
            return named_rates[i].speed;
        }
    }
    return B0;
}

static tcflag_t format_of(fbs_line line)
{
    return (tcflag_t)((line.data_bits == 7 ? CS7 : CS8) | (line.stop_bits == 2 ? CSTOPB : 0) |
                      (line.parity != FBS_PARITY_NONE ? PARENB : 0) |
                      (line.parity == FBS_PARITY_ODD ? PARODD : 0));
}

/* Makes the device raw, with no flow control. tcsetattr() may succeed in part, so it reads back. */
static bool set_terminal(int fd, tcflag_t format, speed_t speed)
{
    struct termios settings;
    if (tcgetattr(fd, &settings) != 0) {
        return false;
    }
    settings.c_iflag = IGNBRK | INPCK;
    settings.c_oflag = 0;
    settings.c_lflag = 0;
    settings.c_cflag = CREAD | CLOCAL | format;
    settings.c_cc[VMIN] = 1;
    settings.c_cc[VTIME] = 0;
    return cfsetispeed(&settings, speed) == 0 && cfsetospeed(&settings, speed) == 0 &&
           tcsetattr(fd, TCSANOW, &settings) == 0 && tcgetattr(fd, &settings) == 0 &&
           (settings.c_cflag & (CSIZE | CSTOPB | PARENB | PARODD)) == format &&
           cfgetospeed(&settings) == speed;
}

static void apply_settings(serial_port *port)
{
    fbs_line line = port->wanted;
    speed_t named = speed_of(line.baud);
    speed_t speed = named != B0 ? named : B9600;
    bool done = set_terminal(port->fd, format_of(line), speed);
    if (!done) {
        /* A pseudo-terminal has no wire, so it loses nothing by knowing only whole bytes. */
        done = set_terminal(port->fd, CS8, speed) && port->is_pseudo;
    }
    if (named == B0 && !uart_set_rate(port->fd, line.baud) && !port->is_pseudo) {
        done = false;
    }
    if (!done) {
        report("port %u: %s cannot be set to %" PRIu32 " bit/s, %u%c%u", port->number, port->path,
               line.baud, line.data_bits, "NEO"[line.parity], line.stop_bits);
    }
    port->applied = line;
}

static bool open_device(serial_port *port)
{
    int fd = adopt_descriptor(open(port->path, O_RDWR | O_NOCTTY | O_NONBLOCK));
    if (fd < 0 || !isatty(fd)) {
        close_descriptor(&fd);
        return false;
    }
    char name[64] = "";
    (void)ttyname_r(fd, name, sizeof name);
    close_descriptor(&port->dead_fd);
    port->fd = fd;
    port->is_pseudo = strncmp(name, "/dev/pts/", strlen("/dev/pts/")) == 0;
    port->error_count = uart_error_count(fd);
    apply_settings(port);
    (void)tcflush(fd, TCIOFLUSH); /* a request from before this start is out of date */
    return true;
}

void line_init(serial_port *port, unsigned number)
{
    *port = (serial_port){.number = number, .fd = -1, .dead_fd = -1};
}

bool line_open(serial_port *port, const char *path, problem *why)
{
    port->path = path;
    return open_device(port) || FAIL(why, "cannot open %s: %s", path,
                                     errno == ENOTTY ? "not a serial device" : strerror(errno));
}

void line_close(serial_port *port)
{
    if (port->fd >= 0 && !port->is_pseudo) {
        (void)tcflush(port->fd, TCOFLUSH); /* or close() would wait for it */
    }
    close_descriptor(&port->fd);
    close_descriptor(&port->dead_fd);
}

/*
 * A USB adapter gets its name back only if it has been closed. A pseudo-terminal is kept open for
 * the opposite reason: its name must not pass to someone's login, and be opened from here.
 */
static void hang_up(serial_port *port)
{
    report("port %u: %s has hung up; waiting for it to come back", port->number, port->path);
    if (port->is_pseudo) {
        port->dead_fd = port->fd;
        port->fd = -1;
    } else {
        line_close(port);
    }
    port->out.size = 0;
    port->sent_by = 0;
    port->reopen_at = monotonic_now() + REOPEN_INTERVAL;
}

static bool is_changing(const serial_port *port)
{
    return port->fd >= 0 && memcmp(&port->wanted, &port->applied, sizeof port->wanted) != 0;
}

void line_configure(serial_port *port, fbs_line line)
{
    port->wanted = line;
    if (is_changing(port) && port->out.size == 0 &&
        monotonic_now() >= port->sent_by + ADAPTER_LATENCY) {
        apply_settings(port);
    }
}

size_t line_send(serial_port *port, const uint8_t *bytes, size_t size, microseconds delay)
{
    if (port->fd < 0) {
        return size;
    }
    if (port->out.size == 0) {
        port->send_from = monotonic_now() + delay;
    }
    return is_changing(port) ? 0 : queue_put(&port->out, bytes, size);
}

bool line_is_sending(const serial_port *port)
{
    return port->out.size > 0 || monotonic_now() < port->sent_by;
}

bool line_is_clear(const serial_port *port)
{
    return port->fd < 0 || uart_is_clear(port->fd);
}

bool line_is_ready(const serial_port *port)
{
    return port->out.size == 0 && !is_changing(port);
}

size_t line_take(serial_port *port, uint8_t *bytes, size_t capacity, bool *damaged)
{
    size_t count = port->in.size < capacity ? port->in.size : capacity;
    memcpy(bytes, port->in.bytes, count);
    queue_drop(&port->in, count);
    *damaged = port->damaged && count > 0;
    port->damaged = port->damaged && port->in.size > 0;
    return count;
}

void line_read(serial_port *port)
{
    if (port->fd < 0 || queue_room(&port->in) == 0) {
        return;
    }
    ssize_t count = read(port->fd, port->in.bytes + port->in.size, queue_room(&port->in));
    if (count > 0) {
        unsigned errors = uart_error_count(port->fd);
        port->damaged = (port->damaged && port->in.size > 0) || errors != port->error_count;
        port->error_count = errors;
        port->in.size += (size_t)count;
        port->heard_at = monotonic_now();
    } else if (count == 0 || !should_retry()) {
        hang_up(port);
    }
}

/* POSIX can only wait for a device to drain, so the time that it takes is worked out. */
static microseconds time_on_wire(const serial_port *port, ssize_t bytes)
{
    fbs_line line = port->applied;
    int bits = 1 + line.data_bits + (line.parity != FBS_PARITY_NONE) + line.stop_bits;
    return port->is_pseudo ? 0 : SECOND * bytes * bits / line.baud;
}

bool line_is_backed_up(const serial_port *port)
{
    if (port->fd < 0) {
        return false;
    }
    microseconds in_device = port->sent_by - monotonic_now();
    microseconds in_queue = time_on_wire(port, (ssize_t)port->out.size);
    return (in_device > 0 ? in_device : 0) + in_queue > LONGEST_BACKLOG;
}

static void write_queued(serial_port *port)
{
    ssize_t count = write(port->fd, port->out.bytes, port->out.size);
    if (count > 0) {
        microseconds now = monotonic_now();
        port->sent_by = (port->sent_by > now ? port->sent_by : now) + time_on_wire(port, count);
        queue_drop(&port->out, (size_t)count);
    } else if (count == 0 || !should_retry()) {
        hang_up(port);
    }
}

void line_prepare(const serial_port *port, waiter *turn)
{
    if (queue_room(&port->in) > 0) {
        wait_to_read(turn, port->fd);
    }
    if (port->out.size > 0 && monotonic_now() >= port->send_from) {
        wait_to_write(turn, port->fd);
    } else if (port->out.size > 0) {
        wait_no_later(turn, port->send_from);
    } else if (is_changing(port)) {
        wait_no_later(turn, port->sent_by + ADAPTER_LATENCY);
    }
}

void line_serve(serial_port *port, const waiter *turn)
{
    if (can_read(turn, port->fd)) {
        line_read(port);
    }
    if (can_write(turn, port->fd)) {
        write_queued(port);
    }
    if (port->fd < 0 && port->path != NULL && monotonic_now() >= port->reopen_at) {
        port->reopen_at = monotonic_now() + REOPEN_INTERVAL;
        if (open_device(port)) {
            report("port %u: %s is back", port->number, port->path);
        }
    }
    line_configure(port, port->wanted);
}
