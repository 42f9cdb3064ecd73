#include "watch.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_WATCHED = 4096,
    MAX_GUESSED = 32,
    FIRST_OUTPUT_CHANNEL = 3904
};

/* False if the list is full. */
static bool add(watch_list *list, element target, notation shown_as, size_t limit)
{
    for (size_t i = 0; i < list->count; i++) {
        const watch *item = &list->items[i];
        if (item->target.operand.area == target.operand.area && item->shown_as == shown_as &&
            item->target.operand.number == target.operand.number &&
            item->target.width == target.width) {
            return true;
        }
    }
    if (list->count >= limit) {
        return false;
    }
    list->items = make_room(list->items, list->count, sizeof *list->items);
    list->items[list->count++] = (watch){.target = target, .shown_as = shown_as};
    return true;
}

static bool take_range(const char **text, const fbs_machine *plc, element *first, element *last,
                       problem *why)
{
    word from = take_word(text);
    word to = from;
    char *dash = strchr(from.text, '-');
    if (dash != NULL && dash != from.text) {
        *dash = '\0';
        (void)snprintf(to.text, sizeof to.text, "%s", dash + 1);
    } else if (take_sign(text, '~')) {
        to = take_word(text);
    }
    if (!element_parse(from.text, plc, first, why) || !element_parse(to.text, plc, last, why)) {
        return false;
    }
    return (first->operand.area == last->operand.area && first->width == last->width &&
            first->operand.number <= last->operand.number) ||
           FAIL(why, "a range runs upwards within one area, as in Y0-Y7");
}

static bool take_notation(const char **text, element target, notation *shown_as, problem *why)
{
    *shown_as = NOTATION_SIGNED;
    if (!take_sign(text, ':')) {
        return true;
    }
    if (take_keyword(text, "float")) {
        *shown_as = NOTATION_FLOAT;
        return element_bits(target) == 32 || FAIL(why, "a float takes a double word, as DR0:float");
    }
    *shown_as = take_keyword(text, "hex") ? NOTATION_HEX : NOTATION_UNSIGNED;
    return *shown_as == NOTATION_HEX || take_keyword(text, "unsigned") ||
           FAIL(why, "a name can be followed by :hex, :unsigned or :float");
}

bool watch_parse(watch_list *list, const char *text, const fbs_machine *plc, problem *why)
{
    do {
        element at;
        element last;
        notation shown_as;
        if (!take_range(&text, plc, &at, &last, why) || !take_notation(&text, at, &shown_as, why)) {
            return false;
        }
        for (bool exists = true; at.operand.number <= last.operand.number;) {
            if (!exists) {
                return false;
            }
            if (!add(list, at, shown_as, MAX_WATCHED)) {
                return FAIL(why, "at most %d names can be watched", MAX_WATCHED);
            }
            exists = element_step(&at, plc, why);
        }
    } while (take_sign(&text, ',') || !is_at_end(text));
    return true;
}

/* What a program writes. */
typedef struct written {
    bool points[FBS_Y_COUNT];
    bool channels[FBS_CHANNEL_COUNT];
    watch_list *others;
} written;

static void mark(bool *marks, int32_t size, int32_t first, size_t count)
{
    for (int32_t n = first; n < size && (size_t)(n - first) < count; n++) {
        marks[n] = true;
    }
}

static void note_write(written *found, element at, notation shown_as, size_t count)
{
    int32_t channel = at.operand.number - FIRST_OUTPUT_CHANNEL;
    if (at.operand.area == FBS_AREA_NONE || at.operand.area == FBS_AREA_TR ||
        at.operand.index[0] != FBS_NO_INDEX) {
        return;
    }
    if (at.operand.area == FBS_AREA_Y || at.operand.area == FBS_AREA_WY) {
        mark(found->points, FBS_Y_COUNT, at.operand.number, count * element_bits(at));
    } else if (at.operand.area == FBS_AREA_R && channel >= 0 && channel < FBS_CHANNEL_COUNT) {
        mark(found->channels, FBS_CHANNEL_COUNT, channel, count * element_bits(at) / 16);
    } else if (at.operand.area >= FBS_AREA_X) {
        (void)add(found->others, at, shown_as, MAX_GUESSED);
    }
}

static void note_instruction(written *found, const fbs_instruction *instruction)
{
    unsigned code = instruction->code;
    if ((code >= FBS_CODE_OUT && code <= FBS_CODE_OUT_L) || code == FBS_CODE_TO) {
        note_write(found, (element){instruction->operands[0], FBS_WORD}, NOTATION_SIGNED, 1);
    }
    fbs_operand_info info;
    for (unsigned n = 0; fbs_describe_operand(code, instruction->dword, n, &info) == FBS_OK; n++) {
        fbs_operand operand = instruction->operands[n];
        bool is_float = info.type == FBS_TYPE_FLOAT;
        bool is_double = is_float || info.type == FBS_TYPE_DWORD ||
                         (info.type == FBS_TYPE_BY_FORM && instruction->dword) ||
                         (operand.area == FBS_AREA_RC && operand.number >= FBS_C16_COUNT);
        if (info.written) {
            note_write(found, (element){operand, is_double ? FBS_DWORD : FBS_WORD},
                       is_float ? NOTATION_FLOAT : NOTATION_SIGNED,
                       fbs_operand_extent(instruction, n));
        }
    }
}

void watch_program(watch_list *list, const program_source *source)
{
    watch_list others = {0};
    written found = {.others = &others};
    fbs_reader reader;
    fbs_item item;
    fbs_reader_open(&reader, buffer_string(&source->bytes), source->bytes.size, NULL, NULL);
    while (fbs_reader_next(&reader, &item)) {
        if (item.kind == FBS_ITEM_INSTRUCTION) {
            note_instruction(&found, &item.instruction);
        }
    }
    for (int32_t n = 0; n < FBS_Y_COUNT; n++) {
        if (found.points[n]) {
            (void)add(list, (element){fbs_y(n), FBS_WORD}, NOTATION_SIGNED, MAX_WATCHED);
        }
    }
    for (int32_t n = 0; n < FBS_CHANNEL_COUNT; n++) {
        if (found.channels[n]) {
            (void)add(list, (element){fbs_r(FIRST_OUTPUT_CHANNEL + n), FBS_WORD}, NOTATION_SIGNED,
                      MAX_WATCHED);
        }
    }
    if (list->count == 0) {
        *list = others;
    } else {
        watch_free(&others);
    }
}

bool watch_sample(watch_list *list, const fbs_machine *plc)
{
    bool any = false;
    for (size_t i = 0; i < list->count; i++) {
        watch *item = &list->items[i];
        int32_t value = element_read(item->target, plc);
        item->changed = !list->sampled || value != item->value;
        item->value = value;
        any = any || item->changed;
    }
    list->sampled = true;
    return any;
}

void watch_free(watch_list *list)
{
    free(list->items);
    *list = (watch_list){0};
}
