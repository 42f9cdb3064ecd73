#include "random_instruction.h"

#include "support.h"

/* A stretch of memory that one bit of fbs_accepts stands for. */
typedef struct region {
    uint32_t accepts;
    fbs_area area;
    int32_t first;
    int32_t end;
    uint32_t weight; /* low for the special ones: writing those can stop the PLC */
} region;

static const region regions[] = {
    {FBS_ACCEPTS_BLANK, FBS_AREA_NONE, 0, 0, 8},  {FBS_ACCEPTS_K, FBS_AREA_K, 0, 0, 64},
    {FBS_ACCEPTS_X, FBS_AREA_X, 0, 256, 16},      {FBS_ACCEPTS_Y, FBS_AREA_Y, 0, 256, 16},
    {FBS_ACCEPTS_M, FBS_AREA_M, 0, 1912, 32},     {FBS_ACCEPTS_SM, FBS_AREA_M, 1912, 2002, 1},
    {FBS_ACCEPTS_S, FBS_AREA_S, 0, 1000, 16},     {FBS_ACCEPTS_WX, FBS_AREA_WX, 0, 256, 4},
    {FBS_ACCEPTS_WY, FBS_AREA_WY, 0, 256, 4},     {FBS_ACCEPTS_WM, FBS_AREA_WM, 0, 1912, 12},
    {FBS_ACCEPTS_WS, FBS_AREA_WS, 0, 1000, 4},    {FBS_ACCEPTS_TMR, FBS_AREA_RT, 0, 256, 4},
    {FBS_ACCEPTS_CTR, FBS_AREA_RC, 0, 200, 4},    {FBS_ACCEPTS_CTR, FBS_AREA_RC, 200, 256, 4},
    {FBS_ACCEPTS_HR, FBS_AREA_R, 0, 3840, 64},    {FBS_ACCEPTS_IR, FBS_AREA_R, 3840, 3904, 2},
    {FBS_ACCEPTS_OR, FBS_AREA_R, 3904, 3968, 2},  {FBS_ACCEPTS_SR, FBS_AREA_R, 3968, 4168, 1},
    {FBS_ACCEPTS_ROR, FBS_AREA_R, 5000, 8072, 8}, {FBS_ACCEPTS_DR, FBS_AREA_D, 0, 4000, 24},
    {FBS_ACCEPTS_SD, FBS_AREA_D, 4000, 4096, 1},  {FBS_ACCEPTS_F, FBS_AREA_F, 0, 8192, 8},
};

static int32_t below(int32_t limit)
{
    return (int32_t)random_below((uint32_t)limit);
}

