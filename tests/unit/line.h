/* A serial line under a test's control, for FUN 94, 150 and 151. */
#ifndef LINE_H
#define LINE_H

#include "wire.h"

typedef enum callback {
    NO_CALLBACK,
    CONFIGURE,
    SEND,
    RECEIVE,
    SHARE
} callback;

static struct {
    wire sent;
    wire arriving;
    size_t delivered;
    size_t damaged_at; /* in `arriving`, from 1 */
    size_t room;       /* how many more bytes send() takes */
    bool sending;
    bool babbling;
    callback failing;
    unsigned port;
    unsigned configured;
    fbs_line settings;
} line;

static inline fbs_status configure_line(void *context, unsigned port, const fbs_line *settings)
{
    (void)context;
    line.port = port;
    line.settings = *settings;
    line.configured++;
    return line.failing == CONFIGURE ? FBS_ERR_HOST : FBS_OK;
}

static inline fbs_status send_on_line(void *context, unsigned port, const uint8_t *bytes,
                                      size_t size, size_t *taken)
{
    (void)context;
    line.port = port;
    *taken = size < line.room ? size : line.room;
    line.room -= *taken;
    append(&line.sent, bytes, *taken);
    return line.failing == SEND ? FBS_ERR_HOST : FBS_OK;
}

static inline bool line_is_sending(void *context, unsigned port)
{
    (void)context;
    return line.sending && port == line.port;
}

static inline fbs_status receive_from_line(void *context, unsigned port, uint8_t *bytes,
                                           size_t capacity, size_t *count, bool *damaged)
{
    (void)context;
    line.port = port;
    for (*count = 0; *count < capacity && line.delivered < line.arriving.size; ++*count) {
        bytes[*count] = line.arriving.bytes[line.delivered++];
        *damaged = *damaged || line.delivered == line.damaged_at;
    }
    if (line.babbling && *count == 0) {
        bytes[(*count)++] = 0xEE;
    }
    return line.failing == RECEIVE ? FBS_ERR_HOST : FBS_OK;
}

static fbs_serial_ops line_ops;

/* Also begins the first scan, shortly before the clock wraps. */
static inline void attach_line(void)
{
    static const fbs_host host = {.serial = &line_ops};
    line_ops = (fbs_serial_ops){.configure = configure_line,
                                .send = send_on_line,
                                .is_sending = line_is_sending,
                                .receive = receive_from_line};
    memset(&line, 0, sizeof line);
    line.room = SIZE_MAX;
    plc.host = &host;
    assert_ok(fbs_begin_scan(&plc, UINT32_MAX - 100));
}

static inline void arrive(wire bytes)
{
    if (line.delivered == line.arriving.size) {
        line.arriving.size = 0;
        line.delivered = 0;
    }
    append(&line.arriving, bytes.bytes, bytes.size);
}

static inline wire take_sent(void)
{
    wire sent = line.sent;
    line.sent.size = 0;
    return sent;
}

static inline void set_table(int first, const int32_t *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        set_word(fbs_r(first + (int)i), values[i]);
    }
}

#define SET_TABLE(first, ...)                                                                      \
    set_table(first, (const int32_t[]){__VA_ARGS__}, COUNT_OF(((const int32_t[]){__VA_ARGS__})))

/* The inputs, as bits. */
enum {
    EN = 1,
    PAU = 2,
    ABT = 4
};

/* The outputs as text: A, E and D for those that are on, and ! for a failing host. */
static inline const char *outputs(fbs_result result)
{
    static char shown_outputs[5];
    (void)snprintf(shown_outputs, sizeof shown_outputs, "%s%s%s%s", result.active ? "A" : "",
                   result.error ? "E" : "", result.done ? "D" : "",
                   result.status == FBS_ERR_HOST ? "!" : "");
    if (result.status != FBS_OK && result.status != FBS_ERR_HOST) {
        ck_abort_msg("%s", fbs_strerror(result.status));
    }
    return shown_outputs;
}

#define assert_outputs(result, expected) ck_assert_str_eq(outputs(result), expected)

#endif
