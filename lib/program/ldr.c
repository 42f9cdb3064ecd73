/* A ladder export: one record for each network, the last network first. */
#include "machine/crc.h"
#include "program/project.h"

enum {
    TAG_NETWORK = 0x1012
};

static bool split_network(const fbsi_record *record, fbs_bytes *code, fbs_bytes *comment)
{
    fbs_bytes rest = {record->payload, record->size};
    return fbsi_take_field(&rest, code) && fbsi_take_field(&rest, comment) && rest.size == 0 &&
           code->size % 2 == 0;
}

static bool check_network(fbsi_reader *reader, const fbsi_record *record)
{
    uint16_t crc = FBSI_CRC16_START;
    for (size_t i = 0; i < record->size; i++) {
        crc = fbsi_crc16(crc, record->payload[i]);
    }
    fbs_bytes code;
    fbs_bytes comment;
    if (crc != record->check) {
        return fbsi_refuse_record(reader, record, "a network fails its checksum");
    }
    return split_network(record, &code, &comment) ||
           fbsi_refuse_record(reader, record, "the lengths in a network do not add up");
}

void fbsi_open_ldr(fbsi_reader *reader, const void *source, size_t size)
{
    fbsi_project_reader *project = &reader->as.project;
    if (!fbsi_open_container(reader, source, size)) {
        return;
    }
    bool has_network = false;
    for (uint32_t offset = FBSI_HEADER_SIZE; offset < project->end;) {
        fbsi_record record = fbsi_record_at(project, offset);
        if (record.tag == TAG_NETWORK && !check_network(reader, &record)) {
            return;
        }
        has_network = has_network || record.tag == TAG_NETWORK;
        offset = record.next;
    }
    if (!has_network) {
        fbsi_error(&reader->faults, (fbs_position){0, 0}, "this export holds no network");
        return;
    }
    project->as.ldr.runs[0] = (fbsi_record_run){FBSI_HEADER_SIZE, project->record_count};
    project->as.ldr.run_count = 1;
}

/* Records can only be walked forwards. Halving the last run finds each in logarithmic time. */
static fbsi_record take_last_record(fbsi_project_reader *project)
{
    fbsi_record_run *last = &project->as.ldr.runs[project->as.ldr.run_count - 1];
    for (; last->count > 1; last++, project->as.ldr.run_count++) {
        last[1] = (fbsi_record_run){last->offset, last->count / 2};
        last->count -= last[1].count;
        for (uint32_t i = 0; i < last->count; i++) {
            last[1].offset = fbsi_record_at(project, last[1].offset).next;
        }
    }
    project->as.ldr.run_count--;
    return fbsi_record_at(project, last->offset);
}

static bool seek_code(fbsi_project_reader *project)
{
    while (project->code.offset == project->code.end) {
        if (project->as.ldr.run_count == 0) {
            return false;
        }
        fbsi_record record = take_last_record(project);
        fbs_bytes code;
        fbs_bytes comment;
        if (record.tag == TAG_NETWORK && split_network(&record, &code, &comment)) {
            project->code = (fbsi_code_words){.bytes = code.data, .end = (uint32_t)code.size};
            project->comment = fbsi_field_text(comment);
        }
    }
    return true;
}

bool fbsi_next_in_ldr(fbsi_reader *reader, fbs_item *item)
{
    while (reader->queue.count == 0) {
        if (!seek_code(&reader->as.project) || !fbsi_decode(reader)) {
            return false;
        }
    }
    if (!reader->queue.starts_network || !fbsi_next_comment_line(reader, item)) {
        fbsi_dequeue(&reader->queue, item);
    }
    return true;
}
