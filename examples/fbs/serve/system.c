#include "system.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

microseconds monotonic_now(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * SECOND + now.tv_nsec / 1000;
}

void waiter_start(waiter *turn, microseconds until)
{
    FD_ZERO(&turn->readers);
    FD_ZERO(&turn->writers);
    turn->limit = 0;
    turn->until = until;
}

static void add(waiter *turn, fd_set *set, int fd)
{
    if (fd >= 0) {
        FD_SET(fd, set);
        turn->limit = fd < turn->limit ? turn->limit : fd + 1;
    }
}

void wait_to_read(waiter *turn, int fd)
{
    add(turn, &turn->readers, fd);
}

void wait_to_write(waiter *turn, int fd)
{
    add(turn, &turn->writers, fd);
}

void wait_no_later(waiter *turn, microseconds moment)
{
    turn->until = moment < turn->until ? moment : turn->until;
}

/* poll() counts whole milliseconds, which would make each scan up to one late. */
void waiter_wait(waiter *turn)
{
    microseconds now = monotonic_now();
    microseconds left = turn->until > now ? turn->until - now : 0;
    struct timespec timeout = {.tv_sec = (time_t)(left / SECOND),
                               .tv_nsec = (long)(left % SECOND * 1000)};
    if (pselect(turn->limit, &turn->readers, &turn->writers, NULL, &timeout, NULL) < 0) {
        waiter_start(turn, turn->until);
    }
}

bool can_read(const waiter *turn, int fd)
{
    return fd >= 0 && FD_ISSET(fd, &turn->readers);
}

bool can_write(const waiter *turn, int fd)
{
    return fd >= 0 && FD_ISSET(fd, &turn->writers);
}

int adopt_descriptor(int fd)
{
    if (fd >= FD_SETSIZE) {
        errno = EMFILE;
        close_descriptor(&fd);
    } else if (fd >= 0 && fcntl(fd, F_SETFL, O_NONBLOCK) != 0) {
        close_descriptor(&fd);
    }
    return fd;
}

void close_descriptor(int *fd)
{
    int error = errno;
    if (*fd >= 0) {
        (void)close(*fd);
    }
    *fd = -1;
    errno = error;
}

bool should_retry(void)
{
#if EWOULDBLOCK != EAGAIN
    if (errno == EWOULDBLOCK) {
        return true;
    }
#endif
    return errno == EAGAIN || errno == EINTR;
}

bool start_thread(pthread_t *thread, void *(*run)(void *), void *context, problem *why)
{
    sigset_t all;
    sigset_t before;
    (void)sigfillset(&all);
    (void)pthread_sigmask(SIG_SETMASK, &all, &before);
    int error = pthread_create(thread, NULL, run, context);
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error == 0 || FAIL(why, "cannot start a thread: %s", strerror(error));
}
