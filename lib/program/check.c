/* The checker: networks, sequential instructions, and what a program needs of its host. */
#include "program/check.h"

#include <string.h>

enum {
    COIL = FBSI_COIL | FBS_ACCEPTS_SM,
    ANY_BIT = COIL | FBS_ACCEPTS_X | FBS_ACCEPTS_TMR | FBS_ACCEPTS_CTR
};

static bool is_node(const fbs_instruction *instruction)
{
    return instruction->operands[0].area == FBS_AREA_TR;
}

static void check_node(fbsi_checker *checker, const fbs_item *item)
{
    const fbs_instruction *instruction = &item->instruction;
    fbs_operand node = instruction->operands[0];
    fbs_position at = item->operand_positions[0];
    bool fetches = instruction->code == FBS_CODE_LD && instruction->contact == FBS_CONTACT_PLAIN;
    if (!fetches && instruction->code != FBS_CODE_OUT) {
        fbsi_error(checker->faults, at, "%o: only OUT TR and LD TR take a branch node", node);
    } else if ((uint32_t)node.number >= FBSI_TR_COUNT || fbsi_is_indexed(node)) {
        fbsi_error(checker->faults, at, "%o: the branch nodes are TR0~TR39", node);
    } else if (!fetches) {
        fbsi_mark_bit(checker->saved_nodes, (unsigned)node.number, true);
    } else if (!fbsi_test_bit(checker->saved_nodes, (unsigned)node.number)) {
        fbsi_error(checker->faults, at, "LD %o has no OUT %o before it in this network", node,
                   node);
    }
}

static void check_output(fbsi_checker *checker, const fbs_item *item)
{
    const fbsi_row *row = checker->latest_function;
    int32_t output = item->instruction.operands[0].number;
    if (row == NULL) {
        fbsi_error(checker->faults, item->position, "FO has no function before it in this network");
    } else if ((uint32_t)output >= fbsi_output_count(row)) {
        const fbs_instruction function = {.code = row->code};
        fbsi_error(checker->faults, item->operand_positions[0], "%i has no output FO%d", &function,
                   output);
    }
}

static void check_sequential(fbsi_checker *checker, const fbs_item *item, unsigned depth)
{
    const fbs_instruction *instruction = &item->instruction;
    if (is_node(instruction)) {
        check_node(checker, item);
        return;
    }
    switch (instruction->code) {
    case FBS_CODE_ORG:
    case FBS_CODE_LD:
    case FBS_CODE_AND:
    case FBS_CODE_OR:
        if (instruction->contact < FBS_CONTACT_OPEN) {
            (void)fbsi_check_bit(checker, item, ANY_BIT, false);
        }
        break;
    case FBS_CODE_ANDLD:
    case FBS_CODE_ORLD:
        if (depth == 1) {
            fbsi_error(checker->faults, item->position,
                       "%i joins two blocks, but there is only one: start the other with LD",
                       instruction);
        }
        break;
    case FBS_CODE_FO:
        check_output(checker, item);
        break;
    case FBS_CODE_OUT:
    case FBS_CODE_OUT_NOT:
        (void)fbsi_check_bit(checker, item, COIL, true);
        break;
    case FBS_CODE_OUT_L:
        (void)fbsi_check_bit(checker, item, FBS_ACCEPTS_Y, true);
        break;
    default:
        break;
    }
}

/* Each missing capability is reported once, at the first instruction that needs it. */
static void check_needs(fbsi_checker *checker, const fbs_item *item, uint32_t needs)
{
    static const char *const names[] = {
        "I/O terminals (fbs_host.io)",     "a clock (fbs_host.clock)",
        "serial ports (fbs_host.serial)",  "high-speed counters (fbs_host.counters)",
        "pulse outputs (fbs_host.pulses)", "positioning axes (fbs_host.axes)",
        "a memory pack (fbs_host.pack)",   "file registers (fbs_machine.f)",
    };
    for (unsigned n = 0; n < FBSI_COUNT_OF(names); n++) {
        if (((needs & ~checker->capabilities) >> n & 1U) != 0) {
            fbsi_error(checker->faults, item->position, "%i needs %s, which this host lacks",
                       &item->instruction, names[n]);
        }
    }
    checker->capabilities |= needs;
}

static void check_availability(fbsi_checker *checker, const fbs_item *item, const fbsi_row *row)
{
    const fbs_instruction *instruction = &item->instruction;
    fbs_interrupt source;
    if ((row->traits & FBSI_NOT_ON_FB) != 0 && checker->survey->config.model == FBS_MODEL_FB) {
        fbsi_error(checker->faults, item->position, "the FB series has no %i", instruction);
    }
    if ((row->traits & FBSI_ONCE) != 0 && fbsi_test_bit(checker->used, row->code)) {
        fbsi_error(checker->faults, item->position, "a program may have only one %i", instruction);
    }
    fbsi_mark_bit(checker->used, row->code, true);
    bool times = row->code == FBSI_FUN_LBL &&
                 fbs_parse_interrupt(instruction->text, &source) == FBS_OK &&
                 fbsi_is_time_base(source);
    check_needs(checker, item, times ? FBS_NEEDS_CLOCK : row->needs);
}

