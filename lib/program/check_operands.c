/* The checker: operands, and saying what is wrong with one in a PLC programmer's words. */
#include "fun/counter.h"
#include "program/check.h"

/* An operand under examination. */
typedef struct suspect {
    fbsi_checker *checker;
    const fbs_instruction *instruction;
    const fbsi_spec *spec;
    fbs_operand operand;
    fbs_position position;
    bool dword;
    uint32_t count;
} suspect;

static void list_accepted(fbsi_text *text, uint32_t accepts)
{
    /* In the order of fbs_accepts; a special area is named with its ordinary one. */
    static const char *const names[] = {
        "X",           "Y",           "M", NULL, "S",        "WX",          "WY",
        "WM",          "WS",          "T", "C",  "R0~R3839", "R3840~R3903", "R3904~R3967",
        "R3968~R4167", "R5000~R8071", "D", NULL, "F",        "a constant",
    };
    for (unsigned n = 0; n < FBSI_COUNT_OF(names); n++) {
        if ((accepts >> n & 1U) != 0 && names[n] != NULL) {
            fbsi_append(text, text->length > 0 ? ", " : "");
            fbsi_append(text, names[n]);
            bool special = (accepts >> (n + 1) & 1U) != 0;
            fbsi_append(text, 1U << n == FBS_ACCEPTS_M && !special ? "0~M1911" : "");
            fbsi_append(text, 1U << n == FBS_ACCEPTS_DR && !special ? "0~D3999" : "");
        }
    }
}

static void explain_kind(const suspect *s)
{
    fbsi_faults *faults = s->checker->faults;
    uint32_t inputs = FBS_ACCEPTS_X | FBS_ACCEPTS_WX | FBS_ACCEPTS_IR;
    char accepted[FBSI_MESSAGE_SIZE / 2];
    fbsi_text text = fbsi_text_in(accepted, sizeof accepted);
    list_accepted(&text, s->spec->accepts);
    if (s->operand.area == FBS_AREA_NONE) {
        fbsi_error(faults, s->position, "%s of %i cannot be left blank", s->spec->name,
                   s->instruction);
    } else if ((s->spec->traits & FBSI_WRITTEN) != 0 && (fbsi_class_of(s->operand) & inputs) != 0) {
        fbsi_error(faults, s->position, "%o: a program cannot write an input", s->operand);
    } else if (s->operand.area == FBS_AREA_FLOAT && (s->spec->accepts & FBS_ACCEPTS_K) != 0) {
        fbsi_error(faults, s->position, "%o: %s of %i is a whole number", s->operand, s->spec->name,
                   s->instruction);
    } else {
        fbsi_error(faults, s->position, "%o: %s%s%i takes only %s", s->operand, s->spec->name,
                   s->spec->name[0] != '\0' ? " of " : "", s->instruction, accepted);
    }
}

static const char *index_rule(const suspect *s)
{
    if ((s->spec->accepts & FBS_ACCEPTS_INDEX) == 0) {
        return "this operand takes no index";
    }
    if (s->operand.index[0] >= FBS_P0 && s->checker->survey->config.model == FBS_MODEL_FB) {
        return "the FB series has no P registers";
    }
    return "an index is written R100V, R100Z, RP0, RP0P1, DP0 or DP0P1";
}

static void explain_address(const suspect *s)
{
    fbsi_faults *faults = s->checker->faults;
    fbs_operand first = fbs_element((fbs_area)s->operand.area, 0);
    fbs_operand last = first;
    last.number =
        fbsi_area_end(&s->checker->survey->config, (fbs_location){0, 0, first.area, 0}) - 1;
    if (first.area == FBS_AREA_R) {
        fbsi_error(faults, s->position, "%o: the R registers are R0~R4167 and R5000~R8071",
                   s->operand);
    } else if (first.area == FBS_AREA_RC && s->operand.number < FBS_C_COUNT) {
        fbsi_error(faults, s->position, "%o: C200~C255 are 32-bit, and this operand is 16-bit",
                   s->operand);
    } else {
        last.number = first.area == FBS_AREA_RC ? FBS_C_COUNT - 1 : last.number;
        last.number -= first.area >= FBS_AREA_WX && first.area <= FBS_AREA_WC ? 15 : 0;
        fbsi_error(faults, s->position, "%o does not exist: the range is %o~%o", s->operand, first,
                   last);
    }
}

