#include <fbs/fbs.h>

static fbs_machine plc;

int main(void)
{
    fbs_init(&plc, NULL); /* NULL: factory configuration */
    plc.r[0] = 32767;
    fbs_result sum = fbs_fun11_add(&plc, FBS_WORD, fbs_r(0), fbs_k(2), fbs_r(4));
    return !(sum.status == FBS_OK && sum.carry && !sum.borrow && plc.r[4] == 1);
}
