/* What holds for every row of the instruction table, whatever its operands and memory hold. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fun/row.h"
#include "random_instruction.h"
#include "support.h"

enum {
    ROUNDS = 500, /* occurrences of each instruction */
    SCANS = 3,    /* calls of each occurrence */
    ROUNDS_PER_MACHINE = 50,
    READ_ONLY_R = 16
};

/* A machine with its file registers. */
typedef struct snapshot {
    fbs_machine plc;
    int16_t f[FBS_F_COUNT];
} snapshot;

static snapshot now;
static snapshot before;
static snapshot expected;
static uint32_t clock_ms;

#define OFFSET(field) offsetof(snapshot, plc.field)
#define BYTES(of) ((unsigned char *)(of))

static uint32_t read_clock(void *context)
{
    (void)context;
    return clock_ms;
}

/* A memory pack that takes every write, and reads as noise. */
static fbs_status read_pack(void *context, unsigned block, unsigned first, unsigned count,
                            int16_t *words)
{
    (void)context;
    for (unsigned i = 0; i < count; i++) {
        words[i] = fbsi_word(random_bits() + block + first);
    }
    return FBS_OK;
}

static fbs_status write_pack(void *context, unsigned block, unsigned first, unsigned count,
                             const int16_t *words, uint32_t *ticket)
{
    (void)context;
    *ticket = block + first + (uint16_t)words[count - 1]; /* the sanitizers see a short record */
    return FBS_OK;
}

static const fbs_host *simulated_host(void)
{
    static const fbs_io_ops io = {0};
    static const fbs_clock_ops clock = {.now_ms = read_clock};
    static const fbs_serial_ops serial = {0};
    static const fbs_counter_ops counters = {0};
    static const fbs_pulse_ops pulses = {0};
    static const fbs_axis_ops axes = {0};
    static const fbs_pack_ops pack = {.read = read_pack, .write = write_pack};
    static const fbs_host host = {.io = &io,
                                  .clock = &clock,
                                  .serial = &serial,
                                  .counters = &counters,
                                  .pulses = &pulses,
                                  .axes = &axes,
                                  .pack = &pack};
    return &host;
}

static void randomise_words(int16_t *words, size_t count, bool small)
{
    for (size_t i = 0; i < count; i++) {
        words[i] = fbsi_word(small ? random_below(4) * random_below(4) : (uint32_t)random_value());
    }
}

static void randomise_relays(bool *relays, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        relays[i] = random_below(2) == 0;
    }
}

/* Small values get past an instruction's own checks more often; wild ones test those checks. */
static void new_machine(unsigned generation)
{
    bool small = generation % 2 == 0;
    fbs_config config = {.model = generation == 9 ? FBS_MODEL_FB : FBS_MODEL_FBS,
                         .read_only_r = generation % 3 == 1 ? READ_ONLY_R : 0,
                         .temperatures = 10100};
    fbs_machine *machine = &now.plc;
    assert_ok(fbs_init(machine, &config));
    machine->f = now.f;
    machine->host = simulated_host();
    clock_ms = generation % 4 == 3 ? UINT32_MAX - 500 : random_bits();
    randomise_relays(machine->x, FBS_X_COUNT);
    randomise_relays(machine->y, FBS_Y_COUNT);
    randomise_relays(machine->m, generation % 4 < 2 ? FBSI_M_SPECIAL : FBS_M_COUNT);
    randomise_relays(machine->s, FBS_S_COUNT);
    randomise_relays(machine->t, FBS_T_COUNT);
    randomise_relays(machine->c, FBS_C_COUNT);
    randomise_words(machine->r, generation % 4 < 2 ? FBSI_R_SPECIAL : FBSI_R_SPECIAL_END, small);
    randomise_words(machine->r + FBSI_R_ROR, FBS_R_COUNT - FBSI_R_ROR, small);
    randomise_words(machine->d, generation % 4 < 2 ? FBSI_D_SPECIAL : FBS_D_COUNT, small);
    randomise_words(machine->t_value, FBS_T_COUNT, small);
    randomise_words(machine->c_value, FBS_C16_COUNT, small);
    randomise_words(now.f, FBS_F_COUNT, small);
    for (size_t i = 0; i < FBS_C32_COUNT; i++) {
        machine->c32_value[i] = random_value();
    }
}

