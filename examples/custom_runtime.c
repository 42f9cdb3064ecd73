/* A runtime of your own, without the loader: a list of rules, each `IF bit DO function OUT bit`. */
#include <fbs/fbs.h>
#include <stdio.h>

typedef struct rule {
    fbs_operand condition;
    fbs_instruction action;
    fbs_operand output; /* takes the function's FO0; may be blank */
    uint64_t state[4];  /* this occurrence's edges and kept outputs; fbs_call() checks the size */
} rule;

static fbs_machine plc;

static fbs_status run_rule(rule *each)
{
    int32_t enabled = 0;
    unsigned outputs = 0;
    fbs_status status = fbs_get(&plc, each->condition, FBS_WORD, &enabled);
    if (status == FBS_OK) {
        fbs_result result = fbs_call(&plc, &each->action, (unsigned)enabled, each->state,
                                     sizeof each->state, &outputs);
        status = result.status;
    }
    if (status == FBS_OK && each->output.area != FBS_AREA_NONE) {
        status = fbs_set(&plc, each->output, FBS_WORD, (outputs & 1U) != 0);
    }
    return status;
}

static fbs_status scan(rule *rules, size_t count, uint32_t now_ms)
{
    fbs_status status = fbs_begin_scan(&plc, now_ms);
    for (size_t i = 0; i < count && status == FBS_OK; i++) {
        status = run_rule(&rules[i]);
    }
    fbs_status at_end = fbs_end_scan(&plc);
    return status != FBS_OK ? status : at_end;
}

int main(void)
{
    rule rules[] = {
        /* FUN 15P: count the parts that pass X0. */
        {.condition = fbs_x(0), .action = {15, .pulse = true, .operands = {fbs_r(0)}}},
        /* FUN 17: M0 is on when there are three. M1926 is always on. */
        {.condition = fbs_m(1926),
         .action = {17, .operands = {fbs_r(0), fbs_k(3)}},
         .output = fbs_m(0)},
        /* T0: half a second later, close the box. */
        {.condition = fbs_m(0),
         .action = {FBS_CODE_TIMER, .operands = {fbs_rt(0), fbs_k(50)}},
         .output = fbs_y(0)},
    };
    fbs_status status = fbs_init(&plc, NULL);
    uint32_t now_ms = 0;
    while (status == FBS_OK && !plc.y[0] && now_ms < 5000) {
        now_ms += 10;
        plc.x[0] = now_ms < 600 && now_ms % 200 >= 100;
        status = scan(rules, sizeof rules / sizeof rules[0], now_ms);
    }
    printf("%s: %d parts, closed at %lu ms\n", fbs_strerror(status), plc.r[0],
           (unsigned long)now_ms);
    return !(status == FBS_OK && plc.r[0] == 3 && now_ms == 1000);
}
