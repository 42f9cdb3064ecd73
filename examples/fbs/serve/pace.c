#include "pace.h"

void pace_advance(pace *beat, microseconds began, microseconds ended)
{
    microseconds late = began - beat->due;
    microseconds step = late / LATENESS_STEP;
    int64_t missed = (ended - beat->due) / beat->period;
    beat->lateness[step < LATENESS_STEPS ? step : LATENESS_STEPS - 1]++;
    beat->worst = late > beat->worst ? late : beat->worst;
    beat->scans++;
    beat->skipped += (uint64_t)missed;
    beat->due += (missed + 1) * beat->period;
}

microseconds pace_percentile(const pace *beat, unsigned percent)
{
    uint64_t seen = 0;
    for (microseconds step = 0; step < LATENESS_STEPS - 1; step++) {
        seen += beat->lateness[step];
        if (seen * 100 >= beat->scans * percent) {
            microseconds bound = (step + 1) * LATENESS_STEP;
            return bound < beat->worst ? bound : beat->worst;
        }
    }
    return beat->worst;
}
