/* The header and the records of WinProladder's files. */
#include <string.h>

#include "program/project.h"

enum {
    KIND_OFFSET = 0x80,
    RECORD_HEAD = 4,
    CHECK_SIZE = 2,
    MAX_FILE_MIB = 4 /* many times what the program memory and all comments come to */
};

static const struct {
    char magic[36];
    char kind[29];
    uint8_t magic_size;
} headers[] = {
    {"Fatek WinProladder, File Format 1\x16", "FB-PLC\0\0\0\0\0\0\0\0\0\0WinProladder", 34},
    {"Fatek Resource File Format 1\x16", "FB-RES\0\0\0\0\0\0\0\0\0\0WinProladder", 29},
};

/* A part of the header will do, so that a file that is cut or damaged is refused as what it is. */
fbs_format fbsi_detect_project(const void *source, size_t size)
{
    const uint8_t *bytes = source;
    size_t compared = size < sizeof "Fatek Res" ? size : sizeof "Fatek Res";
    for (unsigned i = 0; i < 2 && size > 1; i++) {
        if (memcmp(bytes, headers[i].magic, compared) == 0 ||
            (size >= FBSI_HEADER_SIZE &&
             memcmp(bytes + KIND_OFFSET, headers[i].kind, sizeof "FB-PLC") == 0)) {
            return i == 0 ? FBS_FORMAT_PDW : FBS_FORMAT_LDR;
        }
    }
    return FBS_FORMAT_TEXT;
}

static bool refuse(fbsi_reader *reader, const char *cause)
{
    fbsi_error(&reader->faults, (fbs_position){0, 0}, "%s", cause);
    reader->is_done = true;
    return false;
}

bool fbsi_refuse_record(fbsi_reader *reader, const fbsi_record *record, const char *cause)
{
    fbsi_error(&reader->faults, (fbs_position){0, 0},
               "the file is damaged or protected: %s (record %x at byte %d)", cause,
               (unsigned)record->tag,
               (int32_t)(record->payload - RECORD_HEAD - reader->as.project.file));
    reader->is_done = true;
    return false;
}

static uint32_t record_size(const uint8_t *head)
{
    return RECORD_HEAD + (uint32_t)fbsi_get_u16(head + 2) +
           (fbsi_get_u16(head) == FBSI_TAG_FBS_IMAGE ? 0U : CHECK_SIZE);
}

fbsi_record fbsi_record_at(const fbsi_project_reader *project, uint32_t offset)
{
    const uint8_t *head = project->file + offset;
    uint32_t size = record_size(head);
    return (fbsi_record){.payload = head + RECORD_HEAD,
                         .next = offset + size,
                         .tag = fbsi_get_u16(head),
                         .size = fbsi_get_u16(head + 2),
                         .check = fbsi_get_u16(head + size - CHECK_SIZE)};
}

static bool check_records(fbsi_reader *reader, uint32_t size)
{
    fbsi_project_reader *project = &reader->as.project;
    for (uint32_t offset = FBSI_HEADER_SIZE;; project->record_count++) {
        if (size - offset < RECORD_HEAD || size - offset < record_size(project->file + offset)) {
            return refuse(reader, "the file is cut short or damaged: its last record is missing");
        }
        fbsi_record record = fbsi_record_at(project, offset);
        if (record.tag == FBSI_TAG_END) {
            project->end = offset;
            return (record.size == 0 && record.check == 0 && record.next == size) ||
                   fbsi_refuse_record(reader, &record, "it goes on after its end");
        }
        offset = record.next;
    }
}

bool fbsi_open_container(fbsi_reader *reader, const void *source, size_t size)
{
    unsigned kind = reader->format == FBS_FORMAT_LDR;
    const uint8_t *bytes = source;
    reader->as.project.file = bytes;
    if (size < FBSI_HEADER_SIZE) {
        return refuse(reader, "the file is cut short inside its header");
    }
    if (memcmp(bytes, headers[kind].magic, headers[kind].magic_size) != 0 ||
        memcmp(bytes + KIND_OFFSET, headers[kind].kind, sizeof headers[kind].kind) != 0) {
        return refuse(reader, "the header is damaged, or of a later version; " FBSI_ADVICE);
    }
    if (size > (size_t)MAX_FILE_MIB << 20) {
        return refuse(reader, "a file of WinProladder's can have at most 4 MiB");
    }
    return check_records(reader, (uint32_t)size);
}

bool fbsi_take_field(fbs_bytes *rest, fbs_bytes *field)
{
    const uint8_t *bytes = rest->data;
    if (rest->size < 2 || rest->size - 2 < fbsi_get_u16(bytes)) {
        return false;
    }
    *field = (fbs_bytes){bytes + 2, fbsi_get_u16(bytes)};
    *rest = (fbs_bytes){bytes + 2 + field->size, rest->size - 2 - field->size};
    return true;
}

fbs_bytes fbsi_field_text(fbs_bytes field)
{
    const uint8_t *bytes = field.data;
    return fbsi_trimmed(bytes, bytes + field.size, FBS_ENCODING_BYTES);
}

bool fbsi_next_comment_line(fbsi_reader *reader, fbs_item *item)
{
    fbs_bytes *comment = &reader->as.project.comment;
    if (comment->size == 0 || reader->comment_count >= FBSI_MAX_COMMENT_LINES) {
        return false;
    }
    const uint8_t *end = comment->data + comment->size;
    fbsi_cursor cursor = {.at = comment->data, .end = end};
    item->kind = FBS_ITEM_NETWORK_COMMENT;
    item->position = reader->queue.held.position;
    item->text = fbsi_take_rest(&cursor);
    fbsi_next_line(&cursor);
    *comment = (fbs_bytes){cursor.at, (size_t)(end - cursor.at)};
    return true;
}
