/* FUN 74 and 190: asking the host about its terminals and modules. */
#include <fbs/fun/io.h>

#include <string.h>

#include "fun/io.h"
#include "fun/run.h"

enum {
    MOST_POINTS = 36,
    MOST_MODULES = 32
};

bool fbsi_terminals_are_live(const fbs_machine *plc)
{
    return fbs_run_status(plc) == FBS_OK && !plc->m[FBSI_M_OUTPUTS_OFF] &&
           !plc->m[FBSI_M_EMERGENCY_STOP];
}

static unsigned main_unit_outputs(unsigned points)
{
    /* Two fifths of the points, less any fraction; but the 14- and 24-point units have one more. */
    return points * 2 / 5 + (points % 10 == 4);
}

static bool read_now(fbsi_run *run, unsigned first, unsigned count)
{
    const fbs_machine *plc = run->plc;
    bool points[MOST_POINTS];
    if (FBSI_CALLBACK(plc, io, read_points) == NULL) {
        return true;
    }
    memcpy(points, &plc->x[first], count);
    if (plc->host->io->read_points(plc->host->context, first, count, points) != FBS_OK) {
        return false;
    }
    for (unsigned i = 0; i < count; i++) {
        fbsi_put(run, 0, i, points[i]);
    }
    return true;
}

static bool write_now(const fbs_machine *plc, unsigned first, unsigned count)
{
    const bool off[MOST_POINTS] = {false};
    const bool *points = fbsi_terminals_are_live(plc) ? &plc->y[first] : off;
    return FBSI_CALLBACK(plc, io, write_points) == NULL ||
           plc->host->io->write_points(plc->host->context, first, count, points) == FBS_OK;
}

static fbsi_flags refresh_points(fbsi_run *run)
{
    fbs_machine *plc = run->plc;
    unsigned first = (unsigned)run->at[0].number;
    unsigned count = (unsigned)run->value[1];
    unsigned outputs = main_unit_outputs(plc->config.main_unit_points);
    bool reading = run->at[0].area == FBS_AREA_X;
    if (first + count > (reading ? plc->config.main_unit_points - outputs : outputs)) {
        run->status = fbsi_halt(plc, FBS_ERR_IMMEDIATE_IO);
    } else if (!(reading ? read_now(run, first, count) : write_now(plc, first, count))) {
        run->status = FBS_ERR_HOST;
    }
    return 0;
}

static const fbsi_spec imdio_operands[] = {
    {.name = "D",
     .accepts = FBS_ACCEPTS_X | FBS_ACCEPTS_Y,
     .traits = FBSI_LAZY,
     .extent = FBSI_EXTENT_N,
     .count = 1},
    {.name = "N", .accepts = FBSI_K, FBSI_BETWEEN(1, MOST_POINTS)},
};

const fbsi_row fbsi_row_74 = {
    .code = 74,
    FBSI_NAMES("IMDIO", "EN", ""),
    FBSI_OPERANDS(imdio_operands),
    .input_count = 1,
    .traits = FBSI_P | FBSI_SYSTEM,
    .needs = FBS_NEEDS_IO,
    .kernel = refresh_points,
};

fbs_result fbs_fun74_imdio(fbs_machine *plc, fbs_operand d, fbs_operand n)
{
    return fbsi_invoke(plc, &fbsi_row_74, 0, NULL, FBSI_LIST(d, n));
}

static fbsi_flags list_modules(fbsi_run *run)
{
    enum {
        GP,
        D
    };
    const fbs_machine *plc = run->plc;
    if (run->value[GP] != 0) {
        return 0;
    }
    /* What follows a writable register is writable too, to the end of its area. */
    uint32_t room = fbsi_room(run, D);
    unsigned count = 0;
    while (count < MOST_MODULES && FBSI_CALLBACK(plc, io, module_code) != NULL) {
        unsigned code = plc->host->io->module_code(plc->host->context, count);
        if (code == 0) {
            break;
        }
        if (++count < room) {
            fbsi_put(run, D, count, code);
        }
    }
    fbsi_put(run, D, 0, count);
    return 0;
}

static const fbsi_spec stat_operands[] = {
    {.name = "Gp", .accepts = FBSI_K, FBSI_BETWEEN(0, 3)},
    {.name = "D",
     .accepts = FBSI_DATA_TO_3999,
     .traits = FBSI_WRITTEN | FBSI_LAZY,
     .count = 1 + MOST_MODULES},
};

const fbsi_row fbsi_row_190 = {
    .code = 190,
    FBSI_NAMES("STAT", "EN", ""),
    FBSI_OPERANDS(stat_operands),
    .input_count = 1,
    .needs = FBS_NEEDS_IO,
    .kernel = list_modules,
};

fbs_result fbs_fun190_stat(fbs_machine *plc, fbs_operand gp, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_190, 0, NULL, FBSI_LIST(gp, d));
}
