/* Reading a program for the drawing. */
#include "ladder.h"

#include <string.h>

#include "array.h"
#include "picture.h"

enum {
    NAME_SLOTS = (FBS_AREA_F + 1) * FBS_F_COUNT,
    NAME_BYTES = 200, /* more than a drawing has room for */
    NARROWEST_CELL = 8,
    WIDEST_CELL = 14
};

/* A timer or counter has one name, for its contact and its value. -1 if there can be no name. */
static int name_slot(fbs_operand element)
{
    int area = element.area == FBS_AREA_RT   ? FBS_AREA_T
               : element.area == FBS_AREA_RC ? FBS_AREA_C
                                             : element.area;
    bool exists = area >= FBS_AREA_X && area <= FBS_AREA_F && element.index[0] == FBS_NO_INDEX &&
                  element.number >= 0 && element.number < FBS_F_COUNT;
    return exists ? area * FBS_F_COUNT + element.number : -1;
}

const char *ladder_name(const ladder *self, fbs_operand element)
{
    int slot = name_slot(element);
    return slot < 0 || self->names[slot] == NULL ? "" : self->names[slot];
}

static char *clean_comment(fbs_bytes text, fbs_encoding encoding, const draw_options *options)
{
    char *converted = NULL;
    if (encoding == FBS_ENCODING_BYTES && options->to_utf8 != NULL && text.size > 0) {
        converted = options->to_utf8(options->context, text.data, text.size);
    }
    if (converted != NULL) {
        text = (fbs_bytes){(const uint8_t *)converted, strlen(converted)};
    }
    char *clean = prose_clean(text, encoding);
    free(converted);
    return clean;
}

/* Makes a name one line of bounded size, so that showing it many times stays cheap. */
static void shorten(char *name)
{
    size_t size = 0;
    for (; name[size] != '\0' && (size < NAME_BYTES || (name[size] & 0xC0) == 0x80); size++) {
        if (name[size] == '\n') {
            name[size] = ' ';
        }
    }
    name[size] = '\0';
}

static bool add_name(ladder *self, const fbs_item *item, const draw_options *options)
{
    int slot = name_slot(item->element);
    if (slot < 0) {
        return true;
    }
    fbs_bytes text = item->text.size > 0 ? item->text : item->description;
    char *name = clean_comment(text, item->encoding, options);
    if (name == NULL) {
        return false;
    }
    shorten(name);
    free(self->names[slot]);
    self->names[slot] = name;
    if (item->element.area <= FBS_AREA_C) {
        self->cell = larger(self->cell, smaller(WIDEST_CELL, (prose_whole(name).width + 2) & ~1));
    }
    return true;
}

/* The comment lines that wait for their network. */
typedef struct remarks {
    char *text;
    size_t size;
    size_t capacity;
} remarks;

static bool add_remark(remarks *waiting, const fbs_item *item, const draw_options *options)
{
    char *line = clean_comment(item->text, item->encoding, options);
    if (line == NULL) {
        return false;
    }
    size_t size = strlen(line);
    char *text = array_reserve(waiting->text, &waiting->capacity, waiting->size + size + 2, 1);
    if (text != NULL) {
        if (waiting->size > 0) {
            text[waiting->size++] = '\n';
        }
        memcpy(text + waiting->size, line, size + 1);
        waiting->size += size;
        waiting->text = text;
    }
    free(line);
    return text != NULL;
}

static bool add_op(ladder *self, const fbs_item *item, remarks *waiting, const fbs_program *power)
{
    op *ops = array_reserve(self->ops, &self->capacity, self->count + 1, sizeof *ops);
    if (ops == NULL) {
        return false;
    }
    self->ops = ops;
    ops[self->count] = (op){
        .instruction = item->instruction,
        .input_count = item->input_count,
        .probe = (uint8_t)(power != NULL ? fbs_probe(power, self->count) : 0),
        .starts_network = item->starts_network,
    };
    if (item->starts_network) {
        ops[self->count].comment = waiting->text;
        *waiting = (remarks){0};
    }
    self->count++;
    return true;
}

static bool plan_networks(ladder *self)
{
    /* An END with nothing after it divides nothing. */
    while (self->count > 0 && self->ops[self->count - 1].instruction.code == FBS_CODE_MAIN_END) {
        free(self->ops[--self->count].comment);
    }
    size_t first = 0;
    for (size_t end = 1; end <= self->count; end++) {
        if (end == self->count || self->ops[end].starts_network) {
            if (!ladder_plan(self, self->ops + first, end - first)) {
                return false;
            }
            first = end;
        }
    }
    return true;
}

fbs_status ladder_read(ladder *self, const void *source, size_t size, const draw_options *options)
{
    self->cell = NARROWEST_CELL;
    self->names = calloc(NAME_SLOTS, sizeof(char *));
    bool has_memory = self->names != NULL;
    remarks waiting = {0};
    fbs_reader reader;
    fbs_item item;
    fbs_reader_open(&reader, source, size, options->config, NULL);
    while (has_memory && self->count <= FBS_MAX_INSTRUCTIONS && fbs_reader_next(&reader, &item)) {
        if (item.kind == FBS_ITEM_INSTRUCTION) {
            has_memory = add_op(self, &item, &waiting, options->power);
        } else if (item.kind == FBS_ITEM_NETWORK_COMMENT) {
            has_memory = add_remark(&waiting, &item, options);
        } else if (item.kind == FBS_ITEM_ELEMENT_COMMENT) {
            has_memory = add_name(self, &item, options);
        }
    }
    free(waiting.text);
    if (!has_memory) {
        return FBS_ERR_NO_SPACE;
    }
    self->config = *fbs_reader_config(&reader);
    bool is_sound = fbs_reader_status(&reader) == FBS_OK && self->count <= FBS_MAX_INSTRUCTIONS &&
                    fbs_config_complete(&self->config) == FBS_OK && plan_networks(self);
    return is_sound ? FBS_OK : FBS_ERR_PROGRAM;
}

void ladder_free(ladder *self)
{
    for (size_t i = 0; i < self->count; i++) {
        free(self->ops[i].comment);
    }
    for (size_t i = 0; self->names != NULL && i < NAME_SLOTS; i++) {
        if (self->names[i] != NULL) { /* most are empty, and a sanitizer's free() is slow */
            free(self->names[i]);
        }
    }
    free(self->names);
    free(self->ops);
}
