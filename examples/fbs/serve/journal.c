/*
 * Each stream has a thread that writes it. O_NONBLOCK is no way out: it would change the stream
 * for every process that shares it, and does nothing for a file on a slow disk.
 */
#include "journal.h"

#include <poll.h>
#include <unistd.h>

#include "../unicode.h"
#include "system.h"

enum {
    MOST_WAITING = 64 * 1024, /* bytes */
    BURST = 50                /* faults; after those, one a second */
};

typedef struct stream {
    int fd;
    pthread_cond_t has_text;
    buffer waiting;
    buffer writing; /* while it is not empty, the thread's own */
} stream;

/* A thread that is stuck in write() cannot be joined, so all this lasts as long as the process. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static stream output = {.fd = STDOUT_FILENO, .has_text = PTHREAD_COND_INITIALIZER};
static stream errors = {.fd = STDERR_FILENO, .has_text = PTHREAD_COND_INITIALIZER};
static unsigned long left_out;

static void write_out(int fd, const buffer *text)
{
    for (size_t done = 0; done < text->size;) {
        ssize_t count = write(fd, text->bytes + done, text->size - done);
        if (count > 0) {
            done += (size_t)count;
        } else if (count < 0 && should_retry()) {
            (void)poll(&(struct pollfd){.fd = fd, .events = POLLOUT}, 1, -1);
        } else {
            return;
        }
    }
}

static void *keep_writing(void *context)
{
    stream *self = context;
    for (;;) {
        (void)pthread_mutex_lock(&lock);
        buffer_free(&self->writing);
        while (self->waiting.size == 0) {
            (void)pthread_cond_wait(&self->has_text, &lock);
        }
        self->writing = self->waiting;
        self->waiting = (buffer){0};
        (void)pthread_mutex_unlock(&lock);
        write_out(self->fd, &self->writing);
    }
    return NULL;
}

static bool open_stream(stream *self, problem *why)
{
    pthread_t thread;
    if (!start_thread(&thread, keep_writing, self, why)) {
        return false;
    }
    (void)pthread_detach(thread);
    return true;
}

bool journal_open(problem *why)
{
    return open_stream(&output, why) && open_stream(&errors, why);
}

static void own_up(void)
{
    if (left_out > 0) {
        buffer_print(&errors.waiting, "fbs: messages left out: %lu\n", left_out);
        (void)pthread_cond_signal(&errors.has_text);
        left_out = 0;
    }
}

void journal_close(void)
{
    microseconds deadline = monotonic_now() + SECOND;
    size_t unwritten = 1;
    while (unwritten > 0 && monotonic_now() < deadline) {
        (void)poll(NULL, 0, 1);
        (void)pthread_mutex_lock(&lock);
        own_up();
        unwritten = output.waiting.size + output.writing.size;
        unwritten += errors.waiting.size + errors.writing.size;
        (void)pthread_mutex_unlock(&lock);
    }
}

static buffer make_line(const char *prefix, const char *format, va_list values) PRINTF_LIKE(2, 0);

static buffer make_line(const char *prefix, const char *format, va_list values)
{
    buffer message = {0};
    buffer line = {0};
    buffer_vprint(&message, format, values);
    buffer_print(&line, "%s", prefix);
    append_shown(&line, span_of_buffer(&message));
    buffer_print(&line, "\n");
    buffer_free(&message);
    return line;
}

void announce(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    buffer line = make_line("", format, values);
    va_end(values);
    (void)pthread_mutex_lock(&lock);
    buffer_append(&output.waiting, line.bytes, line.size);
    (void)pthread_cond_signal(&output.has_text);
    (void)pthread_mutex_unlock(&lock);
    buffer_free(&line);
}

static void add_errors(const buffer *lines, bool is_wanted)
{
    (void)pthread_mutex_lock(&lock);
    if (is_wanted && errors.waiting.size < MOST_WAITING) {
        own_up();
        buffer_append(&errors.waiting, lines->bytes, lines->size);
        (void)pthread_cond_signal(&errors.has_text);
    } else {
        left_out++;
    }
    (void)pthread_mutex_unlock(&lock);
}

void report_fault(const buffer *lines)
{
    static microseconds paid_until; /* each fault costs a second */
    microseconds now = monotonic_now();
    bool is_affordable = paid_until < now + BURST * SECOND;
    if (is_affordable) {
        paid_until = (paid_until > now ? paid_until : now) + SECOND;
    }
    add_errors(lines, is_affordable);
}

void report(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    buffer line = make_line("fbs: ", format, values);
    va_end(values);
    add_errors(&line, true);
    buffer_free(&line);
}
