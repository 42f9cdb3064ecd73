/* A user's program. It reaches the loader, the engine and libm, so that each must be linked. */
#include <fbs/fbs.h>

#include <string.h>

static const char source[] = "ORG X0\nFUN 15\nD: R0\n";
static fbs_machine plc;
static fbs_program program;
static unsigned char buffer[4096];

int main(void)
{
    float root = 0;
    if (fbs_init(&plc, NULL) != FBS_OK || fbs_load(&plc, &program, source, sizeof source - 1,
                                                   buffer, sizeof buffer, NULL) != FBS_OK) {
        return 1;
    }
    plc.x[0] = true;
    return fbs_scan(&plc, &program) != FBS_OK || plc.r[0] != 1 ||
           fbs_fun208_fsqr(&plc, fbs_kf(6.25F), fbs_r(2)).status != FBS_OK ||
           fbs_get_float(&plc, fbs_r(2), &root) != FBS_OK || root != 2.5F ||
           strcmp(fbs_version(), FBS_VERSION_STRING) != 0;
}
