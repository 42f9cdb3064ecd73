/* WinProladder's code words. Instructions carry no length, so an unknown one ends the reading. */
#include "fun/row.h"
#include "machine/decimal.h"
#include "program/project.h"
#include "program/settings.h"

enum {
    /* Whole words. */
    WORD_EDGE = 0xE000,
    WORD_ANDLD = 0xE200,
    WORD_TD = 0xE800,
    WORD_TU = 0xEA00,
    WORD_DRAWING = 0xEE81,
    WORD_FIRST_FO = 0x6FFC,
    /* High bytes. */
    BYTE_ORLD = 0xE4, /* and E5H */
    BYTE_LABEL = 0xEF,
    /* Top digits. */
    DIGIT_OUTR = 0x0,
    DIGIT_OUTS = 0x1,
    DIGIT_FIRST_CONTACT = 0x4,
    DIGIT_OUT = 0xC,
    DIGIT_OUT_NOT = 0xD,
    DIGIT_FUNCTION = 0xF,
    /* Bit addresses that stand for a wire, by its drawn length. */
    FIRST_WIRE = 0xFE2,
    LAST_SEEN_WIRE = 0xFEC,
    LAST_WIRE = 0xFFB,

    FIRST_W_ADDRESS = 0x0800,
    LABEL_WORDS = 3,
    FUN_LABEL = 65,
    FUN_FIRST_COMPARISON = 170,
    FUN_MODBUS = 150
};

typedef struct decoder {
    fbsi_reader *reader;
    fbsi_code_words *code;
    fbs_item *item;
    uint32_t start;       /* the offset of the instruction */
    uint32_t word_offset; /* of the word that was taken last */
    unsigned word;
    unsigned mode;
    unsigned role; /* of a comparison: FBS_CODE_ORG, LD, AND or OR */
    bool is_cut;
} decoder;

static unsigned take(decoder *d)
{
    fbsi_code_words *code = d->code;
    if (code->offset == code->end) {
        d->is_cut = true;
        return 0;
    }
    d->word_offset = code->offset;
    d->word = fbsi_plain_byte(code->bytes, code->key, code->offset) << 8 |
              fbsi_plain_byte(code->bytes, code->key, code->offset + 1);
    code->offset += 2;
    return d->word;
}

static fbs_position position_of(const decoder *d, uint32_t offset)
{
    const fbsi_project_reader *project = &d->reader->as.project;
    return (fbs_position){project->network > 0 ? project->network : 1,
                          (offset - project->network_address) / 2 + 1};
}

static void start_network(decoder *d)
{
    d->reader->as.project.network++;
    d->reader->as.project.network_address = d->start;
}

typedef struct address_range {
    uint16_t base;
    uint16_t end;
    uint16_t first; /* the number of the element at `base` */
    uint8_t area;
    uint8_t stride; /* 0 for a W register, where each address is 8 bits on */
    bool is_inferred;
} address_range;

static const address_range bit_addresses[] = {
    {0x000, 0x100, 0, FBS_AREA_X, 1, false},      {0x100, 0x200, 0, FBS_AREA_Y, 1, false},
    {0x200, 0x300, 0, FBS_AREA_T, 1, false},      {0x300, 0x400, 0, FBS_AREA_C, 1, false},
    {0x400, 0x428, 0, FBS_AREA_TR, 1, false},     {0x428, 0x810, 0, FBS_AREA_S, 1, false},
    {0x810, FIRST_WIRE, 0, FBS_AREA_M, 1, false}, {0},
};

static const address_range word_addresses[] = {
    {0x0100, 0x0390, 3840, FBS_AREA_R, 2, true}, {0x0390, 0x0590, 0, FBS_AREA_RT, 2, false},
    {0x0590, 0x0720, 0, FBS_AREA_RC, 2, false},  {0x0720, 0x0800, 200, FBS_AREA_RC, 4, true},
    {0x0800, 0x0820, 0, FBS_AREA_WX, 0, true},   {0x0820, 0x0840, 0, FBS_AREA_WY, 0, true},
    {0x0885, 0x0902, 0, FBS_AREA_WS, 0, true},   {0x0902, 0x09FD, 0, FBS_AREA_WM, 0, true},
    {0x0A00, 0x2800, 0, FBS_AREA_R, 2, false},   {0x2800, 0x4000, 5000, FBS_AREA_R, 2, true},
    {0x4000, 0x6000, 0, FBS_AREA_D, 2, false},   {0},
};

