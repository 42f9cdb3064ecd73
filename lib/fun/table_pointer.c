/* FUN 100~102, 105, 106, 110, 111 and 160: the table instructions that have a pointer. */
#include <fbs/fun/table.h>

#include "fun/pointer.h"

/* Claims the element at the pointer of a table; a register stands for all of its elements. */
static bool pick(fbsi_run *run, unsigned operand, unsigned pointer, uint32_t *element)
{
    bool is_table = run->row->operands[operand].extent != FBSI_EXTENT_FIXED;
    *element = is_table ? fbsi_count(run, pointer) : 0;
    return !is_table || fbsi_claim(run, operand, *element, 1);
}

static fbsi_flags move_and_step(fbsi_run *run)
{
    /* FUN 101 names its destination after the pointer. */
    unsigned to = run->row->code == 101 ? 3 : 1;
    unsigned pointer = run->row->code == 101 ? 2 : 3;
    uint32_t source;
    uint32_t target;
    if (!fbsi_points_inside(run, pointer, FBSI_BY_ELEMENT)) {
        return FBSI_ERROR;
    }
    if (!pick(run, 0, pointer, &source) || !pick(run, to, pointer, &target)) {
        return 0;
    }
    fbsi_put(run, to, target, (uint32_t)fbsi_get(run, 0, source));
    return fbsi_step(run, pointer, FBSI_BY_ELEMENT);
}

#define STEPPING_ROW(number, name, specs)                                                          \
    {                                                                                              \
        .code = (number), FBSI_NAMES(name, "EN INC CLR", "END ERR"), FBSI_OPERANDS(specs),         \
        .input_count = 3, .outputs = {FBS_FLAG_END, FBS_FLAG_ERROR}, .traits = FBSI_DP,            \
        .kernel = move_and_step                                                                    \
    }

static const fbsi_spec r_to_t_operands[] = {
    {FBSI_SOURCE("Rs")},
    {FBSI_DESTINATION_TABLE("Td", 2, FBSI_LAZY)},
    {FBSI_LENGTH(2, 2048)},
    {FBSI_POINTER(FBSI_CLEARED)},
};

const fbsi_row fbsi_row_100 = STEPPING_ROW(100, "R->T", r_to_t_operands);

fbs_result fbs_fun100_r_to_t(fbs_machine *plc, fbs_width width, bool inc, bool clr, fbs_operand rs,
                             fbs_operand td, fbs_operand l, fbs_operand pr)
{
    return fbsi_invoke(plc, &fbsi_row_100, fbsi_form(width) | fbsi_inputs(true, inc, clr, false),
                       NULL, FBSI_LIST(rs, td, l, pr));
}

static const fbsi_spec t_to_r_operands[] = {
    {FBSI_SOURCE_TABLE("Ts", 1, FBSI_LAZY)},
    {FBSI_LENGTH(2, 2048)},
    {FBSI_POINTER(FBSI_CLEARED)},
    {FBSI_DESTINATION("Rd")},
};

const fbsi_row fbsi_row_101 = STEPPING_ROW(101, "T->R", t_to_r_operands);

fbs_result fbs_fun101_t_to_r(fbs_machine *plc, fbs_width width, bool inc, bool clr, fbs_operand ts,
                             fbs_operand l, fbs_operand pr, fbs_operand rd)
{
    return fbsi_invoke(plc, &fbsi_row_101, fbsi_form(width) | fbsi_inputs(true, inc, clr, false),
                       NULL, FBSI_LIST(ts, l, pr, rd));
}

static const fbsi_spec t_to_t_operands[] = {
    {FBSI_SOURCE_TABLE("Ts", 2, FBSI_LAZY)},
    {FBSI_DESTINATION_TABLE("Td", 2, FBSI_LAZY)},
    {FBSI_LENGTH(2, 2048)},
    {FBSI_POINTER(FBSI_CLEARED)},
};

const fbsi_row fbsi_row_102 = STEPPING_ROW(102, "T->T", t_to_t_operands);

fbs_result fbs_fun102_t_to_t(fbs_machine *plc, fbs_width width, bool inc, bool clr, fbs_operand ts,
                             fbs_operand td, fbs_operand l, fbs_operand pr)
{
    return fbsi_invoke(plc, &fbsi_row_102, fbsi_form(width) | fbsi_inputs(true, inc, clr, false),
                       NULL, FBSI_LIST(ts, td, l, pr));
}

