#include "fun/run.h"

#include <string.h>

int32_t fbsi_get(const fbsi_run *run, unsigned operand, uint32_t element)
{
    return fbsi_load(run->plc, run->at[operand], element);
}

void fbsi_put(fbsi_run *run, unsigned operand, uint32_t element, uint32_t bits)
{
    fbsi_store(run->plc, run->at[operand], element, bits);
}

int16_t *fbsi_words(fbsi_run *run, unsigned operand)
{
    return fbsi_words_at(run->plc, run->at[operand]);
}

uint32_t fbsi_room(const fbsi_run *run, unsigned operand)
{
    return fbsi_elements_left(&run->plc->config, run->at[operand]);
}

bool fbsi_claim(fbsi_run *run, unsigned operand, uint32_t first, uint32_t count)
{
    fbs_status status = fbsi_claim_run(run->plc, run->at[operand], first, count);
    if (status != FBS_OK) {
        run->status = status;
    }
    return status == FBS_OK;
}

void fbsi_move(fbsi_run *run, unsigned to, uint32_t to_first, unsigned from, uint32_t from_first,
               uint32_t count)
{
    fbs_location target = run->at[to];
    fbs_location source = run->at[from];
    int16_t *target_words = fbsi_words(run, to);
    const int16_t *source_words = fbsi_words(run, from);
    size_t words = (target.opaque & FBSI_AS_DWORD) != 0 ? 2 : 1;
    if (target_words != NULL && source_words != NULL) {
        memmove(target_words + to_first * words, source_words + from_first * words,
                count * words * sizeof(int16_t));
        return;
    }
    /* Only W registers and 32-bit counters can overlap here, and their numbers say how. */
    uint32_t stride = target.area == FBS_AREA_RC ? 1 : 16 * (uint32_t)words;
    bool downwards =
        (uint32_t)target.number + to_first * stride > (uint32_t)source.number + from_first * stride;
    for (uint32_t done = 0; done < count; done++) {
        uint32_t i = downwards ? count - 1 - done : done;
        fbsi_put(run, to, to_first + i, (uint32_t)fbsi_get(run, from, from_first + i));
    }
}

bool fbsi_has_output(const fbsi_row *row, fbs_flag flag)
{
    for (unsigned n = 0; n < FBS_MAX_OUTPUTS; n++) {
        if (row->outputs[n] == flag) {
            return true;
        }
    }
    return false;
}

fbsi_flags fbsi_reject(fbsi_run *run)
{
    if ((run->row->traits & FBSI_QUIET_BOUNDS) == 0 && fbsi_has_output(run->row, FBS_FLAG_ERROR)) {
        return FBSI_ERROR;
    }
    run->status = FBS_ERR_RANGE;
    return 0;
}

static fbs_status vet_call(const fbsi_run *run)
{
    const fbsi_row *row = run->row;
    const fbs_config *config = &run->plc->config;
    if ((row->state_size != 0 || (row->traits & FBSI_PULSED) != 0) && run->state == NULL) {
        return FBS_ERR_ARGUMENT;
    }
    if ((row->traits & FBSI_NOT_ON_FB) != 0 && config->model == FBS_MODEL_FB) {
        return FBS_ERR_UNSUPPORTED;
    }
    fbs_status status = FBS_OK;
    for (unsigned i = 0; status == FBS_OK && i < row->operand_count; i++) {
        status = fbsi_vet(config, &row->operands[i], run->operands[i], run->dword);
    }
    return status;
}

/* Works out the form, and vets what the loader has not. */
static bool prepare(fbsi_run *run)
{
    run->dword = fbsi_runs_as_dword(run->row, (run->control & FBSI_FORM_DWORD) != 0, run->operands);
    run->status = (run->control & FBSI_VETTED) != 0 ? FBS_OK : vet_call(run);
    return run->status == FBS_OK;
}

static void follow_edge(fbsi_run *run)
{
    fbsi_memory *memory = run->state;
    bool input = fbsi_input(run, 0);
    bool previous = input;
    if (memory != NULL) {
        previous = memory->previous;
        memory->previous = input;
    }
    run->rose = input > previous;
    run->fell = input < previous;
}

static bool last_input(const fbsi_run *run)
{
    return run->row->input_count > 1 && fbsi_input(run, run->row->input_count - 1U);
}

static void clear_pointer(fbsi_run *run)
{
    for (unsigned i = 0; last_input(run) && i < run->row->operand_count; i++) {
        if ((run->row->operands[i].traits & FBSI_CLEARED) != 0) {
            fbsi_store(run->plc, fbsi_locate(run->plc, run->operands[i], 0), 0, 0);
        }
    }
}