static bool decode_address(decoder *d, const address_range *range, unsigned address,
                           fbs_operand *operand)
{
    for (; range->end != 0; range++) {
        if (address >= range->base && address < range->end) {
            unsigned offset = address - range->base;
            unsigned number = range->stride != 0 ? offset / range->stride : offset * 8;
            *operand = fbs_element((fbs_area)range->area, (int32_t)(range->first + number));
            d->item->is_inferred |= range->is_inferred;
            return range->stride == 0 || offset % range->stride == 0;
        }
    }
    return false;
}

/* As in text, T0 and C0 name the current values wherever the table wants an operand. */
static bool decode_table_bit(decoder *d, unsigned address, fbs_operand *operand)
{
    bool is_known = decode_address(d, bit_addresses, address, operand);
    if (operand->area == FBS_AREA_T || operand->area == FBS_AREA_C) {
        operand->area = operand->area == FBS_AREA_T ? FBS_AREA_RT : FBS_AREA_RC;
    }
    return is_known;
}

static bool decode_contact(decoder *d, unsigned word, bool is_edge)
{
    fbs_instruction *instruction = &d->item->instruction;
    unsigned digit = word >> 12;
    unsigned address = word & 0xFFFU;
    bool is_negated = (digit & 1U) != 0;
    if (digit < DIGIT_FIRST_CONTACT || digit >= DIGIT_OUT) {
        return false;
    }
    instruction->code = (uint16_t)(FBS_CODE_ORG + (digit - DIGIT_FIRST_CONTACT) / 2);
    if (instruction->code == FBS_CODE_ORG) {
        start_network(d);
    }
    if (address >= FIRST_WIRE) {
        instruction->contact = is_negated ? FBS_CONTACT_OPEN : FBS_CONTACT_SHORT;
        d->item->is_inferred |= address > LAST_SEEN_WIRE;
        return !is_edge && address <= LAST_WIRE;
    }
    instruction->contact = (uint8_t)((is_edge ? FBS_CONTACT_TU : FBS_CONTACT_PLAIN) + is_negated);
    return decode_address(d, bit_addresses, address, &instruction->operands[0]);
}

/* Checks `length` characters, of which any zeros must come last. */
static bool is_text(const char *text, size_t length, bool is_label)
{
    for (size_t i = 0; i < length; i++) {
        bool is_allowed = is_label ? fbsi_is_letter(text[i]) || fbsi_is_digit(text[i])
                                   : text[i] >= ' ' && text[i] <= '~';
        if (text[i] != '\0' && (!is_allowed || (i > 0 && text[i - 1] == '\0'))) {
            return false;
        }
    }
    return text[0] != '\0';
}

/* Two characters of 7 bits in each word, after the `length` that are there. */
static bool decode_label(decoder *d, size_t length)
{
    char *text = d->item->instruction.text;
    for (unsigned i = 0; i < LABEL_WORDS; i++) {
        unsigned word = take(d);
        if (word >> 14 != 0) {
            return false;
        }
        text[length++] = fbsi_upper((char)(word >> 7));
        text[length++] = fbsi_upper((char)(word & 0x7FU));
    }
    return is_text(text, length, true) && text[(size_t)2 * LABEL_WORDS] == '\0';
}

/* The first word holds the lowest bit of each pair's first character. */
static bool decode_text(decoder *d)
{
    char *text = d->item->instruction.text;
    unsigned low_bits = take(d);
    for (size_t i = 0; i < FBS_MAX_TEXT; i += 2, low_bits >>= 1) {
        unsigned word = take(d);
        if ((word & 0xC080U) != 0) {
            return false;
        }
        text[i] = (char)((word >> 8) << 1 | (low_bits & 1U));
        text[i + 1] = (char)(word & 0xFFU);
    }
    return is_text(text, FBS_MAX_TEXT, false);
}

static bool decode_float(decoder *d, bool is_constant, fbs_operand *operand)
{
    uint32_t high = take(d);
    if (!is_constant) {
        return high == 0 && decode_address(d, word_addresses, take(d), operand);
    }
    if (!fbsi_single_is_finite(high << 16)) {
        return false;
    }
    *operand = fbs_element(FBS_AREA_FLOAT, fbsi_dword(high << 16 | take(d)));
    return true;
}