static int32_t least(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static bool is_bit(unsigned area)
{
    return area >= FBS_AREA_X && area <= FBS_AREA_C;
}

static fbs_operand_info describe(const fbs_instruction *instruction, unsigned operand)
{
    fbs_operand_info info = {0};
    (void)fbs_describe_operand(instruction->code, instruction->dword, operand, &info);
    return info;
}

bool operand_is_wide(const fbs_instruction *instruction, unsigned operand)
{
    fbs_operand first = instruction->operands[0];
    bool widened = instruction->code >= FBS_CODE_COUNTER && first.area == FBS_AREA_RC &&
                   first.number >= FBS_C16_COUNT;
    unsigned type = describe(instruction, operand).type;
    return type == FBS_TYPE_DWORD || type == FBS_TYPE_FLOAT ||
           (type == FBS_TYPE_BY_FORM && (instruction->dword || widened));
}

int32_t random_in_range(const fbs_operand_info *info)
{
    int32_t small = (info->min > 0 ? info->min : 0) + below(12);
    uint32_t span = (uint32_t)info->max - (uint32_t)info->min;
    switch (random_below(12)) {
    case 0:
        return info->min;
    case 1:
        return info->max;
    case 2:
    case 3:
    case 4:
        return (int32_t)((uint32_t)info->min + random_below(span));
    default:
        return small <= info->max ? small : info->min + below((int32_t)span + 1);
    }
}

static const region *random_region(uint32_t accepts)
{
    const region *chosen = NULL;
    uint32_t total = 0;
    for (size_t i = 0; i < COUNT_OF(regions); i++) {
        if ((regions[i].accepts & accepts) != 0) {
            total += regions[i].weight;
            chosen = random_below(total) < regions[i].weight ? &regions[i] : chosen;
        }
    }
    return chosen;
}

static fbs_operand random_constant(const fbs_operand_info *info)
{
    if (info->type == FBS_TYPE_FLOAT && random_below(4) != 0) {
        return fbs_kf((float)(below(2001) - 1000) / (random_below(2) == 0 ? 8.0F : 1024.0F));
    }
    return fbs_k(random_in_range(info));
}

static fbs_index random_pointer(void)
{
    return (fbs_index)(FBS_P0 + below(10));
}

static fbs_operand random_indexed(void)
{
    if (random_below(2) == 0) {
        return fbs_indexed(fbs_r(below(64)), random_below(2) == 0 ? FBS_V : FBS_Z);
    }
    fbs_operand operand = fbs_indexed(random_below(2) == 0 ? fbs_r(0) : fbs_d(0), random_pointer());
    return random_below(3) == 0 ? fbs_indexed(operand, random_pointer()) : operand;
}

/* How many elements the loader wants room for: a length in a register counts as the least. */
static int32_t needed_extent(fbs_instruction instruction, unsigned operand)
{
    if (instruction.operands[operand].area == FBS_AREA_F) {
        return 1;
    }
    for (unsigned i = 0; i < FBS_MAX_OPERANDS; i++) {
        if (instruction.operands[i].area != FBS_AREA_K) {
            instruction.operands[i] = fbs_k(describe(&instruction, i).min);
        }
    }
    return (int32_t)fbs_operand_extent(&instruction, operand);
}

static bool is_writable(fbs_operand operand, bool wide, int32_t extent)
{
    static fbs_machine factory;
    fbs_location location;
    if (factory.config.main_unit_points == 0) {
        (void)fbs_init(&factory, NULL);
    }
    return operand.area == FBS_AREA_F ||
           fbs_resolve(&factory, operand, wide ? FBS_DWORD : FBS_WORD, FBS_ACCESS_WRITE,
                       (size_t)extent, &location) == FBS_OK;
}

/* Gives an operand its number. Returns false if it does not fit the region. */
static bool place(fbs_instruction *instruction, unsigned operand, region where)
{
    fbs_operand_info info = describe(instruction, operand);
    bool wide = operand_is_wide(instruction, operand);
    int32_t extent = needed_extent(*instruction, operand);
    int32_t size = extent * (wide ? 2 : 1);
    int32_t step = 1;
    if (is_bit(where.area)) {
        size = extent > 16 ? extent : 16; /* some instructions want a whole W register there */
    } else if (where.area <= FBS_AREA_WS) {
        size *= 16;
        step = 8;
    } else if (where.area == FBS_AREA_RC && where.first == FBS_C16_COUNT) {
        size = wide ? extent : FBS_C_COUNT;
    }
    int32_t first = where.first;
    int32_t last = where.end - size;
    if (is_bit(where.area) && (info.accepts & FBS_ACCEPTS_K) == 0) {
        first = info.min > first ? info.min : first;
        last = least(last, info.max);
    }
    if (last < first) {
        return false;
    }
    int32_t places = (last - first) / step + 1;
    int32_t offset = below(random_below(5) == 0 ? places : least(places, 32));
    if (random_below(10) == 0) {
        offset = places - 1 - below(least(places, 4));
    }
    instruction->operands[operand].number = first + offset * step;
    return !info.written || is_writable(instruction->operands[operand], wide, extent);
}

static void random_text(char *text, fbs_type type)
{
    static const char characters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789abcxyz+-#";
    if (type == FBS_TYPE_LABEL) {
        text[0] = 'L';
        text[1] = (char)('0' + below(10));
    } else if (type == FBS_TYPE_TEXT) {
        for (int32_t i = below(FBS_MAX_TEXT); i >= 0; i--) {
            text[i] = characters[random_below(sizeof characters - 1)];
        }
    }
}

static bool try_operands(fbs_instruction *instruction, unsigned count)
{
    const region *chosen[FBS_MAX_OPERANDS] = {NULL};
    /* Lengths first, since they decide where a block can lie. */
    for (unsigned i = 0; i < count; i++) {
        fbs_operand_info info = describe(instruction, i);
        const region *where = random_region(info.accepts);
        if (where == NULL) {
            return false;
        }
        random_text(instruction->text, (fbs_type)info.type);
        instruction->operands[i] = fbs_element(where->area, where->first);
        if (where->area == FBS_AREA_K) {
            instruction->operands[i] = random_constant(&info);
        } else if ((info.accepts & FBS_ACCEPTS_INDEX) != 0 && random_below(6) == 0) {
            instruction->operands[i] = random_indexed();
        } else if (where->area != FBS_AREA_NONE) {
            chosen[i] = where;
        }
    }
    for (unsigned i = 0; i < count; i++) {
        if (chosen[i] != NULL && !place(instruction, i, *chosen[i])) {
            return false;
        }
    }
    /* SET and RST have no D form for a bit. */
    return !(instruction->code >= FBS_CODE_SET && instruction->dword &&
             is_bit(instruction->operands[0].area));
}

fbs_instruction random_instruction(unsigned code)
{
    fbs_info info = {0};
    (void)fbs_describe(code, &info);
    for (int attempt = 0; attempt < 10000; attempt++) {
        fbs_instruction instruction = {.code = (uint16_t)code};
        instruction.dword = info.has_dword && random_below(2) == 0;
        instruction.pulse = info.has_pulse && random_below(4) == 0;
        if (try_operands(&instruction, info.operand_count)) {
            return instruction;
        }
    }
    ck_abort_msg("no operands suit instruction %u", code);
    return (fbs_instruction){0};
}
