/* A project: a scrambled image of the program, and records of comments and tables. */
#include <fbs/name.h>
#include <string.h>

#include "machine/integer.h"
#include "program/project.h"
#include "program/settings.h"

enum {
    TAG_UNIT = 0x1001,
    TAG_NETWORK_COMMENT = 0x1002,
    TAG_ELEMENT_COMMENT = 0x1003,
    TAG_PROJECT = 0x1006,
    TAG_TABLE = 0x1015,
    TAG_HB1_IMAGE = 0x182A, /* the second image's tag is the first's plus one */

    IMAGE_SIZE = 0xA000,
    SECOND_IMAGE_SIZE = 0x6100,

    /* Offsets in the image. */
    SETTINGS_SUM = 0x0C8,
    CODE_SUM = 0x0CA,
    SETTINGS = 0x100,
    CAPACITY = 0x104,
    CODE_WORDS = 0x106,
    FREE_WORDS = 0x108,
    SUBROUTINES_START = 0x10C,
    SUBROUTINES_END = 0x10E,
    CODE = 0x200,

    SETTINGS_SUM_BIAS = 0x18,
    END_OF_CODE = 0xFFFF,
    TABLE_FLAGS_SIZE = 10,
    /* Comments out of order are found by searching; among more records that would take too long. */
    MAX_SEARCHED_RECORDS = 4096
};

static uint16_t image_u16(const fbsi_code_words *image, uint32_t offset)
{
    return (uint16_t)(fbsi_plain_byte(image->bytes, image->key, offset) |
                      fbsi_plain_byte(image->bytes, image->key, offset + 1) << 8);
}

static uint16_t sum_words(const fbsi_code_words *image, uint32_t from, uint32_t to)
{
    uint32_t sum = 0;
    for (uint32_t offset = from; offset < to; offset += 2) {
        sum += image_u16(image, offset);
    }
    return (uint16_t)sum;
}

static uint32_t sum_bytes(const uint8_t *bytes, size_t size)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < size; i++) {
        sum += bytes[i];
    }
    return sum;
}

/* What a sum loses by taking the bytes of a text as signed. */
static uint32_t sign_bias(fbs_bytes text)
{
    uint32_t bias = 0;
    for (size_t i = 0; i < text.size; i++) {
        bias += text.data[i] >= 0x80 ? 0x100 : 0;
    }
    return bias;
}

/* Finds up to three texts in a record. False if its lengths do not add up. */
static bool split_texts(const fbsi_record *record, fbs_bytes *texts)
{
    size_t head = record->tag == TAG_PROJECT ? 8 : record->tag == TAG_UNIT ? 6 : 2;
    fbs_bytes rest = {record->payload, record->size};
    texts[0] = texts[1] = texts[2] = (fbs_bytes){record->payload, 0};
    if (record->tag == TAG_ELEMENT_COMMENT) {
        return fbsi_take_field(&rest, &texts[0]) && fbsi_take_field(&rest, &texts[1]) &&
               fbsi_take_field(&rest, &texts[2]) && rest.size == 0;
    }
    if (record->size < head) {
        return false;
    }
    rest = (fbs_bytes){record->payload + head, record->size - head};
    if (record->tag == TAG_NETWORK_COMMENT) {
        return fbsi_take_field(&rest, &texts[0]) && rest.size == 0;
    }
    texts[0] = rest;
    return rest.size ==
           (size_t)fbsi_get_u16(record->payload + 2) + fbsi_get_u16(record->payload + 4);
}

static bool check_texts(fbsi_reader *reader, const fbsi_record *record)
{
    fbs_bytes texts[3];
    if (!split_texts(record, texts)) {
        return fbsi_refuse_record(reader, record, "the lengths in a comment do not add up");
    }
    uint32_t sum = sum_bytes(record->payload, record->size) - sign_bias(texts[0]) -
                   sign_bias(texts[1]) - sign_bias(texts[2]);
    return (uint16_t)sum == record->check ||
           fbsi_refuse_record(reader, record, "a comment fails its checksum");
}