static void advance_time(void)
{
    fbs_machine *machine = &now.plc;
    memset(&machine->m[FBSI_M_EMERGENCY_STOP], 0, FBSI_M_REARM_EDGES - FBSI_M_EMERGENCY_STOP);
    if (fbs_run_status(machine) != FBS_OK) {
        fbs_start(machine);
    }
    clock_ms += random_below(8) == 0 ? random_below(5000) : random_below(20);
    (void)fbs_begin_scan(machine, clock_ms);
    machine->m[FBSI_M_ILLEGAL_WRITE] = false;
}

/* Numbers at which some area, or some part of one, begins or ends. */
static int32_t random_border(void)
{
    static const int32_t borders[] = {0,    200,  256,  1000, 1912, 2002, 3072, 3840, 3904,
                                      3968, 4000, 4068, 4096, 4136, 4168, 5000, 8072, 8192};
    if (random_below(8) == 0) {
        return random_value();
    }
    return borders[random_below(COUNT_OF(borders))] + 2 -
           (int32_t)random_below(random_below(2) == 0 ? 5 : 40);
}

/* Makes one thing about an instruction anything at all. */
static void spoil(fbs_instruction *instruction, const fbsi_row *row)
{
    fbs_operand *operand = &instruction->operands[random_below(row->operand_count)];
    switch (random_below(8)) {
    case 0:
        instruction->dword = !instruction->dword;
        break;
    case 1:
        instruction->pulse = !instruction->pulse;
        memset(instruction->text, random_below(2) == 0 ? 0 : 'A', sizeof instruction->text);
        break;
    case 2:
        operand->index[random_below(2)] = (uint8_t)random_below(FBS_P9 + 3);
        break;
    case 3:
    case 4:
        operand->area = (uint8_t)random_below(FBS_AREA_TR + 3);
        break;
    default:
        operand->number = random_border();
        break;
    }
}

/* Gives the index registers, and most of the lengths and pointers, values that get somewhere. */
static void seed_registers(const fbs_instruction *instruction, const fbsi_row *row)
{
    bool wild = random_below(4) == 0;
    for (int i = 0; i < 12; i++) {
        int16_t *index = i < 2 ? &now.plc.r[FBSI_R_V + i] : &now.plc.d[FBSI_D_P0 + i - 2];
        *index = fbsi_word(wild ? (uint32_t)random_border() : random_below(32));
    }
    for (unsigned i = 0; i < row->operand_count; i++) {
        fbs_operand_info info;
        (void)fbs_describe_operand(row->code, instruction->dword, i, &info);
        int32_t value = random_in_range(&info);
        if (info.type == FBS_TYPE_FLOAT) {
            value = fbs_kf((float)value / 8).number;
        } else if (strcmp(info.name, "Pr") == 0) {
            value = (int32_t)random_below(6);
        }
        if (random_below(6) != 0) {
            (void)fbs_set(&now.plc, instruction->operands[i],
                          operand_is_wide(instruction, i) ? FBS_DWORD : FBS_WORD, value);
        }
    }
}

/* Some instructions work only on data that chance hardly ever gives. */
static void seed_well_formed_data(const fbs_instruction *instruction)
{
    static const struct {
        uint16_t code;
        uint8_t operand;
        uint8_t count;
        int16_t words[19];
    } samples[] = {
        {30, 1, 8, {0, 500, 900, 100, 1000, 0, 2000, 0}},
        {30, 3, 7, {100, 50, 10, 0, 16383, 0, 0}},
        {63, 0, 8, {'0', '9', 'A', 'F', '1', '2', '3', '4'}},
        {141, 1, 19, {1, 2000, 2000, 0, 2, 30000, 0, 141, 0, 1000, 0, 5000}},
    };
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        fbs_location at;
        if (samples[i].code == instruction->code &&
            fbs_resolve(&now.plc, instruction->operands[samples[i].operand], FBS_WORD,
                        FBS_ACCESS_HOST, samples[i].count, &at) == FBS_OK) {
            for (size_t n = 0; n < samples[i].count; n++) {
                (void)fbs_write(&now.plc, at, n, samples[i].words[n]);
            }
        }
    }
}

