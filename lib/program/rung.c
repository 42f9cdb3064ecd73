#include "program/rung.h"

#include "fun/row.h"

static void push(fbsi_rung *rung)
{
    rung->unfed = rung->unfed << 1 | 1U;
    if (rung->depth < UINT16_MAX) {
        rung->depth++;
    }
}

/* A program that pops too much is refused; the depth stays 1 so that one fault makes no more. */
static void pop(fbsi_rung *rung, unsigned count)
{
    rung->unfed >>= count;
    rung->depth = (uint16_t)(rung->depth > count ? rung->depth - count : 1);
}

static void start_network(fbsi_rung *rung, fbs_item *item, uint16_t depth)
{
    item->starts_network = true;
    rung->depth = depth;
    rung->unfed = depth;
    rung->takes_sources = item->instruction.code == FBS_CODE_FROM;
}

static void follow_function(fbsi_rung *rung, fbs_item *item)
{
    const fbsi_row *row = fbsi_find_row(item->instruction.code);
    if (row == NULL) {
        return;
    }
    item->input_count = row->input_count;
    if (row->input_count == 0) {
        start_network(rung, item, 0);
    } else if ((row->traits & FBSI_CONTACT) != 0) {
        rung->unfed |= 1U;
    } else {
        bool driven_twice = rung->depth >= 2 && (rung->unfed & 2U) != 0;
        if ((row->traits & FBSI_UNSIGNED_INPUT) != 0 && !driven_twice) {
            item->input_count = 1;
        }
        pop(rung, item->input_count - 1U);
        rung->unfed &= ~1U;
    }
}

void fbsi_follow_rung(fbsi_rung *rung, fbs_item *item)
{
    const fbs_instruction *instruction = &item->instruction;
    switch (instruction->code) {
    case FBS_CODE_ORG:
    case FBS_CODE_STP:
        start_network(rung, item, 1);
        break;
    case FBS_CODE_STPEND:
    case FBS_CODE_MAIN_END:
        start_network(rung, item, 0);
        break;
    case FBS_CODE_FROM:
        if (!rung->takes_sources) {
            start_network(rung, item, 1);
        } else if (rung->previous_code != FBS_CODE_FROM) {
            push(rung);
        }
        break;
    case FBS_CODE_LD:
    case FBS_CODE_FO:
        push(rung);
        break;
    case FBS_CODE_ANDLD:
    case FBS_CODE_ORLD:
        pop(rung, 1);
        rung->unfed |= 1U;
        break;
    case FBS_CODE_AND:
    case FBS_CODE_OR:
    case FBS_CODE_NOT:
    case FBS_CODE_TU:
    case FBS_CODE_TD:
        rung->unfed |= 1U;
        break;
    case FBS_CODE_TO:
        rung->takes_sources = false;
        rung->unfed &= ~1U;
        break;
    case FBS_CODE_OUT:
    case FBS_CODE_OUT_NOT:
    case FBS_CODE_OUT_L:
        if (instruction->operands[0].area != FBS_AREA_TR) {
            rung->unfed &= ~1U;
        }
        break;
    default:
        follow_function(rung, item);
    }
    rung->previous_code = instruction->code;
}