static void explain_overrun(const suspect *s)
{
    fbsi_faults *faults = s->checker->faults;
    bool wide = (fbsi_spec_use(s->spec, s->operand.area, s->dword) & FBSI_AS_DWORD) != 0;
    const char *unit = wide ? "double word" : "word";
    int32_t count = (int32_t)s->count;
    if (count == 1) {
        fbsi_error(faults, s->position, "%o: a %s here runs past the end of its area", s->operand,
                   unit);
    } else {
        fbsi_error(faults, s->position, "%o: %d %ss from here run past the end of the area",
                   s->operand, count, fbsi_is_bit(s->operand.area) ? "bit" : unit);
    }
}

static void explain_range(const suspect *s)
{
    fbs_operand least = s->operand;
    fbs_operand most = s->operand;
    fbsi_spec_range(s->spec, s->dword, &least.number, &most.number);
    fbsi_error(s->checker->faults, s->position, "%o is out of range: %s of %i is %o~%o", s->operand,
               s->spec->name, s->instruction, least, most);
}

static void explain(const suspect *s, fbs_status status)
{
    fbsi_faults *faults = s->checker->faults;
    bool read_only = s->operand.area == FBS_AREA_R && s->operand.number >= FBSI_R_ROR;
    switch (status) {
    case FBS_ERR_OPERAND:
        explain_kind(s);
        break;
    case FBS_ERR_INDEX:
        fbsi_error(faults, s->position, "%o: %s", s->operand, index_rule(s));
        break;
    case FBS_ERR_ADDRESS:
        explain_address(s);
        break;
    case FBS_ERR_OVERRUN:
        explain_overrun(s);
        break;
    case FBS_ERR_RANGE:
        explain_range(s);
        break;
    case FBS_ERR_PROTECTED:
        fbsi_error(faults, s->position, "%o: the destination is %s", s->operand,
                   read_only ? "configured read-only" : "write-prohibited");
        break;
    default:
        fbsi_error(faults, s->position, "%o: %s", s->operand, fbs_strerror(status));
    }
}

static suspect examine(fbsi_checker *checker, const fbs_item *item, const fbsi_spec *spec,
                       unsigned operand)
{
    const fbs_instruction *instruction = &item->instruction;
    fbs_position position = item->operand_positions[operand];
    return (suspect){
        .checker = checker,
        .instruction = instruction,
        .spec = spec,
        .operand = instruction->operands[operand],
        .position = position.line != 0 ? position : item->position,
        .dword = instruction->dword,
        .count = fbsi_vetted_count(spec, instruction->operands[operand]),
    };
}

static bool acquit(const suspect *s, fbs_status status)
{
    if (status != FBS_OK) {
        explain(s, status);
    }
    return status == FBS_OK;
}

bool fbsi_check_bit(fbsi_checker *checker, const fbs_item *item, uint32_t accepts, bool written)
{
    const fbsi_spec spec = {.accepts = accepts, .traits = written ? FBSI_WRITTEN : 0};
    suspect s = examine(checker, item, &spec, 0);
    fbs_operand bit = s.operand;
    fbs_location at = {bit.number, 0, bit.area, written ? FBSI_AS_WRITTEN : 0};
    uint32_t class =
        bit.area == FBS_AREA_T || bit.area == FBS_AREA_C ? FBS_ACCEPTS_TMR : fbsi_class_of(bit);
    if (!fbsi_is_bit(bit.area) || (class & accepts) == 0) {
        return acquit(&s, FBS_ERR_OPERAND);
    }
    return acquit(&s, fbsi_is_indexed(bit) ? FBS_ERR_INDEX
                                           : fbsi_check_run(&checker->survey->config, at, 0, 1));
}