/* Lets bytes differ from what they were. */
static void allow(size_t offset, size_t size)
{
    memcpy(BYTES(&expected) + offset, BYTES(&now) + offset, size);
}

/* The same for `count` elements from `number`, as far as they lie in an array of `length`. */
static void allow_in(size_t array, size_t length, size_t size, int32_t number, size_t count)
{
    if (number >= 0 && (size_t)number < length) {
        size_t room = length - (size_t)number;
        allow(array + (size_t)number * size, (count < room ? count : room) * size);
    }
}

#define ALLOW_IN(field, number, count)                                                             \
    allow_in(offsetof(snapshot, field), COUNT_OF(now.field), sizeof now.field[0], number, count)

static void allow_elements(fbs_location at, size_t count, bool wide)
{
    size_t words = count * (wide ? 2 : 1);
    size_t relays = fbsi_is_bit(at.area) ? count : 16 * words;
    if (at.area == FBS_AREA_Y || at.area == FBS_AREA_WY) {
        ALLOW_IN(plc.y, at.number, relays);
    } else if (at.area == FBS_AREA_M || at.area == FBS_AREA_WM) {
        ALLOW_IN(plc.m, at.number, relays);
    } else if (at.area == FBS_AREA_S || at.area == FBS_AREA_WS) {
        ALLOW_IN(plc.s, at.number, relays);
    } else if (at.area == FBS_AREA_RT) {
        ALLOW_IN(plc.t_value, at.number, words);
    } else if (fbsi_is_wide_counter(at.area, at.number)) {
        ALLOW_IN(plc.c32_value, at.number - FBS_C16_COUNT, count);
    } else if (at.area == FBS_AREA_RC) {
        ALLOW_IN(plc.c_value, at.number, words);
    } else if (at.area == FBS_AREA_R) {
        ALLOW_IN(plc.r, at.number, words);
    } else if (at.area == FBS_AREA_D) {
        ALLOW_IN(plc.d, at.number, words);
    } else if (at.area == FBS_AREA_F) {
        ALLOW_IN(f, at.number, words);
    }
}

/* T, C and RST act on the contact of the timer or counter too. */
static void allow_contacts(const fbs_instruction *instruction)
{
    fbs_operand operand = instruction->operands[0];
    if (instruction->code >= FBS_CODE_TIMER && operand.area == FBS_AREA_RT) {
        ALLOW_IN(plc.t, operand.number, instruction->dword ? 2 : 1);
    } else if (instruction->code >= FBS_CODE_TIMER && operand.area == FBS_AREA_RC) {
        ALLOW_IN(plc.c, operand.number, instruction->dword ? 2 : 1);
    }
}

static void allow_destinations(const fbs_instruction *instruction, const fbsi_row *row)
{
    /* With the lengths as constants, an extent is exact. */
    fbs_instruction known = *instruction;
    for (unsigned i = 0; i < row->operand_count; i++) {
        int32_t value;
        if (fbs_get(&before.plc, instruction->operands[i], FBS_WORD, &value) == FBS_OK) {
            known.operands[i] = fbs_k(value);
        }
    }
    for (unsigned i = 0; i < row->operand_count; i++) {
        if ((row->operands[i].traits & FBSI_WRITTEN) != 0 &&
            fbsi_check_index(&before.plc.config, instruction->operands[i]) == FBS_OK) {
            allow_elements(fbsi_locate(&before.plc, instruction->operands[i], 0),
                           fbs_operand_extent(&known, i), operand_is_wide(instruction, i));
        }
    }
    allow_contacts(instruction);
}

static void forbid_r(size_t first, size_t end)
{
    memcpy(&expected.plc.r[first], &before.plc.r[first], (end - first) * sizeof(int16_t));
}

