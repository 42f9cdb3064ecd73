/* The instruction table, and calling an instruction by number. */
#include "fun/run.h"

const fbsi_row *const fbsi_rows[] = {
#define FBSI_ROW(name) &fbsi_row_##name,
#include "fun/rows.def"
#undef FBSI_ROW
};

int fbsi_row_number(unsigned code)
{
    int low = 0;
    int high = (int)FBSI_COUNT_OF(fbsi_rows);
    while (low < high) {
        int middle = (low + high) / 2;
        if (fbsi_rows[middle]->code == code) {
            return middle;
        }
        if (fbsi_rows[middle]->code < code) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return -1;
}

const fbsi_row *fbsi_find_row(unsigned code)
{
    int number = fbsi_row_number(code);
    return number < 0 ? NULL : fbsi_rows[number];
}

unsigned fbsi_output_count(const fbsi_row *row)
{
    unsigned count = 0;
    while (count < FBS_MAX_OUTPUTS && row->outputs[count] != FBS_NO_FLAG) {
        count++;
    }
    return (row->traits & FBSI_CONTACT) != 0 ? 0 : count;
}

size_t fbsi_state_size(const fbsi_row *row)
{
    return row->state_size != 0 ? row->state_size : sizeof(fbsi_memory);
}

static const char *next_name(const char *name)
{
    while (*name++ != '\0') {
    }
    return name;
}

fbs_status fbs_describe(unsigned code, fbs_info *info)
{
    const fbsi_row *row = fbsi_find_row(code);
    if (row == NULL) {
        return FBS_ERR_ARGUMENT;
    }
    *info = (fbs_info){
        .name = row->names,
        .input_names = next_name(row->names),
        .output_names = next_name(next_name(row->names)),
        .code = row->code,
        .state_size = (uint16_t)fbsi_state_size(row),
        .input_count = row->input_count,
        .output_count = (uint8_t)fbsi_output_count(row),
        .operand_count = row->operand_count,
        .outputs = {row->outputs[0], row->outputs[1], row->outputs[2], row->outputs[3]},
        .has_dword = (row->traits & FBSI_D) != 0,
        .has_pulse = (row->traits & FBSI_P) != 0,
        .has_unsigned = (row->traits & FBSI_UNSIGNED_INPUT) != 0,
        .is_contact = (row->traits & FBSI_CONTACT) != 0,
        .is_flow = (row->traits & FBSI_FLOW) != 0,
        .needs = row->needs,
    };
    return FBS_OK;
}

fbs_status fbs_describe_operand(unsigned code, bool dword, unsigned operand, fbs_operand_info *info)
{
    const fbsi_row *row = fbsi_find_row(code);
    if (row == NULL || operand >= row->operand_count) {
        return FBS_ERR_ARGUMENT;
    }
    const fbsi_spec *spec = &row->operands[operand];
    *info = (fbs_operand_info){
        .name = spec->name,
        .accepts = spec->accepts,
        .type = spec->type,
        .written = (spec->traits & FBSI_WRITTEN) != 0,
    };
    fbsi_spec_range(spec, dword, &info->min, &info->max);
    return FBS_OK;
}

size_t fbs_operand_extent(const fbs_instruction *instruction, unsigned operand)
{
    const fbsi_row *row = fbsi_find_row(instruction->code);
    if (row == NULL || operand >= row->operand_count) {
        return 0;
    }
    int32_t values[FBS_MAX_OPERANDS] = {0};
    for (unsigned i = 0; i < row->operand_count; i++) {
        int32_t min;
        fbs_operand given = instruction->operands[i];
        fbsi_spec_range(&row->operands[i], instruction->dword, &min, &values[i]);
        if (row->operands[i].type == FBS_TYPE_TEXT) {
            values[i] = fbsi_text_length(instruction->text);
        } else if (given.area == FBS_AREA_K && given.number >= min && given.number <= values[i]) {
            values[i] = given.number;
        }
    }
    return fbsi_spec_extent(&row->operands[operand], values);
}

fbs_result fbs_call(fbs_machine *plc, const fbs_instruction *instruction, unsigned inputs,
                    void *state, size_t state_size, unsigned *outputs)
{
    const fbsi_row *row = fbsi_find_row(instruction->code);
    if (outputs != NULL) {
        *outputs = 0;
    }
    if (row == NULL || row->kernel == NULL || state == NULL || state_size < fbsi_state_size(row) ||
        !fbsi_has_form(row, instruction)) {
        return fbsi_result(FBS_ERR_ARGUMENT, 0);
    }
    fbsi_run run = {
        .plc = plc,
        .row = row,
        .operands = instruction->operands,
        .state = state,
        .text = instruction->text,
        .control = (inputs & (((1U << row->input_count) - 1) | FBS_ZONE_OFF | FBS_STEP_OFF)) |
                   fbsi_form_of(instruction),
    };
    fbsi_flags flags = fbsi_reach(&run);
    if (outputs != NULL) {
        *outputs = ((const fbsi_memory *)state)->outputs;
    }
    return fbsi_result(run.status, flags);
}