/* A constant is signed, unless the operand's own range goes past 32767. */
static fbs_operand constant(const fbsi_spec *spec, unsigned word)
{
    bool is_unsigned = spec->range == FBSI_RANGE_LISTED && spec->max > INT16_MAX;
    return fbs_k(is_unsigned ? (int32_t)word : fbsi_word(word));
}

static bool decode_one_word(decoder *d, const fbsi_spec *spec, const char *mark,
                            fbs_operand *operand)
{
    unsigned word = take(d);
    if (*mark == '.') {
        return decode_table_bit(d, word, operand);
    }
    if (*mark == '@') {
        *operand = fbs_f((int32_t)word);
    } else if (*mark == '#' || (*mark == ':' && (d->mode >> (mark[1] - '0') & 1U) != 0)) {
        *operand = constant(spec, word);
    } else if ((*mark == '~' || *mark == '-') && word < FIRST_W_ADDRESS) {
        *operand = fbs_k((int32_t)word + (*mark == '-'));
    } else {
        return decode_address(d, word_addresses, word, operand);
    }
    return true;
}

/* `field` is one entry of an fbsi_opcode.layout. */
static bool decode_field(decoder *d, const fbsi_row *row, const char *field)
{
    if (!fbsi_is_letter(*field)) {
        return take(d) == 0 || *field == '?';
    }
    for (unsigned slot = 0; slot < row->operand_count; slot++) {
        const char *mark = fbsi_after(field, row->operands[slot].name);
        fbs_operand *operand = &d->item->instruction.operands[slot];
        if (mark == NULL || fbsi_is_letter(*mark)) {
            continue;
        }
        d->item->operand_positions[slot] =
            position_of(d, *mark == '=' ? d->start : d->code->offset);
        switch (*mark) {
        case '=':
            *operand = fbs_k(mark[1] == 'm' ? (int32_t)(d->mode & 3U) : mark[1] - '0');
            /* There is no port 0, and how port 4 is stored is not known. */
            return row->code != FUN_MODBUS || operand->number != 0;
        case '\'':
            return decode_label(d, 0);
        case '"':
            return decode_text(d);
        case '%':
            return decode_float(d, (d->mode >> (mark[1] - '0') & 1U) != 0, operand);
        default:
            return decode_one_word(d, &row->operands[slot], mark, operand);
        }
    }
    return false;
}

static bool decode_operands(decoder *d, const fbsi_row *row, const char *layout)
{
    for (const char *at = layout; *at != '\0'; at++) {
        if ((at == layout || at[-1] == ' ') && !decode_field(d, row, at)) {
            return false;
        }
    }
    return true;
}

static void honour_base(decoder *d, unsigned opcode)
{
    fbs_operand timer = d->item->instruction.operands[0];
    unsigned base = opcode == FBSI_OPCODE_TIMER_10MS    ? 10
                    : opcode == FBSI_OPCODE_TIMER_100MS ? 100
                                                        : 1000;
    fbsi_require_base(d->reader, position_of(d, d->start), (unsigned)timer.number, base);
}

/* The older FUN 23 has no U/S input, and cannot be expressed where it would seem to have one. */
static bool has_one_input(const decoder *d)
{
    fbsi_rung rung = d->reader->rung;
    fbsi_follow_rung(&rung, d->item);
    return d->item->input_count == 1;
}

static bool decode_function(decoder *d, unsigned word)
{
    fbs_instruction *instruction = &d->item->instruction;
    unsigned opcode = word & 0xFFU;
    unsigned sub_code = opcode == FBSI_OPCODE_EXTENDED ? take(d) : 0;
    const fbsi_opcode *entry = fbsi_find_opcode(word, sub_code);
    instruction->code = entry != NULL ? entry->code : 0;
    if (entry == NULL || (opcode == FBSI_OPCODE_OLD_DIV48 && !has_one_input(d))) {
        d->word = word;
        d->word_offset = d->start;
        return false;
    }
    if (entry->code == FUN_FIRST_COMPARISON) {
        instruction->code += (uint16_t)((sub_code - FBSI_FIRST_COMPARISON) % FBSI_COMPARISON_COUNT);
        d->role = FBS_CODE_ORG + (sub_code - FBSI_FIRST_COMPARISON) / FBSI_COMPARISON_COUNT;
    }
    const fbsi_row *row = fbsi_find_row(instruction->code);
    d->mode = word >> 8 & 0xFU;
    instruction->pulse = fbsi_is_pulse_mode(entry, d->mode);
    d->item->is_inferred |=
        (entry->checked >> d->mode & 1) == 0 || d->role == FBS_CODE_LD || d->role == FBS_CODE_OR;
    if (row->input_count == 0 || d->role == FBS_CODE_ORG) {
        start_network(d);
    }
    if (!decode_operands(d, row, entry->layout)) {
        return false;
    }
    if (instruction->code == FBS_CODE_TIMER || instruction->code == FBS_CODE_COUNTER) {
        bool is_timer = instruction->code == FBS_CODE_TIMER;
        if (instruction->operands[0].area != (is_timer ? FBS_AREA_RT : FBS_AREA_RC)) {
            return false;
        }
        if (is_timer) {
            honour_base(d, opcode);
        }
    }
    return true;
}

