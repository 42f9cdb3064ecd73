#include <fbs/config.h>

#include "machine/system.h"

int fbsi_main_unit_code(unsigned points)
{
    static const uint8_t sizes[] = {10, 14, 20, 24, 32, 40, 60};
    for (int code = 0; code < (int)sizeof sizes; code++) {
        if (sizes[code] == points) {
            return code;
        }
    }
    return -1;
}

#define COUNT(field, factory, most)                                                                \
    {                                                                                              \
        offsetof(fbs_config, field), factory, most                                                 \
    }

static const struct {
    uint16_t offset;
    uint16_t factory;
    uint16_t most;
} counts[] = {
    COUNT(timers_10ms, 50, FBS_T_COUNT),           COUNT(timers_100ms, 150, FBS_T_COUNT),
    COUNT(retentive_m, 600, FBSI_M_RETENTIVE_END), COUNT(retentive_s, 500, FBS_S_COUNT - 20),
    COUNT(retentive_c16, 140, FBS_C16_COUNT),      COUNT(retentive_c32, 40, FBS_C32_COUNT),
    COUNT(retentive_r, 3000, FBSI_R_INPUTS),       COUNT(read_only_r, 0, FBS_R_COUNT - FBSI_R_ROR),
};

bool fbsi_complete_config(fbs_config *config)
{
    bool slow_timers_given = config->timers_100ms != 0;
    for (size_t i = 0; i < FBSI_COUNT_OF(counts); i++) {
        uint16_t *count = (uint16_t *)(void *)((uint8_t *)config + counts[i].offset);
        *count = *count != 0 ? *count : counts[i].factory;
        if (fbsi_config_count(*count) > counts[i].most) {
            return false;
        }
    }
    unsigned timers_left = FBS_T_COUNT - fbsi_config_count(config->timers_10ms);
    if (fbsi_config_count(config->timers_100ms) > timers_left) {
        if (slow_timers_given) {
            return false;
        }
        config->timers_100ms = (uint16_t)timers_left;
    }
    if (config->main_unit_points == 0) {
        config->main_unit_points = 60;
    }
    if (config->instruction_limit == 0) {
        config->instruction_limit = 2000000;
    }
    const uint8_t *inputs = config->counter_inputs;
    return (inputs[0] | inputs[1] | inputs[2] | inputs[3] | config->counter_timers) <= 0xF &&
           config->model <= FBS_MODEL_FB && fbsi_main_unit_code(config->main_unit_points) >= 0 &&
           (config->temperatures == 0 || fbsi_names_temperatures(config->temperatures));
}

fbs_status fbs_config_complete(fbs_config *config)
{
    fbs_config completed = *config;
    if (!fbsi_complete_config(&completed)) {
        return FBS_ERR_RANGE;
    }
    *config = completed;
    return FBS_OK;
}

unsigned fbs_timer_base(const fbs_config *config, unsigned timer)
{
    unsigned fast = fbsi_config_count(config->timers_10ms);
    if (timer < fast) {
        return 10;
    }
    return timer - fast < fbsi_config_count(config->timers_100ms) ? 100 : 1000;
}
