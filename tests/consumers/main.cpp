// The headers give C linkage, and a result's flags read the same from C++.
#include <fbs/fbs.h>

#include <memory>

int main()
{
    const auto plc = std::make_unique<fbs_machine>();
    fbs_init(plc.get(), nullptr);
    plc->r[0] = 32767;
    const fbs_result sum = fbs_fun11_add(plc.get(), FBS_WORD, fbs_r(0), fbs_k(2), fbs_r(4));
    return sum.status == FBS_OK && sum.carry && !sum.borrow && plc->r[4] == 1 ? 0 : 1;
}
