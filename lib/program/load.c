/* The passes of a load, and the caller's buffer. */
#include <fbs/cycle.h>
#include <fbs/program.h>

#include "program/lower.h"

enum {
    ALIGNMENT = 8
};

typedef struct loader {
    fbsi_source source;
    fbs_load_options options;
    fbsi_survey survey;
    fbsi_labels labels;
    uint32_t error_count;
    uint32_t warning_count;
    size_t code_size;
    size_t state_size;
} loader;

static size_t aligned(size_t size)
{
    return (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static size_t scratch_size(const loader *load)
{
    return aligned(fbsi_label_capacity(&load->survey) * sizeof(fbsi_label));
}

/* Counts diagnostics, and passes the first of them on. */
static void count_and_report(void *context, const fbs_diagnostic *diagnostic)
{
    loader *load = context;
    const fbs_reporter *reporter = &load->options.reporter;
    uint32_t *count = diagnostic->is_warning ? &load->warning_count : &load->error_count;
    fbs_diagnostic passed = *diagnostic;
    if (*count > FBS_MAX_DIAGNOSTICS) {
        return;
    }
    if (++*count > FBS_MAX_DIAGNOSTICS) {
        passed.message = passed.is_warning ? "too many warnings: no more are reported"
                                           : "too many faults: no more are reported";
    }
    if (reporter->report != NULL) {
        reporter->report(reporter->context, &passed);
    }
}

static uint32_t capabilities_of(const fbs_machine *plc)
{
    uint32_t has = plc->f != NULL ? FBS_NEEDS_FILES : 0;
    const fbs_host *host = plc->host;
    if (host != NULL) {
        has |= host->io != NULL ? FBS_NEEDS_IO : 0U;
        has |= FBSI_CALLBACK(plc, clock, now_ms) != NULL ? FBS_NEEDS_CLOCK : 0U;
        has |= host->serial != NULL ? FBS_NEEDS_SERIAL : 0U;
        has |= host->counters != NULL ? FBS_NEEDS_COUNTERS : 0U;
        has |= host->pulses != NULL ? FBS_NEEDS_PULSES : 0U;
        has |= host->axes != NULL ? FBS_NEEDS_AXES : 0U;
        has |= host->pack != NULL ? FBS_NEEDS_PACK : 0U;
    }
    return has;
}

/*
 * Reads the program and lowers it into `code`, or only measures it if that is NULL. With a
 * checker, lowering ends at the first fault. With a machine, the program's data is written to it.
 */
static void translate(loader *load, fbsi_checker *checker, uint8_t *code, fbs_machine *plc)
{
    fbsi_lowerer lowerer = {
        .survey = &load->survey,
        .labels = &load->labels,
        .optimizes = !load->options.unoptimized && !load->options.monitored,
        .monitors = load->options.monitored,
    };
    fbs_reader reader;
    fbs_item items[2];
    fbs_item *item = &items[0];
    fbs_item *previous = NULL; /* lowering looks one instruction ahead */
    lowerer.out.code = code;
    fbsi_begin_lowering(&lowerer);
    fbs_reader_open(&reader, load->source.bytes, load->source.size, load->source.config,
                    checker != NULL ? &checker->faults->reporter : NULL);
    while (load->error_count <= FBS_MAX_DIAGNOSTICS && fbs_reader_next(&reader, item)) {
        if (checker != NULL && item->kind == FBS_ITEM_INSTRUCTION) {
            fbsi_check_instruction(checker, item);
        }
        if (load->error_count == 0 && item->kind == FBS_ITEM_INSTRUCTION) {
            if (previous != NULL) {
                fbsi_lower_instruction(&lowerer, previous, item);
            }
            previous = item;
            item = &items[item == &items[0]];
        } else if (load->error_count == 0 && item->kind == FBS_ITEM_DATA) {
            fbsi_lower_data(&lowerer, item);
            if (plc != NULL) {
                (void)fbs_set(plc, item->element, FBS_WORD, item->value);
            }
        }
    }
    if (load->error_count == 0 && previous != NULL) {
        fbsi_lower_instruction(&lowerer, previous, NULL);
    }
    fbsi_end_lowering(&lowerer);
    load->code_size = aligned(lowerer.out.code_size);
    load->state_size = aligned(lowerer.out.state_size);
}

static void check_and_measure(loader *load, uint32_t capabilities)
{
    fbsi_faults faults = {.reporter = {count_and_report, load}};
    fbsi_checker checker = {
        .faults = &faults,
        .survey = &load->survey,
        .labels = &load->labels,
        .knows_labels = load->labels.capacity == fbsi_label_capacity(&load->survey),
        .capabilities = capabilities,
    };
    if (load->labels.capacity > 0) {
        fbsi_collect_labels(&load->labels, &load->source);
    }
    translate(load, &checker, NULL, NULL);
    fbsi_check_area_end(&checker);
}

static void begin(loader *load, const fbs_machine *plc, const void *source, size_t size,
                  const fbs_load_options *options)
{
    memset(load, 0, sizeof *load);
    load->source = (fbsi_source){source, size, &fbsi_const_system_of(plc)->host_config};
    if (options != NULL) {
        load->options = *options;
    }
    fbsi_survey_source(&load->survey, &load->source);
}

size_t fbs_load_size(const fbs_machine *plc, const void *source, size_t source_size,
                     const fbs_load_options *options)
{
    loader load;
    begin(&load, plc, source, source_size, options);
    load.options.reporter.report = NULL;
    check_and_measure(&load, UINT32_MAX);
    return ALIGNMENT - 1 + load.code_size + load.state_size + scratch_size(&load);
}

/* Whether `size` bytes at `memory` hold any of a loaded program. */
static bool is_in_use(fbs_program *program, const uint8_t *memory, size_t size)
{
    uintptr_t begin = (uintptr_t)fbsi_program_of(program)->code;
    uintptr_t end = begin + program->code_size + program->state_size;
    return (uintptr_t)memory < end && begin < (uintptr_t)memory + size;
}

static void install(loader *load, fbs_machine *plc, fbs_program *program, uint8_t *memory)
{
    fbsi_system *system = fbsi_system_of(plc);
    plc->config = load->survey.config;
    memcpy(system->latched_y, load->survey.latched_y, sizeof system->latched_y);
    system->watchdog_ms = FBSI_DEFAULT_WATCHDOG_MS;
    fbs_start(plc);
    translate(load, NULL, memory, plc);
    *program = (fbs_program){
        .instruction_count = load->survey.instruction_count,
        .code_size = load->code_size,
        .state_size = load->state_size,
        .needs = load->survey.needs,
        .ports = load->survey.ports,
    };
    fbsi_program_of(program)->code = (const fbsi_code *)(void *)memory;
    fbsi_program_of(program)->state = memory + load->code_size;
    fbsi_reset_program(plc, program);
    fbsi_run_state_of(plc)->now_ms = fbs_now(plc); /* loading is no part of the first scan */
}

fbs_status fbs_load(fbs_machine *plc, fbs_program *program, const void *source, size_t source_size,
                    void *buffer, size_t buffer_size, const fbs_load_options *options)
{
    size_t skipped = (ALIGNMENT - (uintptr_t)buffer % ALIGNMENT) % ALIGNMENT;
    bool has_room = buffer != NULL && buffer_size >= skipped;
    uint8_t *memory = has_room ? (uint8_t *)buffer + skipped : NULL;
    size_t room = has_room ? (buffer_size - skipped) / ALIGNMENT * ALIGNMENT : 0;

    loader load;
    begin(&load, plc, source, source_size, options);
    /* The labels go at the far end, clear of a program that is still running in the buffer. */
    size_t scratch = scratch_size(&load);
    bool has_scratch = has_room && scratch <= room &&
                       (scratch == 0 || !is_in_use(program, memory + room - scratch, scratch));
    if (has_scratch) {
        room -= scratch;
        load.labels =
            (fbsi_labels){(fbsi_label *)(void *)(memory + room), fbsi_label_capacity(&load.survey)};
    }
    check_and_measure(&load, capabilities_of(plc));
    if (load.error_count > 0) {
        return FBS_ERR_PROGRAM;
    }
    if (!has_scratch || load.code_size + load.state_size > room) {
        return FBS_ERR_NO_SPACE;
    }
    install(&load, plc, program, memory);
    return FBS_OK;
}