static bool check_form(fbsi_checker *checker, const fbs_item *item, const fbsi_row *row)
{
    if (fbsi_has_form(row, &item->instruction)) {
        return true;
    }
    const fbs_instruction plain = {.code = row->code};
    bool bad_pulse = item->instruction.pulse && (row->traits & FBSI_P) == 0;
    fbsi_error(checker->faults, item->position, "%i has no %s form%s", &plain,
               bad_pulse ? "P" : "D",
               !bad_pulse && (row->traits & FBSI_D) != 0 ? " for a bit" : "");
    return false;
}

/* A block whose address and length are constants must fit. */
static bool check_block(fbsi_checker *checker, const fbs_item *item, const fbsi_row *row,
                        unsigned operand)
{
    const fbsi_spec *spec = &row->operands[operand];
    suspect s = examine(checker, item, spec, operand);
    if (spec->extent == FBSI_EXTENT_FIXED || (spec->traits & (FBSI_LAZY | FBSI_LATE)) != 0 ||
        s.operand.area < FBS_AREA_X || fbsi_is_indexed(s.operand) ||
        item->instruction.operands[spec->count].area >= FBS_AREA_X) {
        return true;
    }
    s.count = (uint32_t)fbs_operand_extent(&item->instruction, operand);
    fbs_location at = {s.operand.number, 0, s.operand.area,
                       (uint8_t)fbsi_spec_use(spec, s.operand.area, s.dword)};
    return acquit(&s, fbsi_check_run(&checker->survey->config, at, 0, s.count));
}

/* The few rules that a row cannot state. Returns the one that is broken, or NULL. */
static const char *broken_rule(const fbsi_checker *checker, const fbs_instruction *instruction)
{
    const fbs_operand *operands = instruction->operands;
    int32_t first = operands[0].number;
    switch (instruction->code) {
    case FBSI_FUN_DSW: {
        fbs_location work = {operands[3].number, 0, operands[3].area,
                             FBSI_AS_WRITTEN | FBSI_AS_ONE_PART};
        bool fits =
            !instruction->dword || fbsi_check_run(&checker->survey->config, work, 0, 3) == FBS_OK;
        return fits ? NULL : "needs three working registers from WR on";
    }
    case FBSI_FUN_PLSO: {
        int blanks = (operands[3].area == FBS_AREA_NONE) + (operands[4].area == FBS_AREA_NONE);
        return blanks > (first == 0) ? "may leave one of UY and DY blank, and only with MD 0"
                                     : NULL;
    }
    case FBSI_FUN_RAMP:
        return fbs_timer_base(&checker->survey->config, (unsigned)first) != 10
                   ? "needs a timer with the 0.01 s time base"
                   : NULL;
    case FBSI_FUN_EN:
    case FBSI_FUN_DIS:
        return fbsi_can_block((unsigned)first)
                   ? NULL
                   : "takes the label of an input, a high-speed counter or a 0.1 ms timer";
    default:
        return NULL;
    }
}

bool fbsi_check_operands(fbsi_checker *checker, const fbs_item *item, const fbsi_row *row)
{
    const fbs_instruction *instruction = &item->instruction;
    if (!check_form(checker, item, row)) {
        return false;
    }
    bool sound = true;
    for (unsigned i = 0; i < row->operand_count; i++) {
        suspect s = examine(checker, item, &row->operands[i], i);
        s.dword = fbsi_runs_as_dword(row, instruction->dword, instruction->operands);
        sound &= acquit(&s, fbsi_vet(&checker->survey->config, s.spec, s.operand, s.dword));
    }
    for (unsigned i = 0; sound && i < row->operand_count; i++) {
        sound = check_block(checker, item, row, i);
    }
    const char *rule = sound ? broken_rule(checker, instruction) : NULL;
    if (rule != NULL) {
        fbsi_error(checker->faults, item->position, "%i %s", instruction, rule);
    }
    return sound && rule == NULL;
}
