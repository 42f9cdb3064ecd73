/* The checker: step ladders. The E numbers are the manual's. */
#include "program/check.h"

enum {
    INITIAL_STEPS = 8,
    FIRST_ORDINARY_STEP = 20
};

void fbsi_check_process_closed(fbsi_checker *checker)
{
    if (checker->process.line != 0) {
        fbsi_error(checker->faults, checker->process, "this initial step has no STPEND (E76)");
        checker->process.line = 0;
    }
}

/* Each of these returns what is wrong with its instruction on step `n`, or NULL. */

static const char *check_stp(fbsi_checker *checker, unsigned n, fbs_position position)
{
    bool repeated = fbsi_test_bit(checker->defined, n);
    fbsi_mark_bit(checker->defined, n, true);
    if (n < INITIAL_STEPS) {
        fbsi_check_process_closed(checker);
        checker->process = position;
    } else if (checker->process.line == 0) {
        return "is outside a process, which starts at the STP of one of S0~S7 (E78)";
    }
    if (repeated) {
        return "appears twice (E73)";
    }
    return fbsi_test_bit(checker->entered, n) ? NULL
                                              : "has no TO for it earlier in the program (E79)";
}

static const char *check_from(fbsi_checker *checker, unsigned n)
{
    if (checker->process.line == 0) {
        return "is outside a process (E78)";
    }
    if (checker->source_count == FBSI_MAX_BRANCHES) {
        return "is one too many: a transition has at most 8 FROM (E60)";
    }
    checker->source_count++;
    return fbsi_test_bit(checker->defined, n) ? NULL
                                              : "has no STP for it earlier in the program (E80)";
}

static const char *check_to(fbsi_checker *checker, unsigned n)
{
    fbsi_mark_bit(checker->entered, n, true);
    if (n >= INITIAL_STEPS && checker->first_code == FBS_CODE_ORG) {
        return "is in an ORG network, which can enter only S0~S7 (E52)";
    }
    if (n >= INITIAL_STEPS && checker->process.line == 0) {
        return "is outside a process (E78)";
    }
    if (checker->target_count == FBSI_MAX_BRANCHES) {
        return "is one too many: a transition has at most 8 TO (E59)";
    }
    checker->target_count++;
    return NULL;
}

static const char *check_numbered(fbsi_checker *checker, const fbs_item *item)
{
    unsigned n = (unsigned)item->instruction.operands[0].number;
    if (n >= INITIAL_STEPS && n < FIRST_ORDINARY_STEP) {
        return "names no step: the steps are S0~S7 and S20~S999";
    }
    switch (item->instruction.code) {
    case FBS_CODE_STP:
        return check_stp(checker, n, item->position);
    case FBS_CODE_FROM:
        return check_from(checker, n);
    default:
        return check_to(checker, n);
    }
}

void fbsi_check_step(fbsi_checker *checker, const fbs_item *item)
{
    const fbs_instruction *instruction = &item->instruction;
    if (checker->lone_ends > 0) {
        fbsi_error(checker->faults, item->position, "%i cannot stand in the subroutine area",
                   instruction);
    } else if (instruction->code == FBS_CODE_STPEND) {
        if (checker->process.line == 0) {
            fbsi_error(checker->faults, item->position,
                       "STPEND has no initial step before it (E76)");
        }
        checker->process.line = 0;
    } else if (!item->is_faulty && fbsi_check_bit(checker, item, FBS_ACCEPTS_S, false)) {
        const char *fault = check_numbered(checker, item);
        if (fault != NULL) {
            fbsi_error(checker->faults, item->position, "%i %o %s", instruction,
                       instruction->operands[0], fault);
        }
    }
}