static bool decode_special(decoder *d, unsigned word)
{
    fbs_instruction *instruction = &d->item->instruction;
    if (word == WORD_EDGE) {
        return decode_contact(d, take(d), true);
    }
    if (word == WORD_ANDLD || (word >> 8 & ~1U) == BYTE_ORLD) {
        instruction->code = word == WORD_ANDLD ? FBS_CODE_ANDLD : FBS_CODE_ORLD;
        return true;
    }
    d->item->is_inferred = true;
    if (word >> 8 == BYTE_LABEL && (word & 0x80U) == 0) {
        start_network(d);
        instruction->code = FUN_LABEL;
        instruction->text[0] = fbsi_upper((char)(word & 0x7FU));
        return decode_label(d, 1);
    }
    instruction->code = word == WORD_TU ? FBS_CODE_TU : FBS_CODE_TD;
    return word == WORD_TU || word == WORD_TD;
}

static bool decode_instruction(decoder *d, unsigned word)
{
    fbs_instruction *instruction = &d->item->instruction;
    unsigned digit = word >> 12;
    if ((word & ~3U) == WORD_FIRST_FO) {
        instruction->code = FBS_CODE_FO;
        instruction->operands[0] = fbs_k((int32_t)(word & 3U));
        d->item->is_inferred |= (word & 3U) == 3;
        return true;
    }
    switch (digit) {
    case DIGIT_OUTR:
    case DIGIT_OUTS:
        instruction->code = digit == DIGIT_OUTS ? FBS_CODE_SET : FBS_CODE_RST;
        return decode_table_bit(d, word & 0xFFFU, &instruction->operands[0]);
    case DIGIT_OUT:
    case DIGIT_OUT_NOT:
        instruction->code = digit == DIGIT_OUT ? FBS_CODE_OUT : FBS_CODE_OUT_NOT;
        d->item->is_inferred |= digit == DIGIT_OUT_NOT;
        return decode_address(d, bit_addresses, word & 0xFFFU, &instruction->operands[0]);
    case WORD_EDGE >> 12:
        return decode_special(d, word);
    case DIGIT_FUNCTION:
        return decode_function(d, word);
    default:
        return decode_contact(d, word, false);
    }
}

/* The position names the network. */
static bool refuse(const decoder *d)
{
    fbsi_error(&d->reader->faults, position_of(d, d->is_cut ? d->start : d->word_offset),
               d->is_cut ? "the code ends inside an instruction, after %x; " FBSI_ADVICE
                         : "libfbs does not know the code word %x; " FBSI_ADVICE,
               d->word);
    d->reader->is_done = true;
    return false;
}

bool fbsi_decode(fbsi_reader *reader)
{
    fbsi_project_reader *project = &reader->as.project;
    fbs_item item = {0};
    decoder d = {.reader = reader, .code = &project->code, .item = &item};
    d.start = d.code->offset;
    if (project->network == 0 || d.start < project->network_address) {
        project->network_address = d.start;
    }
    unsigned word = take(&d);
    if (word == WORD_DRAWING) {
        project->follows_drawing = true;
        return true;
    }
    uint32_t faults = reader->faults.count;
    item.is_inferred = project->follows_drawing;
    project->follows_drawing = false;
    if (!decode_instruction(&d, word) || d.is_cut) {
        return refuse(&d);
    }
    item.position = position_of(&d, d.start);
    item.is_faulty = reader->faults.count != faults;
    if (word >> 12 != DIGIT_FUNCTION) {
        item.operand_positions[0] = item.position;
    }
    fbsi_enqueue(reader, &item, d.role);
    return true;
}
