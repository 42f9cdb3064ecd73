/* One scan, from the inputs to the outputs. */
#include <fbs/cycle.h>
#include <fbs/fun/counter.h>
#include <fbs/fun/motion.h>
#include <fbs/scan.h>

#include <string.h>

#include "engine/edges.h"
#include "engine/engine.h"
#include "program/survey.h"

static bool is_running(const fbsi_engine *engine)
{
    return fbs_run_status(engine->plc) == FBS_OK;
}

static void prepare(fbsi_engine *engine, fbs_machine *plc, fbs_program *program)
{
    const fbsi_program *loaded = fbsi_program_of(program);
    if (loaded->start_count != fbsi_system_of(plc)->start_count) {
        fbsi_reset_program(plc, program);
    }
    *engine = (fbsi_engine){
        .plc = plc,
        .code = loaded->code,
        .state = loaded->state,
        .priorities = {FBSI_NO_PRIORITY},
    };
}

static void run_from(fbsi_engine *engine, const void *op)
{
    if (op != NULL) {
        fbsi_run_ops(engine, op);
    }
}

/* Of the time bases that have a routine and are not masked, the shortest; or none. */
static unsigned time_base_in_force(const fbsi_engine *engine)
{
    unsigned masked = (uint16_t)engine->plc->r[FBSI_R_TIME_BASE_MASK];
    for (unsigned source = FBS_INTERRUPT_1MS; source <= FBS_INTERRUPT_100MS;
         source++, masked >>= 1) {
        if ((masked & 1U) == 0 && fbsi_routine_of(engine->code, source) != 0) {
            return source;
        }
    }
    return FBS_INTERRUPT_COUNT;
}

/* A routine may switch its own source off, and the rest of its runs are then lost. */
static bool may_run(const fbsi_engine *engine, unsigned source)
{
    if (fbsi_is_time_base((fbs_interrupt)source)) {
        return source == time_base_in_force(engine);
    }
    return fbsi_routine_of(engine->code, source) != 0 &&
           !fbsi_run_state_of(engine->plc)->blocked[source];
}

static void repeat_routine(fbsi_engine *engine, unsigned source, uint32_t times)
{
    for (; times > 0 && is_running(engine) && may_run(engine, source); times--) {
        run_from(engine, fbsi_enter_routine(engine, source, 0));
    }
}

static void run_time_base(fbsi_engine *engine, fbsi_program *loaded)
{
    enum {
        COMMON_MULTIPLE_MS = 300
    };
    static const uint8_t periods_ms[] = {1, 2, 3, 4, 5, 10, 50, 100};
    uint32_t passed = fbsi_run_state_of(engine->plc)->ticked_ms;
    unsigned phase = loaded->time_base_ms;
    unsigned source = time_base_in_force(engine);
    loaded->time_base_ms = (uint16_t)((phase + passed % COMMON_MULTIPLE_MS) % COMMON_MULTIPLE_MS);
    if (source != FBS_INTERRUPT_COUNT) {
        unsigned period = periods_ms[source - FBS_INTERRUPT_1MS];
        repeat_routine(engine, source,
                       passed / period + (phase % period + passed % period) / period);
    }
}

/* What has come due since the previous scan, in order of priority. */
static void run_due_routines(fbsi_engine *engine, fbsi_program *loaded)
{
    enum {
        HSTA = FBSI_CHIP_COUNT - 1
    };
    uint32_t due[FBSI_CHIP_COUNT] = {0};
    if (engine->code->uses_counters) {
        fbs_counters_begin_scan(engine->plc, due);
    }
    if (engine->code->routines != 0) {
        repeat_routine(engine, FBS_INTERRUPT_HSTA, due[HSTA]);
        run_time_base(engine, loaded);
        for (unsigned n = 0; n < HSTA; n++) {
            repeat_routine(engine, FBS_INTERRUPT_HSC0 + n, due[n]);
        }
    }
}

static void count_active_steps(const fbsi_engine *engine)
{
    enum {
        MOST_ACTIVE = 16
    };
    const uint16_t *steps = fbsi_in_code(engine->code, engine->code->steps);
    unsigned active = 0;
    for (unsigned i = 0; i < engine->code->step_count; i++) {
        active += fbsi_bytes(engine->plc)[steps[i]];
    }
    if (engine->code->step_count > 0) {
        engine->plc->m[FBSI_M_MANY_STEPS] = active > MOST_ACTIVE;
    }
}

static void run_program(fbsi_engine *engine, fbs_program *program)
{
    const fbsi_code *code = engine->code;
    bool moves_axes = (program->needs & FBS_NEEDS_AXES) != 0;
    if (code->probe_count > 0) {
        memset(engine->state + code->probes, 0, code->probe_count);
    }
    fbsi_notice_inputs(engine->plc, fbsi_program_of(program));
    fbsi_notice_host_writes(engine->plc, fbsi_program_of(program));
    if (moves_axes) {
        fbs_axes_begin_scan(engine->plc);
    }
    run_due_routines(engine, fbsi_program_of(program));
    if (is_running(engine)) {
        /* Catching up after a long gap does not count against the main program. */
        engine->spent = engine->landed_at = engine->last_look = 0;
        fbsi_run_ops(engine, fbsi_op_at(engine, code->ops));
    }
    count_active_steps(engine);
    if (is_running(engine) && code->uses_counters) {
        fbs_counters_end_scan(engine->plc);
    }
    if (is_running(engine) && moves_axes) {
        fbs_axes_end_scan(engine->plc);
    }
}

/* So that a machine's bytes do not depend on how its program was lowered. */
static void clear_slots(fbs_machine *plc)
{
    memset(fbsi_system_of(plc)->slots, 0, FBSI_SLOT_COUNT);
}

fbs_status fbs_scan(fbs_machine *plc, fbs_program *program)
{
    fbsi_engine engine;
    bool runs =
        fbs_begin_scan(plc, fbs_now(plc)) == FBS_OK && fbsi_program_of(program)->code != NULL;
    if (runs) {
        prepare(&engine, plc, program);
        run_program(&engine, program);
        clear_slots(plc);
    }
    fbs_status status = fbs_end_scan(plc);
    if (runs) {
        fbsi_remember_bits(plc, fbsi_program_of(program));
        fbsi_lower_host_flags(fbsi_program_of(program));
    }
    if (status != FBS_OK && (program->needs & FBS_NEEDS_AXES) != 0) {
        fbs_axes_end_scan(plc); /* it takes note of where the axes have stopped */
    }
    return status;
}

fbs_status fbs_serve_interrupts(fbs_machine *plc, fbs_program *program)
{
    bool halted = fbs_run_status(plc) != FBS_OK || plc->m[FBSI_M_EMERGENCY_STOP];
    if (!halted && fbsi_program_of(program)->code != NULL && fbsi_run_state_of(plc)->any_pending) {
        fbsi_engine engine;
        prepare(&engine, plc, program);
        fbsi_feed_watchdog(plc, fbs_now(plc));
        fbsi_notice_host_writes(plc, fbsi_program_of(program));
        run_from(&engine, fbsi_serve_pending(&engine, 0));
        fbsi_remember_bits(plc, fbsi_program_of(program));
        clear_slots(plc);
    }
    return fbs_run_status(plc);
}

unsigned fbs_probe(const fbs_program *program, size_t instruction)
{
    const fbsi_program *loaded = (const fbsi_program *)(const void *)program->opaque.bytes;
    if (loaded->code == NULL || instruction >= loaded->code->probe_count) {
        return 0;
    }
    return loaded->state[loaded->code->probes + instruction];
}
