/* A whole program as canonical text. */
#include <fbs/listing.h>
#include <fbs/name.h>
#include <string.h>

#include "program/format.h"
#include "program/settings.h"

enum {
    VALUES_IN_LINE = 10,
    CHUNK_SIZE = 64
};

typedef struct listing {
    const fbs_writer *writer;
    bool has_failed;
    bool has_text;
    uint8_t previous_kind; /* an fbs_item_kind */
    uint16_t previous_code;
    fbs_operand next_register; /* the one that would continue the open DATA line */
    unsigned values_in_line;
} listing;

static void put_bytes(listing *out, const void *bytes, size_t size)
{
    const fbs_writer *writer = out->writer;
    if (size > 0 && !out->has_failed && writer->write != NULL) {
        out->has_failed = !writer->write(writer->context, bytes, size);
    }
    out->has_text = true;
}

/* The bound keeps compilers from turning the loop into a call of strlen. */
static void put(listing *out, const char *string)
{
    size_t length = 0;
    while (length < FBS_INSTRUCTION_SIZE && string[length] != '\0') {
        length++;
    }
    put_bytes(out, string, length);
}

static bool is_control(uint32_t code)
{
    return code < ' ' && code != '\t';
}

static void put_piece(listing *out, const uint8_t *bytes, size_t size, bool is_ascii)
{
    const fbs_writer *writer = out->writer;
    if (is_ascii || writer->write_encoded == NULL) {
        put_bytes(out, bytes, size);
    } else if (!out->has_failed) {
        out->has_failed = !writer->write_encoded(writer->context, (const char *)bytes, size);
    }
}

/* No byte of a multibyte character is a control character, so a comment can be cut at those. */
static void put_byte_comment(listing *out, const uint8_t *bytes, size_t size)
{
    size_t start = 0;
    bool is_ascii = true;
    for (size_t i = 0; i < size; i++) {
        if (is_control(bytes[i])) {
            put_piece(out, bytes + start, i - start, is_ascii);
            put(out, bytes[i] == '\n' && i > 0 && bytes[i - 1] == '\r' ? "" : " ");
            start = i + 1;
            is_ascii = true;
        }
        is_ascii = is_ascii && bytes[i] < 0x80;
    }
    if (start < size) {
        put_piece(out, bytes + start, size - start, is_ascii);
    }
}

static size_t encode_utf8(uint32_t code, uint8_t *bytes)
{
    size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, code >>= 6) {
        bytes[i] = (uint8_t)(0x80 | (code & 0x3F));
    }
    bytes[0] = (uint8_t)(size == 1 ? code : 0xFF00U >> size | code);
    return size;
}

static void put_utf16_comment(listing *out, const uint8_t *bytes, size_t size, unsigned encoding)
{
    uint8_t chunk[CHUNK_SIZE];
    size_t length = 0;
    for (size_t i = 0; i + 2 <= size; i += 2) {
        uint32_t code = fbsi_unit_at(bytes + i, encoding);
        uint32_t low = i + 4 <= size ? fbsi_unit_at(bytes + i + 2, encoding) : 0;
        if (code >> 10 == 0x36 && low >> 10 == 0x37) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
            i += 2;
        } else if (code >> 11 == 0x1B) {
            code = 0xFFFD; /* half a surrogate pair */
        }
        length += encode_utf8(is_control(code) ? ' ' : code, chunk + length);
        if (length + 4 > sizeof chunk) {
            put_bytes(out, chunk, length);
            length = 0;
        }
    }
    put_bytes(out, chunk, length);
}

static void put_comment(listing *out, fbs_bytes comment, unsigned encoding)
{
    if (encoding == FBS_ENCODING_BYTES) {
        put_byte_comment(out, comment.data, comment.size);
    } else {
        put_utf16_comment(out, comment.data, comment.size, encoding);
    }
}

fbs_status fbs_write_comment(const fbs_writer *writer, fbs_bytes comment, fbs_encoding encoding)
{
    listing out = {.writer = writer};
    put_comment(&out, comment, encoding);
    return out.has_failed ? FBS_ERR_HOST : FBS_OK;
}

/* Only what differs from the factory's settings is printed. */
static void list_settings(listing *out, const fbs_config *config)
{
    fbs_config factory = {0};
    (void)fbs_config_complete(&factory);
    for (unsigned n = 0;; n++) {
        char ours[2 * FBS_NAME_SIZE];
        char theirs[2 * FBS_NAME_SIZE];
        fbsi_text our_text = fbsi_text_in(ours, sizeof ours);
        fbsi_text their_text = fbsi_text_in(theirs, sizeof theirs);
        if (!fbsi_append_setting(&our_text, config, n)) {
            return;
        }
        (void)fbsi_append_setting(&their_text, &factory, n);
        if (!fbsi_same(ours, theirs)) {
            put(out, "CONFIG ");
            put(out, ours);
            put(out, "\n");
        }
    }
}

static void end_data_line(listing *out)
{
    if (out->values_in_line > 0) {
        put(out, "\n");
        out->values_in_line = 0;
    }
}

