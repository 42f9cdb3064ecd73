#include <fbs/fun/counter.h>

void fbs_counters_begin_scan(fbs_machine *plc, uint32_t due[5])
{
    (void)plc;
    for (unsigned n = 0; n < 5; n++) {
        due[n] = 0;
    }
}

void fbs_counters_end_scan(fbs_machine *plc)
{
    (void)plc;
}