/* No extent excuses a change of these. */
static void forbid_protected_memory(void)
{
    forbid_r(FBSI_R_INPUTS, FBSI_R_OUTPUTS);
    forbid_r(FBSI_R_SCAN_TIME, FBSI_R_CPU_STATUS);
    forbid_r(FBSI_R_SPECIAL_END, FBSI_R_ROR + fbsi_config_count(before.plc.config.read_only_r));
    memcpy(&expected.plc.m[1920], &before.plc.m[1920], 16);
    memcpy(&expected.plc.m[1954], &before.plc.m[1954], 2);
}

static void allow_system_memory(void)
{
    ALLOW_IN(plc.x, 0, FBS_X_COUNT);
    ALLOW_IN(plc.y, 0, FBS_Y_COUNT);
    ALLOW_IN(plc.m, FBSI_M_SPECIAL, FBS_M_COUNT);
    ALLOW_IN(plc.r, FBSI_R_INPUTS, FBSI_R_SPECIAL_END - FBSI_R_INPUTS);
    ALLOW_IN(plc.d, FBSI_D_SPECIAL, FBS_D_COUNT);
    allow(OFFSET(fault), sizeof now.plc.fault);
    allow(OFFSET(opaque), sizeof now.plc.opaque);
}

/* CLR acts before all else, and even if the instruction is then refused. */
static void follow_clear(const fbs_instruction *instruction, const fbsi_row *row, unsigned inputs)
{
    for (unsigned i = 0; i < row->operand_count; i++) {
        int32_t value = 0;
        fbs_operand pointer = instruction->operands[i];
        if ((row->operands[i].traits & FBSI_CLEARED) != 0 &&
            (inputs >> (row->input_count - 1U) & 1U) != 0 &&
            fbs_get(&now.plc, pointer, FBS_WORD, &value) == FBS_OK && value == 0) {
            (void)fbs_set(&expected.plc, pointer, FBS_WORD, 0);
        }
    }
}

static void fail_at_first_difference(const fbs_instruction *instruction, const fbsi_row *row,
                                     fbs_status status)
{
    static const struct {
        const char *name;
        size_t offset;
        size_t size;
    } parts[] = {
        {"X", OFFSET(x), 1},
        {"Y", OFFSET(y), 1},
        {"M", OFFSET(m), 1},
        {"S", OFFSET(s), 1},
        {"T", OFFSET(t), 1},
        {"C", OFFSET(c), 1},
        {"R", OFFSET(r), 2},
        {"D", OFFSET(d), 2},
        {"RT", OFFSET(t_value), 2},
        {"RC", OFFSET(c_value), 2},
        {"RC200+", OFFSET(c32_value), 4},
        {"private byte ", OFFSET(f), 1},
        {"F", offsetof(snapshot, f), 2},
    };
    size_t offset = 0;
    while (BYTES(&now)[offset] == BYTES(&expected)[offset]) {
        offset++;
    }
    size_t part = COUNT_OF(parts) - 1;
    while (parts[part].offset > offset) {
        part--;
    }
    char operands[FBS_MAX_OPERANDS * (FBS_NAME_SIZE + 1) + 1] = "";
    for (size_t i = 0, length = 0; i < row->operand_count; i++) {
        char name[FBS_NAME_SIZE];
        (void)fbs_format_operand(instruction->operands[i], FBS_WORD, name, sizeof name);
        length += (size_t)snprintf(operands + length, sizeof operands - length, " %s", name);
    }
    ck_abort_msg("%u%s %s%s (%s) changed %s%zu", row->code, instruction->dword ? "D" : "",
                 row->names, operands, fbs_strerror(status), parts[part].name,
                 (offset - parts[part].offset) / parts[part].size);
}

