/* Starting a loaded program afresh. */
#include <string.h>

#include "program/code.h"

void fbsi_reset_program(fbs_machine *plc, fbs_program *program)
{
    fbsi_program *loaded = fbsi_program_of(program);
    const fbsi_code *code = loaded->code;
    loaded->start_count = fbsi_system_of(plc)->start_count;
    loaded->time_base_ms = 0;
    memset(loaded->state, 0, program->state_size);

    /* What the host has written since the start is an edge. */
    const uint16_t *watched = fbsi_in_code(code, code->watched);
    fbsi_watch *watches = (fbsi_watch *)(void *)loaded->state;
    for (unsigned i = 0; i < code->watch_count; i++) {
        watches[i].seen = fbsi_test_bit(fbsi_system_of(plc)->at_start, watched[i]);
    }

    const fbsi_rom_word *rom = fbsi_in_code(code, code->rom);
    for (uint32_t i = 0; i < code->rom_count; i++) {
        if (rom[i].number < FBSI_R_ROR + fbsi_config_count(plc->config.read_only_r)) {
            plc->r[rom[i].number] = rom[i].value;
        }
    }
}
