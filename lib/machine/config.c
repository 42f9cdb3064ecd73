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

static bool complete_count(uint16_t *count, uint16_t factory, unsigned most)
{
    if (*count == 0) {
        *count = factory;
    }
    return fbsi_config_count(*count) <= most;
}

static bool names_a_register(unsigned temperatures)
{
    return temperatures - 10000 < FBSI_R_INPUTS || temperatures - 20000 < FBSI_D_SPECIAL;
}

static bool complete(fbs_config *config)
{
    if (config->main_unit_points == 0) {
        config->main_unit_points = 60;
    }
    if (config->instruction_limit == 0) {
        config->instruction_limit = 2000000;
    }
    for (size_t i = 0; i < sizeof config->counter_inputs; i++) {
        if (config->counter_inputs[i] > 15) {
            return false;
        }
    }
    if (!complete_count(&config->timers_10ms, 50, FBS_T_COUNT)) {
        return false;
    }
    unsigned timers_left = FBS_T_COUNT - fbsi_config_count(config->timers_10ms);
    uint16_t factory_100ms = (uint16_t)(timers_left < 150 ? timers_left : 150);
    return complete_count(&config->timers_100ms, factory_100ms, timers_left) &&
           complete_count(&config->retentive_m, 600, FBSI_M_RETENTIVE_END) &&
           complete_count(&config->retentive_s, 500, FBS_S_COUNT - 20) &&
           complete_count(&config->retentive_c16, 140, FBS_C16_COUNT) &&
           complete_count(&config->retentive_c32, 40, FBS_C32_COUNT) &&
           complete_count(&config->retentive_r, 3000, FBSI_R_INPUTS) &&
           complete_count(&config->read_only_r, 0, FBS_R_COUNT - FBSI_R_ROR) &&
           config->model <= FBS_MODEL_FB && fbsi_main_unit_code(config->main_unit_points) >= 0 &&
           config->counter_timers <= 0xF &&
           (config->temperatures == 0 || names_a_register(config->temperatures));
}

fbs_status fbs_config_complete(fbs_config *config)
{
    fbs_config completed = *config;
    if (!complete(&completed)) {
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
