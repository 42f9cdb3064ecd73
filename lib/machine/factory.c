/* A PLC as it leaves the factory. */
#include <string.h>

#include "machine/system.h"

void fbsi_show_running(fbs_machine *plc)
{
    /* RUN, and the "ready" relays of the ports and the axes. */
    static const uint16_t on[] = {FBSI_M_RUNNING, 1936, 1938, 1960, 1962, 1992, 1993, 1994, 1995};
    enum {
        MC_MODEL = 0x100
    };
    for (size_t i = 0; i < FBSI_COUNT_OF(on); i++) {
        plc->m[on[i]] = true;
    }
    plc->r[FBSI_R_CPU_STATUS] = FBSI_CPU_RUNNING;
    plc->r[FBSI_R_STOP_REASON] = 0;
    plc->r[FBSI_R_MAIN_UNIT] =
        (int16_t)(MC_MODEL + fbsi_main_unit_code(plc->config.main_unit_points));
}

void fbsi_set_factory_registers(fbs_machine *plc)
{
    static const uint16_t values[][2] = {
        /* Temperature control */
        {4005, 0x0102},
        {4006, 90},
        {4007, 600},
        {4008, 3500},
        {4012, 0xFFFF},
        {4013, 0xFFFF},
        /* Line settings of ports 0~4, and of the high-speed link */
        {4050, 0x5621},
        {4146, 0x5621},
        {4158, 0x5621},
        {4043, 0x5621},
        {4044, 0x5621},
        {4161, 0x5665},
        /* Reply time-outs, the gap that ends a message, the station */
        {4147, 50},
        {4159, 50},
        {4045, 50},
        {4048, 50},
        {4148, 0x0C00},
        {FBSI_R_STATION, 1},
        /* I/O delay after power-up */
        {4150, 100},
    };
    for (size_t i = 0; i < FBSI_COUNT_OF(values); i++) {
        plc->r[values[i][0]] = fbsi_word(values[i][1]);
    }
    plc->d[4005] = 1000; /* FUN 30's gain constant */
}

fbs_status fbs_init(fbs_machine *plc, const fbs_config *config)
{
    fbs_config completed = {0};
    if (config != NULL) {
        memcpy(&completed, config, sizeof completed);
    }
    if (!fbsi_complete_config(&completed)) {
        return FBS_ERR_RANGE;
    }
    memset(plc, 0, sizeof *plc);
    memcpy(&plc->config, &completed, sizeof completed);
    memcpy(&fbsi_system_of(plc)->host_config, &completed, sizeof completed);
    fbsi_system_of(plc)->watchdog_ms = FBSI_DEFAULT_WATCHDOG_MS;
    fbsi_set_factory_registers(plc);
    fbsi_show_running(plc); /* the rest of a start would find nothing to clear */
    return FBS_OK;
}
