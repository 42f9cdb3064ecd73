/* What the server needs of POSIX everywhere: time, waiting for descriptors, and threads. */
#ifndef SERVE_SYSTEM_H
#define SERVE_SYSTEM_H

#include <pthread.h>
#include <stdint.h>
#include <sys/select.h>

#include "../buffer.h"

/* A moment on the monotonic clock, or a duration. */
typedef int64_t microseconds;

#define MILLISECOND INT64_C(1000)
#define SECOND (1000 * MILLISECOND)

microseconds monotonic_now(void);

/* What one turn of the loop waits for; after waiter_wait(), what is ready. */
typedef struct waiter {
    fd_set readers;
    fd_set writers;
    int limit;
    microseconds until;
} waiter;

void waiter_start(waiter *turn, microseconds until);
void wait_to_read(waiter *turn, int fd);
void wait_to_write(waiter *turn, int fd);
void wait_no_later(waiter *turn, microseconds moment);

/* Sleeps until a descriptor is ready, the time is up or a signal comes. */
void waiter_wait(waiter *turn);

bool can_read(const waiter *turn, int fd);
bool can_write(const waiter *turn, int fd);

/* Makes a new descriptor, or -1, fit to wait for. Returns it, or closes it and returns -1. */
int adopt_descriptor(int fd);

/* Closes `*fd` unless it is -1, and makes it -1. It leaves errno alone. */
void close_descriptor(int *fd);

/* Whether errno says only that a call should be tried again later. */
bool should_retry(void);

/* Starts a thread that takes no signals. */
bool start_thread(pthread_t *thread, void *(*run)(void *), void *context, problem *why);

#endif
