#include "picture.h"

#include <string.h>

#include "array.h"

void picture_clear(picture *pic)
{
    pic->count = 0;
    pic->text_size = 0;
}

void picture_free(picture *pic)
{
    free(pic->shapes);
    free(pic->text);
}

static shape *add(picture *pic, shape_kind kind, int x, int y, int right, int bottom)
{
    shape *shapes = array_reserve(pic->shapes, &pic->capacity, pic->count + 1, sizeof *shapes);
    if (shapes == NULL) {
        pic->failed = true;
        return NULL;
    }
    pic->shapes = shapes;
    shapes[pic->count] = (shape){
        .kind = (uint8_t)kind, .x = (int16_t)x, .y = y, .right = (int16_t)right, .bottom = bottom};
    return &shapes[pic->count++];
}

static shape *add_with_text(picture *pic, shape_kind kind, int x, int y, int right, prose_span text)
{
    size_t size = pic->text_size + text.size + 1;
    char *all = size < UINT32_MAX ? array_reserve(pic->text, &pic->text_capacity, size, 1) : NULL;
    if (all == NULL) {
        pic->failed = true;
        return NULL;
    }
    pic->text = all;
    shape *added = add(pic, kind, x, y, right, y);
    if (added != NULL) {
        added->text = (uint32_t)pic->text_size;
        memcpy(all + pic->text_size, text.bytes, text.size);
        all[size - 1] = '\0';
        pic->text_size = size;
    }
    return added;
}

void picture_add(picture *pic, shape_kind kind, int x, int y, int right, int bottom, bool on)
{
    shape *added = add(pic, kind, x, y, right, bottom);
    if (added != NULL) {
        added->on = on;
    }
}

void picture_add_symbol(picture *pic, shape_kind kind, int x, int y, prose_span text, bool on)
{
    shape *added = add_with_text(pic, kind, x, y, x + text.width + 1, text);
    if (added != NULL) {
        added->on = on;
    }
}

void picture_add_text(picture *pic, shape_kind kind, shape_align align, int x, int y,
                      prose_span text)
{
    if (text.width == 0) {
        return;
    }
    x -= align == ALIGN_LEFT ? 0 : align == ALIGN_CENTRE ? (text.width - 1) / 2 : text.width - 1;
    shape *added = add_with_text(pic, kind, x, y, x + text.width - 1, text);
    if (added != NULL) {
        added->align = (uint8_t)align;
    }
}
