/* The checker: zones, labels, routines and loops. */
#include "program/check.h"

static bool in_subroutines(const fbsi_checker *checker)
{
    return checker->lone_ends > 0;
}

static void check_zone(fbsi_checker *checker, const fbs_item *item)
{
    unsigned kind = item->instruction.code / 2U;
    bool ends = item->instruction.code % 2 != 0;
    const char *name = kind == 0 ? "MC" : "SKP";
    int32_t number = item->instruction.operands[0].number;
    unsigned n = (unsigned)number;
    uint8_t *seen = ends ? checker->zones_ended[kind] : checker->zones_begun[kind];
    if (fbsi_test_bit(seen, n)) {
        fbsi_error(checker->faults, item->position, "%s%s %d is used twice", name, ends ? "E" : "",
                   number);
    } else if (ends && !fbsi_test_bit(checker->zones_begun[kind], n)) {
        fbsi_error(checker->faults, item->position, "%sE %d has no %s %d before it", name, number,
                   name, number);
    } else if (!ends &&
               !fbsi_test_bit(checker->survey->zone_ends[kind][in_subroutines(checker)], n)) {
        fbsi_error(checker->faults, item->position, "%s %d has no %sE %d after it in the %s area",
                   name, number, name, number, in_subroutines(checker) ? "subroutine" : "main");
    }
    fbsi_mark_bit(seen, n, true);
}

static void check_definition(fbsi_checker *checker, const fbs_item *item)
{
    const char *name = item->instruction.text;
    const fbsi_label *first = fbsi_find_label(checker->labels, &item->instruction);
    fbs_interrupt source;
    if (first != NULL && first->instruction != checker->instruction) {
        fbsi_error(checker->faults, item->operand_positions[0],
                   "label %s is already defined (line %d)", name, (int32_t)first->line);
    } else if (!in_subroutines(checker) && fbs_parse_interrupt(name, &source) == FBS_OK) {
        fbsi_error(checker->faults, item->operand_positions[0],
                   "%s is an interrupt label: its routine belongs after the END of the main area",
                   name);
    }
}

/* What is wrong with the label that a JMP or CALL names, or NULL. */
static const char *label_fault(const fbsi_checker *checker, const fbs_instruction *instruction)
{
    const fbsi_label *label = fbsi_find_label(checker->labels, instruction);
    fbs_interrupt source;
    if (fbs_parse_interrupt(instruction->text, &source) == FBS_OK) {
        return "is reserved for an interrupt, and only that can run it";
    }
    if (label == NULL) {
        return checker->knows_labels ? "is not defined" : NULL;
    }
    if (instruction->code == FBSI_FUN_CALL) {
        return label->in_subroutines ? NULL
                                     : "is in the main area: a subroutine belongs after its END";
    }
    return label->in_subroutines == in_subroutines(checker)
               ? NULL
               : "is in the other program area, which a jump cannot enter";
}

static void check_reference(fbsi_checker *checker, const fbs_item *item)
{
    const char *fault = label_fault(checker, &item->instruction);
    if (fault != NULL) {
        fbsi_error(checker->faults, item->operand_positions[0], "label %s %s",
                   item->instruction.text, fault);
    }
}

static void check_loop(fbsi_checker *checker, const fbs_item *item)
{
    unsigned code = item->instruction.code;
    if (code == FBSI_FUN_FOR) {
        if (checker->loop_depth < FBSI_MAX_LOOPS) {
            checker->loops[checker->loop_depth] = item->position;
        } else if (checker->loop_depth == FBSI_MAX_LOOPS) {
            fbsi_error(checker->faults, item->position, "loops nest more than 5 deep");
        }
        checker->loop_depth++;
    } else if (checker->loop_depth == 0) {
        fbsi_error(checker->faults, item->position, "%s has no FOR before it",
                   code == FBSI_FUN_NEXT ? "NEXT" : "BREAK");
    } else if (code == FBSI_FUN_NEXT) {
        checker->loop_depth--;
    }
}

void fbsi_check_loops_closed(fbsi_checker *checker)
{
    for (unsigned i = 0; i < checker->loop_depth && i < FBSI_MAX_LOOPS; i++) {
        fbsi_error(checker->faults, checker->loops[i], "FOR has no NEXT in its program area");
    }
    checker->loop_depth = 0;
}

void fbsi_check_flow(fbsi_checker *checker, const fbs_item *item, bool operands_are_sound)
{
    unsigned code = item->instruction.code;
    if (code == FBSI_FUN_FOR || code == FBSI_FUN_NEXT || code == FBSI_FUN_BREAK) {
        check_loop(checker, item);
    } else if ((code == FBSI_FUN_RTS || code == FBSI_FUN_RTI) && !in_subroutines(checker)) {
        fbsi_error(checker->faults, item->position,
                   "%s is in the main area: a routine belongs after an END that stands alone",
                   fbsi_keyword(code));
    } else if (!operands_are_sound) {
        return;
    } else if (code <= FBSI_FUN_SKPE) {
        if (checker->process.line != 0) {
            fbsi_error(checker->faults, item->position, "%s cannot stand in a step process (E91)",
                       fbsi_keyword(code));
        }
        check_zone(checker, item);
    } else if (code == FBSI_FUN_LBL) {
        check_definition(checker, item);
    } else if (code == FBSI_FUN_JMP || code == FBSI_FUN_CALL) {
        check_reference(checker, item);
    }
}