static void list_data(listing *out, const fbs_item *item)
{
    char storage[2 * FBS_NAME_SIZE];
    fbsi_text text = fbsi_text_in(storage, sizeof storage);
    if (item->element.area != out->next_register.area ||
        item->element.number != out->next_register.number ||
        out->values_in_line == VALUES_IN_LINE) {
        end_data_line(out);
    }
    if (out->values_in_line++ == 0) {
        fbsi_append(&text, "DATA ");
        fbsi_append_operand(&text, item->element);
    }
    fbsi_append(&text, text.length > 0 ? " = " : ", ");
    fbsi_append_number(&text, item->value);
    put(out, storage);
    out->next_register = item->element;
    out->next_register.number++;
}

/* A quote and then a semicolon would end the name early, so that quote becomes a single one. */
static void put_name(listing *out, fbs_bytes name, unsigned encoding)
{
    const uint8_t *bytes = name.data;
    size_t unit = fbsi_unit_size(encoding);
    size_t start = 0;
    put(out, " \"");
    for (size_t i = 0; i < name.size; i += unit) {
        if (fbsi_unit_at(bytes + i, encoding) != '"') {
            continue;
        }
        fbsi_cursor after = {
            .at = bytes + i + unit, .end = bytes + name.size, .encoding = (uint8_t)encoding};
        fbsi_look(&after);
        while (!fbsi_at_end(&after) &&
               (after.character == ' ' || is_control(fbsi_unit_at(after.at, encoding)))) {
            fbsi_advance(&after);
        }
        if (after.character == ';') {
            put_comment(out, (fbs_bytes){bytes + start, i - start}, encoding);
            put(out, "'");
            start = i + unit;
        }
    }
    if (start < name.size) {
        put_comment(out, (fbs_bytes){bytes + start, name.size - start}, encoding);
    }
    put(out, "\"");
}

static void list_name(listing *out, const fbs_item *item)
{
    char element[FBS_NAME_SIZE];
    (void)fbs_format_operand(item->element, FBS_WORD, element, sizeof element);
    put(out, "NAME ");
    put(out, element);
    put_name(out, item->text, item->encoding);
    if (item->description.size > 0) {
        put(out, " ; ");
        put_comment(out, item->description, item->encoding);
    }
    put(out, "\n");
}

static void list_instruction(listing *out, const fbs_instruction *instruction)
{
    char storage[FBS_INSTRUCTION_SIZE];
    fbsi_text text = fbsi_text_in(storage, sizeof storage);
    fbsi_append_instruction(&text, instruction, "\n  ");
    if (instruction->code == FBS_CODE_MAIN_END && fbsi_leaves_condition(out->previous_code)) {
        fbsi_append(&text, " MAIN");
    } else if (instruction->code == FBS_CODE_END && !fbsi_leaves_condition(out->previous_code)) {
        fbsi_append(&text, " SCAN");
    }
    fbsi_append_char(&text, '\n');
    put(out, storage);
    out->previous_code = instruction->code;
}

static bool starts_paragraph(const listing *out, const fbs_item *item)
{
    if (item->kind == FBS_ITEM_INSTRUCTION) {
        return item->starts_network && out->previous_kind != FBS_ITEM_NETWORK_COMMENT;
    }
    return item->kind != out->previous_kind;
}

static void list_item(listing *out, const fbs_item *item)
{
    if (item->kind != FBS_ITEM_DATA) {
        end_data_line(out);
    }
    if (out->has_text && starts_paragraph(out, item)) {
        put(out, "\n");
    }
    switch (item->kind) {
    case FBS_ITEM_INSTRUCTION:
        list_instruction(out, &item->instruction);
        break;
    case FBS_ITEM_DATA:
        list_data(out, item);
        break;
    case FBS_ITEM_NETWORK_COMMENT:
        put(out, item->text.size > 0 ? "; " : ";");
        put_comment(out, item->text, item->encoding);
        put(out, "\n");
        break;
    default:
        list_name(out, item);
    }
    out->previous_kind = (uint8_t)item->kind;
}

static unsigned kind_bit(fbs_item_kind kind)
{
    return 1U << kind;
}

fbs_status fbs_list(const void *source, size_t size, const fbs_writer *writer,
                    const fbs_reporter *reporter)
{
    /* Whatever the source's order: the names, the code with its comments, and the data. */
    const unsigned parts[] = {kind_bit(FBS_ITEM_ELEMENT_COMMENT),
                              kind_bit(FBS_ITEM_INSTRUCTION) | kind_bit(FBS_ITEM_NETWORK_COMMENT),
                              kind_bit(FBS_ITEM_DATA)};
    fbs_reader reader;
    fbs_item item;
    unsigned present = 0;
    fbs_reader_open(&reader, source, size, NULL, reporter);
    while (fbs_reader_next(&reader, &item)) {
        present |= kind_bit(item.kind);
    }
    if (fbs_reader_status(&reader) != FBS_OK) {
        return FBS_ERR_PROGRAM;
    }
    listing out = {.writer = writer};
    list_settings(&out, fbs_reader_config(&reader));
    for (size_t i = 0; i < sizeof parts / sizeof parts[0]; i++) {
        fbs_reader_open(&reader, source, size, NULL, NULL);
        while ((parts[i] & present) != 0 && !out.has_failed && fbs_reader_next(&reader, &item)) {
            if ((parts[i] & kind_bit(item.kind)) != 0) {
                list_item(&out, &item);
            }
        }
    }
    end_data_line(&out);
    return out.has_failed ? FBS_ERR_HOST : FBS_OK;
}