/* Locates, claims and reads one operand. Returns false if it is a register out of its bounds. */
static bool bind(fbsi_run *run, unsigned i)
{
    const fbsi_spec *spec = &run->row->operands[i];
    fbs_operand operand = run->operands[i];
    int32_t value = 0;
    run->at[i] = fbsi_locate(run->plc, operand, fbsi_spec_use(spec, operand.area, run->dword));
    if (spec->type == FBS_TYPE_TEXT) {
        value = fbsi_text_length(run->text);
    } else if (operand.area < FBS_AREA_X) {
        value = spec->range == FBSI_RANGE_SECONDS ? operand.number : fbsi_get(run, i, 0);
    } else if ((spec->traits & FBSI_LAZY) == 0 &&
               (fbsi_vetting_suffices(spec, operand) ||
                fbsi_claim(run, i, 0, fbsi_spec_extent(spec, run->value)))) {
        value = fbsi_get(run, i, 0);
    }
    run->value[i] = value;
    return (spec->traits & FBSI_BOUNDED) == 0 || fbsi_in_range(spec, value, run->dword);
}

/* Adds the ERR that some instructions give with a refusal. */
static fbsi_flags with_error(const fbsi_run *run, fbsi_flags flags)
{
    unsigned traits =
        FBSI_REFUSAL_IS_ERROR | (run->status == FBS_ERR_OVERRUN ? FBSI_OVERRUN_IS_ERROR : 0U);
    bool errs = run->status != FBS_OK && (run->row->traits & traits) != 0 &&
                fbsi_has_output(run->row, FBS_FLAG_ERROR);
    return flags | fbsi_when(errs, FBSI_ERROR);
}

fbsi_flags fbsi_run_kernel(fbsi_run *run)
{
    return with_error(run, run->row->kernel(run));
}

static fbsi_flags bind_and_run(fbsi_run *run)
{
    /* Blocks come second, since their lengths are other operands. */
    for (int blocks = 0; blocks < 2; blocks++) {
        bool within_bounds = true;
        for (unsigned i = 0; i < run->row->operand_count; i++) {
            if ((run->row->operands[i].extent != FBSI_EXTENT_FIXED) == blocks) {
                within_bounds &= bind(run, i);
            }
        }
        if (run->status != FBS_OK) {
            return with_error(run, 0);
        }
        if (!within_bounds) {
            return fbsi_reject(run);
        }
    }
    return fbsi_run_kernel(run);
}

fbsi_flags fbsi_execute(fbsi_run *run)
{
    follow_edge(run);
    if (!prepare(run)) {
        return 0;
    }
    clear_pointer(run);
    return bind_and_run(run);
}

uint8_t fbsi_outputs_of(const fbsi_row *row, fbsi_flags flags)
{
    unsigned outputs = 0;
    for (unsigned n = 0; flags != 0 && n < FBS_MAX_OUTPUTS; n++) {
        outputs |= (flags >> row->outputs[n] & 1U) << n; /* no kernel sets FBS_NO_FLAG */
    }
    return (uint8_t)outputs;
}

static bool is_execution(const fbsi_run *run)
{
    if ((run->row->traits & FBSI_EVERY_SCAN) != 0 ||
        ((run->row->traits & FBSI_LAST_INPUT_RUNS) != 0 && last_input(run))) {
        return true;
    }
    return fbsi_is_triggered(run->control, fbsi_input(run, 0), !run->rose);
}

fbsi_flags fbsi_reach(fbsi_run *run)
{
    const fbsi_row *row = run->row;
    fbsi_memory *memory = run->state;
    bool pulsed = (run->control & FBSI_FORM_PULSE) != 0 || (row->traits & FBSI_PULSED) != 0;
    if ((run->control & (FBS_ZONE_OFF | FBS_STEP_OFF)) != 0) {
        run->control &= ~(unsigned)FBSI_INPUT_MASK;
    }
    /* In a zone that is off, only a timer runs: with no input, which clears it. */
    if ((run->control & FBS_ZONE_OFF) != 0 && row->code != FBS_CODE_TIMER) {
        memory->previous = memory->previous && !(pulsed && run->plc->m[FBSI_M_REARM_EDGES]);
        run->status = FBS_OK;
        return 0;
    }
    follow_edge(run);
    if (pulsed && (run->control & FBS_STEP_OFF) != 0 && !run->plc->m[FBSI_M_REARM_EDGES]) {
        memory->previous = run->fell; /* as it was */
    }
    if (!prepare(run)) {
        memory->outputs = 0;
        return 0;
    }
    clear_pointer(run);
    if (!is_execution(run)) {
        fbsi_rest(run->plc, row, memory);
        return 0;
    }
    fbsi_flags flags = bind_and_run(run);
    memory->outputs = fbsi_outputs_of(row, flags);
    return flags;
}

fbs_result fbsi_invoke(fbs_machine *plc, const fbsi_row *row, unsigned control, void *state,
                       const fbs_operand *operands)
{
    fbsi_run run;
    run.plc = plc;
    run.row = row;
    run.operands = operands;
    run.state = state;
    run.text = "";
    unsigned width = control / FBSI_WIDTH_UNIT;
    bool is_unsigned = (width & FBSI_AS_UNSIGNED) != 0 && (row->traits & FBSI_UNSIGNED_INPUT) != 0;
    run.control = control | fbsi_inputs(false, is_unsigned, false, false) |
                  (width & FBSI_AS_DWORD) * FBSI_FORM_DWORD;
    run.status = FBS_ERR_ARGUMENT;
    fbsi_flags flags = width <= FBS_UDWORD ? fbsi_execute(&run) : 0;
    return fbsi_result(run.status, flags);
}