static bool parse_element(fbs_bytes field, fbs_operand *element)
{
    char name[FBS_NAME_SIZE] = "";
    fbs_bytes text = fbsi_field_text(field);
    fbs_width width;
    memcpy(name, text.data, text.size < sizeof name ? text.size : 0);
    return fbs_parse_operand(name, element, &width) == FBS_OK;
}

static uint32_t get_u32(const uint8_t *bytes)
{
    return (uint32_t)fbsi_get_u16(bytes + 2) << 16 | fbsi_get_u16(bytes);
}

/* A table has no checksum, but holds its registers twice, each time after two lengths. */
static bool split_table(const fbsi_record *record, fbs_operand *first, fbs_bytes *registers)
{
    fbs_bytes rest = {record->payload, record->size};
    fbs_bytes field;
    for (unsigned i = 0; i < 3; i++) {
        if (!fbsi_take_field(&rest, &field)) {
            return false;
        }
    }
    if (!parse_element(field, first) || rest.size < TABLE_FLAGS_SIZE + 16) {
        return false;
    }
    const uint8_t *copy = rest.data + TABLE_FLAGS_SIZE;
    size_t size = (rest.size - TABLE_FLAGS_SIZE) / 2;
    *registers = (fbs_bytes){copy + 8, size - 8};
    return rest.size % 4 == TABLE_FLAGS_SIZE % 4 && get_u32(copy) == size - 4 &&
           get_u32(copy + 4) == size - 8 && memcmp(copy, copy + size, size) == 0;
}

static bool check_record(fbsi_reader *reader, const fbsi_record *record)
{
    fbs_operand first;
    fbs_bytes registers;
    switch (record->tag) {
    case TAG_UNIT:
    case TAG_NETWORK_COMMENT:
    case TAG_ELEMENT_COMMENT:
    case TAG_PROJECT:
        return check_texts(reader, record);
    case TAG_TABLE:
        return split_table(record, &first, &registers) ||
               fbsi_refuse_record(reader, record, "a table cannot be read");
    default:
        return true;
    }
}

static bool has_signature(const fbsi_code_words *image, const char *signature)
{
    for (uint32_t i = 0; signature[i] != '\0'; i++) {
        if (fbsi_plain_byte(image->bytes, image->key, i) != (unsigned)signature[i]) {
            return false;
        }
    }
    return true;
}

/* What is wrong with the two images, or NULL. It sets the image's key and its end. */
static const char *check_images(fbsi_code_words *image, const fbsi_record *first,
                                const fbsi_record *second)
{
    if (first->size != IMAGE_SIZE || second->size != SECOND_IMAGE_SIZE ||
        second->tag != first->tag + 1) {
        return "the program is not stored in a known way";
    }
    uint32_t sum = sum_bytes(first->payload, IMAGE_SIZE) + sum_bytes(second->payload, second->size);
    if ((uint16_t)sum != second->check ||
        (first->tag == TAG_HB1_IMAGE && first->check != second->check)) {
        return "the program fails its checksum";
    }
    *image = (fbsi_code_words){first->payload, second->payload + SECOND_IMAGE_SIZE - FBSI_KEY_SIZE,
                               CODE, CODE};
    if (!has_signature(image, "FBS40003") && !has_signature(image, "FBS40110")) {
        return "the program is not for a known PLC";
    }
    if ((uint16_t)(sum_words(image, SETTINGS, CODE) - SETTINGS_SUM_BIAS) !=
        image_u16(image, SETTINGS_SUM)) {
        return "the settings fail their checksum";
    }
    uint32_t words = image_u16(image, CODE_WORDS);
    image->end += 2 * words;
    if (image->end + 2 > IMAGE_SIZE ||
        words + 1 + image_u16(image, FREE_WORDS) != image_u16(image, CAPACITY)) {
        return "the length of the code is wrong";
    }
    return NULL;
}

