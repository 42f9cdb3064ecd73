/* FUN 161 and 162: records in the memory pack. */
#include <fbs/fun/pack.h>

#include <string.h>

#include "fun/span.h"

/* The four operands that name a record, counted from Bk. */
enum {
    BK,
    OS,
    PR,
    L
};
enum {
    WRITE_S = 0,
    WRITE_BK = 1,
    READ_D = 4
};
enum {
    INC = 1
};

#define BLOCK .name = "Bk", .accepts = FBSI_K, FBSI_BETWEEN(0, 1)
#define OFFSET .name = "Os", .accepts = FBSI_DATA | FBSI_K, FBSI_BETWEEN(0, FBS_PACK_WORDS - 1)
#define POINTER .name = "Pr", .accepts = FBSI_DATA, .traits = FBSI_WRITTEN
#define LENGTH .name = "L", .accepts = FBSI_DATA | FBSI_K, FBSI_BETWEEN(1, FBS_PACK_MAX_RECORD)

typedef struct writer {
    fbsi_memory memory;
    bool increments;
    fbsi_flags outcome;
    uint32_t ticket;
} writer;

_Static_assert(sizeof(writer) <= sizeof(fbs_pack_state), "room for FUN 161");

/* The record's first word in its block, or -1 if there is no such record or no pack. */
static int32_t find_record(const fbs_host *host, const int32_t *record)
{
    uint32_t length = (uint16_t)record[L];
    uint32_t first = (uint16_t)record[OS] + (uint16_t)record[PR] * length;
    if (length - 1 >= FBS_PACK_MAX_RECORD || first + length > FBS_PACK_WORDS ||
        (host->pack->is_fitted != NULL && !host->pack->is_fitted(host->context))) {
        return -1;
    }
    return (int32_t)first;
}

static fbsi_flags host_failed(fbsi_run *run)
{
    run->status = FBS_ERR_HOST;
    return FBSI_ERROR;
}

static fbsi_flags begin_write(fbsi_run *run, writer *state)
{
    const fbs_host *host = run->plc->host;
    const int32_t *record = &run->value[WRITE_BK];
    int32_t first = FBSI_CALLBACK(run->plc, pack, write) != NULL ? find_record(host, record) : -1;
    if (first < 0 || !fbsi_claim(run, WRITE_S, 0, (uint32_t)record[L])) {
        return FBSI_ERROR;
    }
    state->increments = fbsi_input(run, INC);
    state->ticket = 0;
    if (host->pack->write(host->context, (unsigned)record[BK], (unsigned)first, (unsigned)record[L],
                          fbsi_words(run, WRITE_S), &state->ticket) != FBS_OK) {
        return host_failed(run);
    }
    return FBSI_ACTIVE;
}

static fbsi_flags follow_write(fbsi_run *run, const writer *state)
{
    const fbs_host *host = run->plc->host;
    bool busy = false;
    if (FBSI_CALLBACK(run->plc, pack, poll) != NULL &&
        host->pack->poll(host->context, state->ticket, &busy) != FBS_OK) {
        return host_failed(run);
    }
    if (busy) {
        return FBSI_ACTIVE;
    }
    fbsi_put(run, WRITE_BK + PR, 0, (uint32_t)run->value[WRITE_BK + PR] + state->increments);
    return FBSI_DONE;
}

static fbsi_flags write_record(fbsi_run *run)
{
    writer *state = run->state;
    if (state->outcome == FBSI_ACTIVE) {
        state->outcome = follow_write(run, state);
    } else if (run->rose) {
        state->outcome = begin_write(run, state);
    }
    return state->outcome;
}

/* L is not FBSI_BOUNDED, since it counts only in the scan in which a write begins. */
static const fbsi_spec write_operands[] = {
    {FBSI_BLOCK("S", FBSI_INDEXED_DATA, N, WRITE_BK + L), .traits = FBSI_LAZY},
    {BLOCK},
    {OFFSET},
    {POINTER},
    {LENGTH},
    {.name = "WR", .accepts = FBSI_DATA, .traits = FBSI_WRITTEN, .count = 2},
};

const fbsi_row fbsi_row_161 = {
    .code = 161,
    FBSI_NAMES("WR-MP", "EN INC", "ACT ERR DN"),
    FBSI_OPERANDS(write_operands),
    .input_count = 2,
    .outputs = {FBS_FLAG_ACTIVE, FBS_FLAG_ERROR, FBS_FLAG_DONE},
    .traits = FBSI_P | FBSI_EVERY_SCAN | FBSI_PULSED,
    .state_size = sizeof(writer),
    .needs = FBS_NEEDS_PACK,
    .kernel = write_record,
};

fbs_result fbs_fun161_wr_mp(fbs_machine *plc, fbs_pack_state *state, bool en, bool inc,
                            fbs_operand s, fbs_operand bk, fbs_operand os, fbs_operand pr,
                            fbs_operand l, fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_161, fbsi_inputs(en, inc, false, false), state,
                       FBSI_LIST(s, bk, os, pr, l, wr));
}

static fbsi_flags read_record(fbsi_run *run)
{
    const fbs_host *host = run->plc->host;
    unsigned block = (unsigned)run->value[BK];
    unsigned length = (unsigned)run->value[L];
    int32_t first =
        FBSI_CALLBACK(run->plc, pack, read) != NULL ? find_record(host, run->value) : -1;
    if (first < 0 ||
        (host->pack->is_written != NULL && !host->pack->is_written(host->context, block))) {
        return FBSI_ERROR;
    }
    /* Not straight into D: a read that fails half way must leave it alone. */
    int16_t words[FBS_PACK_MAX_RECORD];
    if (host->pack->read(host->context, block, (unsigned)first, length, words) != FBS_OK) {
        return host_failed(run);
    }
    memcpy(fbsi_words(run, READ_D), words, length * sizeof *words);
    if (fbsi_input(run, INC)) {
        fbsi_put(run, PR, 0, (uint32_t)fbsi_get(run, PR, 0) + 1);
    }
    return 0;
}

static const fbsi_spec read_operands[] = {
    {BLOCK},
    {OFFSET},
    {POINTER},
    {LENGTH, .traits = FBSI_BOUNDED},
    {FBSI_BLOCK("D", FBSI_DATA_TO_3999, N, L), .traits = FBSI_WRITTEN | FBSI_LATE},
};

const fbsi_row fbsi_row_162 = {
    .code = 162,
    FBSI_NAMES("RD-MP", "EN INC", "ERR"),
    FBSI_OPERANDS(read_operands),
    .input_count = 2,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_P | FBSI_REFUSAL_IS_ERROR,
    .needs = FBS_NEEDS_PACK,
    .kernel = read_record,
};

fbs_result fbs_fun162_rd_mp(fbs_machine *plc, bool inc, fbs_operand bk, fbs_operand os,
                            fbs_operand pr, fbs_operand l, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_162, fbsi_inputs(true, inc, false, false), NULL,
                       FBSI_LIST(bk, os, pr, l, d));
}