static void check_function(fbsi_checker *checker, const fbs_item *item, const fbsi_row *row,
                           unsigned depth)
{
    fbs_info info;
    (void)fbs_describe(row->code, &info);
    if (row->input_count == 0 && checker->condition_waits) {
        fbsi_error(checker->faults, item->position,
                   "%i (%s) is a network by itself, and takes no contact before it",
                   &item->instruction, info.name);
    } else if (depth > 0 && item->input_count > depth) {
        fbsi_error(checker->faults, item->position,
                   "%i has %d inputs (%s), but only %d driven: give each further one an LD",
                   &item->instruction, (int32_t)row->input_count, info.input_names, (int32_t)depth);
    }
    if (fbsi_takes_over_outputs(row)) {
        checker->latest_function = row;
    }
    check_availability(checker, item, row);
    bool sound = !item->is_faulty && fbsi_check_operands(checker, item, row);
    if (info.is_flow) {
        fbsi_check_flow(checker, item, sound);
    }
}

/* Moves the rung stack on. Returns its depth before the instruction. */
static unsigned follow(fbsi_checker *checker, fbs_item *item)
{
    unsigned depth = checker->rung.depth;
    fbsi_follow_rung(&checker->rung, item);
    if (item->starts_network || depth == 0) {
        checker->first_code = item->instruction.code;
        checker->too_deep = false;
        checker->latest_function = NULL;
        checker->source_count = 0;
        checker->target_count = 0;
        memset(checker->saved_nodes, 0, sizeof checker->saved_nodes);
    }
    if (!item->starts_network && depth == 0) {
        fbsi_error(checker->faults, item->position,
                   "%i is outside any network: a network starts with ORG", &item->instruction);
        checker->rung.depth = 1; /* as if it had, so that this is said once */
    }
    if (checker->rung.depth > FBSI_MAX_DEPTH && !checker->too_deep) {
        checker->too_deep = true;
        fbsi_error(checker->faults, item->position, "more than 32 blocks are open in this network");
    }
    return depth;
}

static bool leaves_condition(const fbs_instruction *instruction, const fbsi_row *row)
{
    if (row != NULL) {
        return (row->traits & FBSI_CONTACT) != 0;
    }
    /* ORG OPEN is how the editor writes an empty network. */
    bool empty = instruction->code == FBS_CODE_ORG && instruction->contact == FBS_CONTACT_OPEN;
    return instruction->code <= FBS_CODE_FO && !empty;
}

static void check_area(fbsi_checker *checker, const fbs_item *item)
{
    if (checker->lone_ends == 2) {
        checker->lone_ends++;
        fbsi_error(checker->faults, item->position,
                   "nothing may follow the END that closes the subroutine area");
    }
    if (item->instruction.code == FBS_CODE_MAIN_END && checker->lone_ends < 2) {
        fbsi_check_area_end(checker);
        checker->lone_ends++;
    }
}

void fbsi_check_instruction(fbsi_checker *checker, fbs_item *item)
{
    const fbs_instruction *instruction = &item->instruction;
    const fbsi_row *row = fbsi_find_row(instruction->code);
    check_area(checker, item);
    bool after_from = checker->rung.previous_code == FBS_CODE_FROM;
    unsigned depth = follow(checker, item);
    bool is_coil = instruction->code >= FBS_CODE_OUT && instruction->code <= FBS_CODE_OUT_L &&
                   !is_node(instruction);
    if (after_from && (is_coil || (row != NULL && (row->traits & FBSI_CONTACT) == 0))) {
        fbsi_error(checker->faults, item->position,
                   "%i cannot follow FROM: a transition has contacts, then TO (E57)", instruction);
    }
    if (row != NULL) {
        check_function(checker, item, row, depth);
    } else if (instruction->code >= FBS_CODE_STP && instruction->code <= FBS_CODE_STPEND) {
        fbsi_check_step(checker, item);
    } else if (!item->is_faulty) {
        check_sequential(checker, item, depth);
    }
    if (item->is_inferred && !fbsi_test_bit(checker->warned, instruction->code)) {
        fbsi_mark_bit(checker->warned, instruction->code, true);
        fbsi_warning(checker->faults, item->position,
                     "%i was decoded from weaker evidence: compare it with the editor's printout",
                     instruction);
    }
    checker->condition_waits = leaves_condition(instruction, row);
    checker->instruction++;
}

void fbsi_check_area_end(fbsi_checker *checker)
{
    fbsi_check_loops_closed(checker);
    fbsi_check_process_closed(checker);
}
