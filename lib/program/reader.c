/* The public face of the readers. */
#include <string.h>

#include "fun/row.h"
#include "program/settings.h"

_Static_assert(sizeof(fbsi_reader) <= sizeof(fbs_reader), "fbs_reader is too small");

static fbsi_reader *inside(fbs_reader *reader)
{
    return (fbsi_reader *)(void *)&reader->opaque;
}

static const fbsi_reader *inside_const(const fbs_reader *reader)
{
    return (const fbsi_reader *)(const void *)&reader->opaque;
}

fbs_format fbs_detect_format(const void *source, size_t size)
{
    (void)source;
    (void)size;
    return FBS_FORMAT_TEXT;
}

void fbs_reader_open(fbs_reader *reader, const void *source, size_t size, const fbs_config *config,
                     const fbs_reporter *reporter)
{
    fbsi_reader *self = inside(reader);
    memset(self, 0, sizeof *self);
    if (reporter != NULL) {
        self->faults.reporter = *reporter;
    }
    if (config != NULL) {
        self->config = *config;
    }
    if (fbs_config_complete(&self->config) != FBS_OK) {
        fbsi_error(&self->faults, (fbs_position){0, 0}, "the configuration is not valid");
        self->is_done = true;
    }
    self->format = (uint8_t)fbs_detect_format(source, size);
    fbsi_cursor_open(&self->as.text.lines.cursor, source, size);
    fbsi_open_split(&self->as.text.split);
}

bool fbsi_count_declaration(fbsi_reader *reader, fbs_position position)
{
    if (++reader->declaration_count > FBSI_MAX_DECLARATIONS) {
        fbsi_error(&reader->faults, position, "a program has at most %d settings, values and names",
                   (int32_t)FBSI_MAX_DECLARATIONS);
        reader->is_done = true;
    }
    return !reader->is_done;
}

static bool admit(fbsi_reader *reader, fbs_item *item)
{
    if (item->kind == FBS_ITEM_NETWORK_COMMENT) {
        reader->comment_count++;
        return true;
    }
    if (item->kind != FBS_ITEM_INSTRUCTION) {
        return fbsi_count_declaration(reader, item->position);
    }
    if (++reader->instruction_count > FBS_MAX_INSTRUCTIONS) {
        fbsi_error(&reader->faults, item->position, "a program has at most %d instructions",
                   (int32_t)FBS_MAX_INSTRUCTIONS);
        return false;
    }
    fbsi_follow_rung(&reader->rung, item);
    return true;
}

bool fbs_reader_next(fbs_reader *reader, fbs_item *item)
{
    fbsi_reader *self = inside(reader);
    memset(item, 0, sizeof *item);
    if (fbsi_gives_up(self) || !fbsi_next_in_text(self, item) || !admit(self, item)) {
        self->is_done = true;
    }
    return !self->is_done;
}

fbs_status fbs_reader_status(const fbs_reader *reader)
{
    return inside_const(reader)->faults.count > 0 ? FBS_ERR_PROGRAM : FBS_OK;
}

const fbs_config *fbs_reader_config(const fbs_reader *reader)
{
    return &inside_const(reader)->config;
}
