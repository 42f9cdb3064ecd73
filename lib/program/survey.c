#include "program/survey.h"

#include <string.h>

#include "fun/row.h"

_Static_assert(FBSI_BIT_COUNT < 8 * FBSI_BITMAP_SIZE && FBSI_BITMAP_SIZE % 8 == 0, "whole runs");

bool fbsi_is_dead_edge(const fbsi_survey *survey, fbs_operand bit)
{
    fbs_location at = {bit.number, 0, bit.area, FBSI_AS_WRITTEN};
    return bit.area == FBS_AREA_M && fbsi_check_run(&survey->config, at, 0, 1) != FBS_OK;
}

/* Marks element `operand` in a bitmap of `size` bytes, if it is of `area` and fits. */
static void mark(uint8_t *bitmap, size_t size, fbs_operand operand, fbs_area area)
{
    if (operand.area == area && (uint32_t)operand.number < 8 * size) {
        fbsi_mark_bit(bitmap, (unsigned)operand.number, true);
    }
}

static void note_edge_contact(fbsi_survey *survey, fbs_operand bit)
{
    fbs_location at = {bit.number, 0, bit.area, 0};
    if (fbsi_is_bit(bit.area) && fbsi_area_end(&survey->config, at) != 0 &&
        !fbsi_is_dead_edge(survey, bit)) {
        fbsi_mark_bit(survey->watched, fbsi_address_of(bit.area, bit.number), true);
    }
}

static void note_label(fbsi_survey *survey, const char *label)
{
    fbs_interrupt source;
    survey->label_count++;
    if (fbs_parse_interrupt(label, &source) == FBS_OK) {
        survey->has_routines = true;
        survey->needs |= fbsi_is_time_base(source) ? FBS_NEEDS_CLOCK : 0U;
        survey->uses_counters |= !fbsi_is_time_base(source);
    }
}

static void note_instruction(fbsi_survey *survey, const fbs_instruction *instruction,
                             bool in_subroutines)
{
    fbs_operand first = instruction->operands[0];
    const fbsi_row *row = fbsi_find_row(instruction->code);
    survey->needs |= row != NULL ? row->needs : 0U;
    if (instruction->contact == FBS_CONTACT_TU || instruction->contact == FBS_CONTACT_TD) {
        note_edge_contact(survey, first);
    }
    switch (instruction->code) {
    case FBS_CODE_OUT_L:
        mark(survey->latched_y, sizeof survey->latched_y, first, FBS_AREA_Y);
        break;
    case FBS_CODE_STP:
        mark(survey->steps, sizeof survey->steps, first, FBS_AREA_S);
        break;
    case FBSI_FUN_MCE:
        mark(survey->zone_ends[0][in_subroutines], FBSI_ZONE_COUNT / 8, first, FBS_AREA_K);
        break;
    case FBSI_FUN_SKPE:
        mark(survey->zone_ends[1][in_subroutines], FBSI_ZONE_COUNT / 8, first, FBS_AREA_K);
        survey->label_count++;
        break;
    case FBSI_FUN_LBL:
        note_label(survey, instruction->text);
        break;
    case FBSI_FUN_CALL:
        survey->has_calls = true;
        break;
    case FBSI_FUN_EN:
    case FBSI_FUN_DIS:
        survey->uses_counters = true;
        break;
    case FBSI_FUN_ASCWR:
        survey->ports |= 1U << 1;
        break;
    case FBSI_FUN_MBUS:
    case FBSI_FUN_CLINK:
        survey->ports |= 1U << (uint32_t)first.number % 8;
        break;
    default:
        break;
    }
}

static unsigned ones_between(const uint8_t *bitmap, unsigned first_byte, unsigned end_byte)
{
    unsigned count = 0;
    for (unsigned i = first_byte; i < end_byte; i++) {
        count += fbsi_count_ones(bitmap[i]);
    }
    return count;
}

unsigned fbsi_watches_before(const fbsi_survey *survey, unsigned address)
{
    return survey->watches_before[address / 64] +
           ones_between(survey->watched, address / 64 * 8, address / 8) +
           fbsi_count_ones(survey->watched[address / 8] & ((1U << address % 8) - 1));
}

void fbsi_survey_source(fbsi_survey *survey, const fbsi_source *source)
{
    fbs_reader reader;
    fbs_item item;
    bool in_subroutines = false;
    memset(survey, 0, sizeof *survey);
    fbs_reader_open(&reader, source->bytes, source->size, source->config, NULL);
    while (fbs_reader_next(&reader, &item)) {
        if (item.kind == FBS_ITEM_DATA) {
            survey->rom_count +=
                item.element.area == FBS_AREA_R && item.element.number >= FBSI_R_ROR;
        } else if (item.kind == FBS_ITEM_INSTRUCTION) {
            survey->instruction_count++;
            in_subroutines |= item.instruction.code == FBS_CODE_MAIN_END;
            note_instruction(survey, &item.instruction, in_subroutines);
        }
    }
    survey->config = *fbs_reader_config(&reader);
    survey->uses_counters |= (survey->needs & FBS_NEEDS_COUNTERS) != 0;
    for (unsigned run = 0; run < FBSI_BITMAP_SIZE / 8; run++) {
        survey->watches_before[run + 1] =
            (uint16_t)(survey->watches_before[run] +
                       ones_between(survey->watched, 8 * run, 8 * run + 8));
    }
}
