#include <fbs/fun/motion.h>

void fbs_axes_begin_scan(fbs_machine *plc)
{
    (void)plc;
}

void fbs_axes_end_scan(fbs_machine *plc)
{
    (void)plc;
}