static fbsi_flags search(fbsi_run *run)
{
    return fbsi_search(run, FBSI_BY_ELEMENT);
}

static const fbsi_spec search_operands[] = {
    {FBSI_SOURCE("Rs")},
    {FBSI_SOURCE_TABLE("Ts", 2, FBSI_LAZY)},
    {FBSI_LENGTH(2, 256)},
    {FBSI_POINTER(0)},
};

const fbsi_row fbsi_row_105 = {
    .code = 105,
    FBSI_NAMES("R-T_S", "EN FHD D/S", "FND END ERR"),
    FBSI_OPERANDS(search_operands),
    .input_count = 3,
    .outputs = {FBS_FLAG_FOUND, FBS_FLAG_END, FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = search,
};

fbs_result fbs_fun105_r_t_s(fbs_machine *plc, fbs_width width, bool from_head, bool different,
                            fbs_operand rs, fbs_operand ts, fbs_operand l, fbs_operand pr)
{
    return fbsi_invoke(plc, &fbsi_row_105,
                       fbsi_form(width) | fbsi_inputs(true, from_head, different, false), NULL,
                       FBSI_LIST(rs, ts, l, pr));
}

static const fbsi_spec compare_operands[] = {
    {FBSI_SOURCE_TABLE("Ta", 2, FBSI_LAZY)},
    {FBSI_SOURCE_TABLE("Tb", 2, FBSI_LAZY)},
    {FBSI_LENGTH(2, 256)},
    {FBSI_POINTER(0)},
};

const fbsi_row fbsi_row_106 = {
    .code = 106,
    FBSI_NAMES("T-T_C", "EN FHD D/S", "FND END ERR"),
    FBSI_OPERANDS(compare_operands),
    .input_count = 3,
    .outputs = {FBS_FLAG_FOUND, FBS_FLAG_END, FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = search,
};

fbs_result fbs_fun106_t_t_c(fbs_machine *plc, fbs_width width, bool from_head, bool different,
                            fbs_operand ta, fbs_operand tb, fbs_operand l, fbs_operand pr)
{
    return fbsi_invoke(plc, &fbsi_row_106,
                       fbsi_form(width) | fbsi_inputs(true, from_head, different, false), NULL,
                       FBSI_LIST(ta, tb, l, pr));
}

/* fbsi_claim() for an operand that this execution may either read or write. */
static bool claim_to(fbsi_run *run, bool write, unsigned operand, uint32_t first, uint32_t count)
{
    unsigned use = run->at[operand].opaque & ~(unsigned)FBSI_AS_WRITTEN;
    run->at[operand].opaque = (uint8_t)(write ? use | FBSI_AS_WRITTEN : use);
    return fbsi_claim(run, operand, first, count);
}

enum {
    IW,
    ENTRIES,
    CAPACITY,
    USED,
    OW
};

/* Both pop from the top. A stack pushes there too, and a queue at the bottom. */
static bool push_entry(fbsi_run *run, uint32_t used)
{
    uint32_t place = run->row->code == 110 ? 0 : used;
    if (!fbsi_claim(run, ENTRIES, place, used - place + 1)) {
        return false;
    }
    fbsi_move(run, ENTRIES, 1, ENTRIES, 0, used - place);
    fbsi_put(run, ENTRIES, place, (uint32_t)run->value[IW]);
    return true;
}

static bool pop_entry(fbsi_run *run, uint32_t used)
{
    if (!claim_to(run, false, ENTRIES, used - 1, 1)) {
        return false;
    }
    fbsi_put(run, OW, 0, (uint32_t)fbsi_get(run, ENTRIES, used - 1));
    return true;
}

static fbsi_flags push_or_pop(fbsi_run *run)
{
    bool pushing = fbsi_input(run, 1);
    uint32_t capacity = fbsi_count(run, CAPACITY);
    uint32_t used = (uint32_t)run->value[USED];
    if (used > capacity) {
        return FBSI_ERROR;
    }
    if (used != (pushing ? capacity : 0)) {
        if (!(pushing ? push_entry(run, used) : pop_entry(run, used))) {
            return 0;
        }
        used = pushing ? used + 1 : used - 1;
        fbsi_put(run, USED, 0, used);
    }
    return fbsi_when(used == 0, FBSI_EMPTY) | fbsi_when(used == capacity, FBSI_FULL);
}

static const fbsi_spec queue_operands[] = {
    {FBSI_DIRECT_IN("IW")},  {FBSI_DESTINATION_TABLE("QU", CAPACITY, FBSI_LAZY)},
    {FBSI_LENGTH(2, 256)},   {FBSI_POINTER(0)},
    {FBSI_DIRECT_OUT("OW")},
};

const fbsi_row fbsi_row_110 = {
    .code = 110,
    FBSI_NAMES("QUEUE", "EN I/O", "EPT FUL ERR"),
    FBSI_OPERANDS(queue_operands),
    .input_count = 2,
    .outputs = {FBS_FLAG_EMPTY, FBS_FLAG_FULL, FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = push_or_pop,
};

fbs_result fbs_fun110_queue(fbs_machine *plc, fbs_width width, bool push, fbs_operand iw,
                            fbs_operand qu, fbs_operand l, fbs_operand pr, fbs_operand ow)
{
    return fbsi_invoke(plc, &fbsi_row_110, fbsi_form(width) | fbsi_inputs(true, push, false, false),
                       NULL, FBSI_LIST(iw, qu, l, pr, ow));
}

static const fbsi_spec stack_operands[] = {
    {FBSI_DIRECT_IN("IW")},  {FBSI_DESTINATION_TABLE("ST", CAPACITY, FBSI_LAZY)},
    {FBSI_LENGTH(2, 256)},   {FBSI_POINTER(0)},
    {FBSI_DIRECT_OUT("OW")},
};

const fbsi_row fbsi_row_111 = {
    .code = 111,
    FBSI_NAMES("STACK", "EN I/O", "EPT FUL ERR"),
    FBSI_OPERANDS(stack_operands),
    .input_count = 2,
    .outputs = {FBS_FLAG_EMPTY, FBS_FLAG_FULL, FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = push_or_pop,
};

fbs_result fbs_fun111_stack(fbs_machine *plc, fbs_width width, bool push, fbs_operand iw,
                            fbs_operand st, fbs_operand l, fbs_operand pr, fbs_operand ow)
{
    return fbsi_invoke(plc, &fbsi_row_111, fbsi_form(width) | fbsi_inputs(true, push, false, false),
                       NULL, FBSI_LIST(iw, st, l, pr, ow));
}

enum {
    DATA,
    FILES,
    RECORD,
    SIZE
};

static fbsi_flags transfer_record(fbsi_run *run)
{
    enum {
        READ = 1,
        INC
    };
    bool read = fbsi_input(run, READ);
    uint32_t size = fbsi_count(run, SIZE);
    uint32_t record = fbsi_bits(run, RECORD);
    uint32_t first = record * size;
    if (first + size > fbsi_room(run, FILES)) {
        return FBSI_ERROR;
    }
    if (fbsi_claim(run, FILES, first, size) && claim_to(run, read, DATA, 0, size)) {
        if (read) {
            fbsi_move(run, DATA, 0, FILES, first, size);
        } else {
            fbsi_move(run, FILES, first, DATA, 0, size);
        }
        if (fbsi_input(run, INC)) {
            fbsi_put(run, RECORD, 0, record + 1);
        }
    }
    return 0;
}

static const fbsi_spec file_operands[] = {
    {FBSI_SOURCE_TABLE("Sa", SIZE, FBSI_LAZY | FBSI_WRITTEN | FBSI_EITHER_WAY)},
    {FBSI_BLOCK("Sb", FBS_ACCEPTS_F, FILE, SIZE), .type = FBS_TYPE_BY_FORM,
     .traits = FBSI_LAZY | FBSI_WRITTEN},
    {FBSI_POINTER(0)},
    {FBSI_LENGTH(1, 511)},
};

const fbsi_row fbsi_row_160 = {
    .code = 160,
    FBSI_NAMES("RWFR", "EN R/W INC", "ERR"),
    FBSI_OPERANDS(file_operands),
    .input_count = 3,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .needs = FBS_NEEDS_FILES,
    .kernel = transfer_record,
};

fbs_result fbs_fun160_rwfr(fbs_machine *plc, fbs_width width, bool read, bool inc, fbs_operand sa,
                           fbs_operand sb, fbs_operand pr, fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_160, fbsi_form(width) | fbsi_inputs(true, read, inc, false),
                       NULL, FBSI_LIST(sa, sb, pr, l));
}
