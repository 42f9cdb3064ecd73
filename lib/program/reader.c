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
    fbs_format format = fbsi_detect_project(source, size);
    return format == FBS_FORMAT_TEXT && fbsi_is_printout(source, size) ? FBS_FORMAT_PRINTOUT
                                                                       : format;
}

/* A file that is not text at all gets one message, and not one for each of its "lines". */
static void open_text(fbsi_reader *reader, const void *source, size_t size)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbsi_cursor_open(cursor, source, size);
    fbsi_cursor ahead = *cursor;
    const char *cause = NULL;
    if (fbsi_take_phrase(&ahead, "%PDF-")) {
        cause = "this is a PDF: turn it into text first, with pdftotext -layout";
    } else if (fbsi_is_binary(cursor)) {
        cause = "this is neither mnemonic text nor a file of WinProladder's";
    } else if (reader->format == FBS_FORMAT_PRINTOUT) {
        fbsi_open_printout(reader);
    }
    if (cause != NULL) {
        fbsi_error(&reader->faults, (fbs_position){0, 0}, "%s", cause);
        reader->is_done = true;
    }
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
        return;
    }
    self->format = (uint8_t)fbs_detect_format(source, size);
    fbsi_open_split(&self->split);
    if (self->format == FBS_FORMAT_PDW) {
        fbsi_open_pdw(self, source, size);
    } else if (self->format == FBS_FORMAT_LDR) {
        fbsi_open_ldr(self, source, size);
    } else {
        open_text(self, source, size);
    }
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

bool fbsi_can_be_named(const fbs_config *config, fbs_operand element)
{
    fbs_location at = {element.number, 0, element.area, FBSI_AS_HOST};
    return element.area >= FBS_AREA_X && element.area < FBS_AREA_TR && !fbsi_is_indexed(element) &&
           fbsi_area_end(config, at) != 0;
}

bool fbsi_check_data_element(fbsi_reader *reader, fbs_operand element, fbs_position position)
{
    bool is_register =
        (element.area == FBS_AREA_R || element.area == FBS_AREA_D) && !fbsi_is_indexed(element);
    if (is_register && fbsi_can_be_named(&reader->config, element)) {
        return true;
    }
    fbsi_error(&reader->faults, position,
               is_register ? "there is no register %o to hold this data"
                           : "%o: data goes into R or D registers, with no index",
               element);
    return false;
}

void fbsi_enqueue(fbsi_reader *reader, const fbs_item *item, unsigned role)
{
    fbsi_queue *queue = &reader->queue;
    fbsi_rung rung = reader->rung;
    queue->held = *item;
    fbsi_follow_rung(&rung, &queue->held);
    queue->starts_network = queue->held.starts_network || role == FBS_CODE_ORG;
    if (role == FBS_CODE_OR) {
        queue->codes[queue->count++] = FBS_CODE_ORLD;
    }
    queue->codes[queue->count++] = item->instruction.code;
    if (role == FBS_CODE_ORG || role == FBS_CODE_LD || role == FBS_CODE_OR) {
        queue->codes[queue->count++] = role == FBS_CODE_ORG ? FBS_CODE_ORG : FBS_CODE_LD;
    }
}

void fbsi_dequeue(fbsi_queue *queue, fbs_item *item)
{
    uint16_t code = queue->codes[--queue->count];
    queue->starts_network = false;
    if (code == queue->held.instruction.code) {
        *item = queue->held;
        return;
    }
    item->position = queue->held.position;
    item->instruction.code = code;
    item->instruction.contact = code == FBS_CODE_ORLD ? FBS_CONTACT_PLAIN : FBS_CONTACT_SHORT;
}

static bool next(fbsi_reader *reader, fbs_item *item)
{
    switch (reader->format) {
    case FBS_FORMAT_TEXT:
        return fbsi_next_in_text(reader, item);
    case FBS_FORMAT_PRINTOUT:
        return fbsi_next_in_printout(reader, item);
    case FBS_FORMAT_PDW:
        return fbsi_next_in_pdw(reader, item);
    default:
        return fbsi_next_in_ldr(reader, item);
    }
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
    if (fbsi_gives_up(self) || !next(self, item) || !admit(self, item)) {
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