static void check_changes(const fbs_instruction *instruction, const fbsi_row *row, unsigned inputs,
                          fbs_status status)
{
    bool halted = fbs_run_status(&now.plc) != fbs_run_status(&before.plc) && status != FBS_OK;
    memcpy(&expected, &before, sizeof expected);
    if (status == FBS_OK) {
        /* An index or length that is also the pointer is read after CLR. */
        for (unsigned i = 0; i < row->operand_count; i++) {
            if ((row->operands[i].traits & FBSI_CLEARED) != 0 &&
                inputs >> (row->input_count - 1U) == 1) {
                (void)fbs_set(&before.plc, instruction->operands[i], FBS_WORD, 0);
            }
        }
        allow_destinations(instruction, row);
        forbid_protected_memory();
    } else {
        follow_clear(instruction, row, inputs);
        ALLOW_IN(plc.m, FBSI_M_ILLEGAL_WRITE, 1);
    }
    if (halted || (status == FBS_OK && (row->traits & FBSI_SYSTEM) != 0)) {
        allow_system_memory();
    }
    if (memcmp(BYTES(&now), BYTES(&expected), sizeof now) != 0) {
        fail_at_first_difference(instruction, row, status);
    }
}

typedef struct tally {
    unsigned executed; /* with EN on, and neither a status nor ERR */
    unsigned refused;
} tally;

static void call_in_several_scans(const fbs_instruction *instruction, const fbsi_row *row,
                                  tally *counts)
{
    size_t state_size = fbsi_state_size(row);
    void *state = calloc(1, state_size); /* no more than it asks for, so that an overrun shows */
    for (unsigned scan = 0; scan < SCANS; scan++) {
        unsigned inputs = (random_bits() | (scan == 0)) & ((1U << row->input_count) - 1);
        if (scan != 0 && random_below(16) == 0) {
            inputs |= random_below(2) == 0 ? FBS_ZONE_OFF : FBS_STEP_OFF;
        }
        advance_time();
        if (scan == 0 || random_below(2) == 0) {
            seed_registers(instruction, row);
        }
        if (random_below(2) == 0) {
            seed_well_formed_data(instruction);
        }
        memcpy(&before, &now, sizeof before);
        fbs_result result = fbs_call(&now.plc, instruction, inputs, state, state_size, NULL);
        check_changes(instruction, row, inputs, result.status);
        counts->executed += scan == 0 && result.status == FBS_OK && !result.error;
        counts->refused += scan == 0 && result.status != FBS_OK;
    }
    free(state);
}

START_TEST(only_destinations_change)
{
    const fbsi_row *row = fbsi_rows[_i];
    tally counts = {0};
    for (unsigned round = 0; round < ROUNDS; round++) {
        if (round % ROUNDS_PER_MACHINE == 0) {
            new_machine(round / ROUNDS_PER_MACHINE);
        }
        fbs_instruction instruction = random_instruction(row->code);
        if (round % 3 == 2) {
            spoil(&instruction, row);
        }
        call_in_several_scans(&instruction, row, &counts);
    }
    ck_assert_msg(counts.executed >= ROUNDS / 25 && counts.refused >= ROUNDS / 50,
                  "%u %s ran %u times and was refused %u times", row->code, row->names,
                  counts.executed, counts.refused);
}
END_TEST

START_TEST(random_instructions_are_valid)
{
    for (unsigned code = 0; code <= FBS_CODE_RST; code++) {
        const fbsi_row *row = fbsi_find_row(code);
        for (unsigned round = 0; row != NULL && round < 200; round++) {
            fbs_instruction instruction = random_instruction(code);
            bool dword = fbsi_runs_as_dword(row, instruction.dword, instruction.operands);
            bool valid = fbsi_has_form(row, &instruction);
            for (unsigned i = 0; i < row->operand_count; i++) {
                valid = valid && fbsi_vet(&plc.config, &row->operands[i], instruction.operands[i],
                                          dword) == FBS_OK;
            }
            if (!valid) {
                ck_abort_msg("instruction %u, round %u", code, round);
            }
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, random_instructions_are_valid);
    for (unsigned code = 0; code <= FBS_CODE_RST; code++) {
        fbs_info info;
        if (fbs_describe(code, &info) == FBS_OK && !info.is_flow) {
            int number = fbsi_row_number(code);
            tcase_add_loop_test(tests, only_destinations_change, number, number + 1);
        }
    }
}