static bool check_code(fbsi_reader *reader, const fbsi_record *record)
{
    const fbsi_code_words *image = &reader->as.project.code;
    if (image_u16(image, SUBROUTINES_START) != image->end + 2 ||
        image_u16(image, SUBROUTINES_END) != image->end + 2) {
        fbsi_error(&reader->faults, (fbs_position){0, 0},
                   "libfbs cannot decode a project that has subroutines; " FBSI_ADVICE);
        reader->is_done = true;
        return false;
    }
    return (image_u16(image, image->end) == END_OF_CODE &&
            sum_words(image, CODE, image->end + 2) == image_u16(image, CODE_SUM)) ||
           fbsi_refuse_record(reader, record, "the code fails its checksum");
}

static void read_settings(fbsi_reader *reader, const fbsi_record *record)
{
    static const struct {
        uint16_t stored_at;
        uint16_t mask;
        uint8_t field;
    } counts[] = {
        {0x1DA, 0xFFFF, offsetof(fbs_config, timers_10ms)},
        {0x1DC, 0xFFFF, offsetof(fbs_config, timers_100ms)},
        {0x1E0, 0xFFFF, offsetof(fbs_config, retentive_r)},
        {0x1E2, 0xFFFF, offsetof(fbs_config, retentive_m)},
        {0x1E4, 0xFFFF, offsetof(fbs_config, retentive_s)},
        {0x1E8, 0x00FF, offsetof(fbs_config, retentive_c16)},
        {0x1E9, 0x00FF, offsetof(fbs_config, retentive_c32)},
    };
    for (size_t i = 0; i < FBSI_COUNT_OF(counts); i++) {
        uint32_t count = image_u16(&reader->as.project.code, counts[i].stored_at) & counts[i].mask;
        if (!fbsi_set_count(&reader->config, counts[i].field, count)) {
            (void)fbsi_refuse_record(reader, record, "the memory allocation is impossible");
            return;
        }
    }
    fbsi_fix_split(&reader->split, &reader->config);
}

/* Comments sort by their network's address, and then by their place in the file. */
static uint64_t comment_key(const fbsi_project_reader *project, uint32_t offset)
{
    return (uint64_t)fbsi_get_u16(fbsi_record_at(project, offset).payload) << 32 | offset;
}

/* Finds the network comment that comes after the present one. */
static void seek_comment(fbsi_project_reader *project)
{
    uint64_t present = project->as.pdw.next_comment;
    bool searches = project->as.pdw.is_unsorted;
    project->as.pdw.next_comment = UINT64_MAX;
    for (uint32_t offset = searches || present == 0 ? FBSI_HEADER_SIZE : (uint32_t)present;
         offset < project->end && (searches || project->as.pdw.next_comment == UINT64_MAX);) {
        fbsi_record record = fbsi_record_at(project, offset);
        uint64_t key = record.tag == TAG_NETWORK_COMMENT ? comment_key(project, offset) : 0;
        if (key > present && key < project->as.pdw.next_comment) {
            project->as.pdw.next_comment = key;
        }
        offset = record.next;
    }
}

/* Checks every record, and finds the two images. */
static bool survey(fbsi_reader *reader, fbsi_record *images)
{
    fbsi_project_reader *project = &reader->as.project;
    uint64_t previous_comment = 0;
    for (uint32_t offset = FBSI_HEADER_SIZE; offset < project->end;) {
        fbsi_record record = fbsi_record_at(project, offset);
        unsigned first_tag = record.tag & ~1U;
        if (!check_record(reader, &record)) {
            return false;
        }
        if (first_tag == FBSI_TAG_FBS_IMAGE || first_tag == TAG_HB1_IMAGE) {
            if (images[record.tag & 1U].payload != NULL) {
                return fbsi_refuse_record(reader, &record, "it holds a second program");
            }
            images[record.tag & 1U] = record;
        } else if (record.tag == TAG_NETWORK_COMMENT) {
            project->as.pdw.is_unsorted |= comment_key(project, offset) < previous_comment;
            previous_comment = comment_key(project, offset);
        }
        offset = record.next;
    }
    return true;
}

