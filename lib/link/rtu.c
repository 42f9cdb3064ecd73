/*
 * Finding Modbus RTU frames by length and CRC, since a host seldom sees the gaps between them.
 *
 * The requests and replies of other stations are recognised too. Passing over them whole keeps
 * their data from being taken for a request.
 */
#include "link/slave.h"

#include "machine/integer.h"

enum {
    SHORTEST = 4,
    EXCEPTION_SIZE = 5
};

/* A frame has `fixed` bytes, and as many more as the byte at `count_at` says, if that is not 0. */
typedef struct shape {
    uint8_t fixed;
    uint8_t count_at;
} shape;

typedef struct function_shapes {
    uint8_t first; /* function codes */
    uint8_t last;
    shape request;
    shape reply;
} function_shapes;

/* All the standard's functions, served here or not. */
static const function_shapes functions[] = {
    {1, 4, {8, 0}, {5, 2}},     {5, 6, {8, 0}, {8, 0}},
    {7, 7, {4, 0}, {5, 0}},     {8, 8, {8, 0}, {8, 0}},
    {11, 11, {4, 0}, {8, 0}},   {12, 12, {4, 0}, {5, 2}},
    {15, 16, {9, 6}, {8, 0}},   {17, 17, {4, 0}, {5, 2}},
    {20, 21, {5, 2}, {5, 2}},   {22, 22, {10, 0}, {10, 0}},
    {23, 23, {13, 10}, {5, 2}}, {24, 24, {6, 0}, {6, 3}},
    {43, 43, {7, 0}, {0, 0}},   {0x81, 0xFF, {0, 0}, {EXCEPTION_SIZE, 0}},
};

static function_shapes shapes_of(unsigned function)
{
    for (size_t i = 0; i < FBSI_COUNT_OF(functions); i++) {
        if (function >= functions[i].first && function <= functions[i].last) {
            return functions[i];
        }
    }
    return (function_shapes){0};
}

/* The frame's size, or the least that it can be; 0 if it has no shape. */
static size_t size_in_shape(fbs_bytes frame, shape form)
{
    bool counted = form.count_at != 0 && form.count_at < frame.size;
    return (size_t)form.fixed + (counted ? frame.data[form.count_at] : 0U);
}

/* A write whose two counts disagree is more likely noise than worth waiting for. */
static bool contradicts_itself(fbs_bytes frame)
{
    if (frame.size < 7) {
        return false;
    }
    unsigned quantity = fbsi_pair_at(frame.data + 4);
    return (frame.data[1] == FBSI_MODBUS_WRITE_COILS && frame.data[6] != (quantity + 7) / 8) ||
           (frame.data[1] == FBSI_MODBUS_WRITE_HOLDINGS && frame.data[6] != 2 * quantity);
}

/* The size of the frame that starts here: 0 if none does, more than there is if one still may. */
static size_t frame_size(fbs_bytes frame, unsigned station)
{
    if (frame.size < SHORTEST) {
        return SHORTEST;
    }
    function_shapes shapes = shapes_of(frame.data[1]);
    bool foreign = frame.data[0] != station && frame.data[0] != 0;
    size_t sizes[] = {contradicts_itself(frame) ? 0 : size_in_shape(frame, shapes.request),
                      foreign ? size_in_shape(frame, shapes.reply) : 0};
    size_t awaited = 0;
    for (size_t i = 0; i < FBSI_COUNT_OF(sizes); i++) {
        if (sizes[i] > frame.size) {
            awaited = sizes[i];
        } else if (sizes[i] > 0 && fbsi_crc_holds(frame.data, sizes[i])) {
            return sizes[i];
        }
    }
    return awaited;
}

size_t fbsi_find_rtu_frame(const fbsi_frame *received, uint16_t *start, unsigned station,
                           bool complete)
{
    /* Between two silences, a frame of any shape will do. */
    if (complete && received->size >= SHORTEST && fbsi_crc_holds(received->bytes, received->size)) {
        *start = 0;
        return received->size;
    }
    for (; *start < received->size; ++*start) {
        fbs_bytes rest = {received->bytes + *start, (size_t)received->size - *start};
        size_t size = frame_size(rest, station);
        if (size > rest.size && !complete) {
            return 0;
        }
        if (size > 0 && size <= rest.size) {
            return size;
        }
    }
    return 0;
}