void fbsi_open_pdw(fbsi_reader *reader, const void *source, size_t size)
{
    fbsi_project_reader *project = &reader->as.project;
    fbsi_record images[2] = {{0}, {0}};
    if (!fbsi_open_container(reader, source, size) || !survey(reader, images)) {
        return;
    }
    if (images[0].payload == NULL || images[1].payload == NULL) {
        fbsi_error(&reader->faults, (fbs_position){0, 0},
                   "the file is damaged, protected or for another series: it holds no program "
                   "that libfbs knows; " FBSI_ADVICE);
        reader->is_done = true;
        return;
    }
    const char *cause = check_images(&project->code, &images[0], &images[1]);
    if (cause != NULL) {
        (void)fbsi_refuse_record(reader, &images[0], cause);
    } else if (check_code(reader, &images[0])) {
        read_settings(reader, &images[0]);
    }
    if (project->as.pdw.is_unsorted && project->record_count > MAX_SEARCHED_RECORDS) {
        fbsi_warning(&reader->faults, (fbs_position){0, 0},
                     "network comments that are stored out of order are left out");
        project->as.pdw.is_unsorted = false;
    }
    seek_comment(project);
    project->as.pdw.next_record = FBSI_HEADER_SIZE;
}

static bool next_comment(fbsi_reader *reader, fbs_item *item)
{
    fbsi_project_reader *project = &reader->as.project;
    while (!fbsi_next_comment_line(reader, item)) {
        if (project->as.pdw.next_comment >> 32 > project->network_address) {
            return false;
        }
        fbsi_record record = fbsi_record_at(project, (uint32_t)project->as.pdw.next_comment);
        fbs_bytes texts[3];
        (void)split_texts(&record, texts);
        project->comment = fbsi_field_text(texts[0]);
        seek_comment(project);
    }
    return true;
}

static bool read_name(fbsi_reader *reader, const fbsi_record *record, fbs_item *item)
{
    fbs_bytes texts[3];
    fbs_operand element;
    if (!split_texts(record, texts) || !parse_element(texts[0], &element) ||
        !fbsi_can_be_named(&reader->config, element)) {
        fbsi_warning(&reader->faults, (fbs_position){0, 0},
                     "a comment on an unknown element is left out");
        (void)fbsi_count_declaration(reader, (fbs_position){0, 0});
        return false;
    }
    item->kind = FBS_ITEM_ELEMENT_COMMENT;
    item->element = element;
    item->text = fbsi_field_text(texts[1]);
    item->description = fbsi_field_text(texts[2]);
    return true;
}

static bool next_register(fbsi_reader *reader, fbs_item *item)
{
    fbs_bytes *registers = &reader->as.project.as.pdw.registers;
    fbs_operand *element = &reader->as.project.as.pdw.element;
    if (registers->size == 0 || !fbsi_check_data_element(reader, *element, item->position)) {
        registers->size = 0;
        return false;
    }
    item->kind = FBS_ITEM_DATA;
    item->element = *element;
    item->value = fbsi_word(fbsi_get_u16(registers->data));
    *registers = (fbs_bytes){registers->data + 2, registers->size - 2};
    element->number++;
    return true;
}

static bool next_declaration(fbsi_reader *reader, fbs_item *item)
{
    fbsi_project_reader *project = &reader->as.project;
    while (!next_register(reader, item)) {
        if (project->as.pdw.next_record == project->end || fbsi_gives_up(reader)) {
            return false;
        }
        fbsi_record record = fbsi_record_at(project, project->as.pdw.next_record);
        project->as.pdw.next_record = record.next;
        if (record.tag == TAG_TABLE) {
            (void)split_table(&record, &project->as.pdw.element, &project->as.pdw.registers);
        } else if (record.tag == TAG_ELEMENT_COMMENT && read_name(reader, &record, item)) {
            break;
        }
    }
    return true;
}

bool fbsi_next_in_pdw(fbsi_reader *reader, fbs_item *item)
{
    const fbsi_code_words *code = &reader->as.project.code;
    while (reader->queue.count == 0) {
        if (code->offset == code->end) {
            return next_declaration(reader, item);
        }
        if (!fbsi_decode(reader)) {
            return false;
        }
    }
    if (!reader->queue.starts_network || !next_comment(reader, item)) {
        fbsi_dequeue(&reader->queue, item);
    }
    return true;
}
