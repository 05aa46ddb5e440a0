#include "workload/congestion.h"

const double bl_loads[BL_LOADS] = {0.001, 0.01, 0.1, 0.5};

/* In nanoseconds. */
typedef struct {
    double service[BL_LOADS];
    double wait[BL_LOADS];
    double total[BL_LOADS];
} servers;

/* Lindley's recursion, from one event to the next. */
static inline void pass(servers *self, bl_time gap)
{
#pragma GCC unroll 4
    for (size_t load = 0; load < BL_LOADS; load++) {
        const double wait = self->wait[load] + (self->service[load] - (double)gap);
        self->total[load] += self->wait[load];
        /* The larger of it and 0, without a branch that bursts would make unpredictable. */
        self->wait[load] = (wait + __builtin_fabs(wait)) / 2;
    }
}

bl_congestion bl_congestion_of(const bl_file *file, double mean_gap)
{
    servers state = {0};
    for (int lap = 0; lap < 2; lap++) {
        for (size_t load = 0; load < BL_LOADS; load++) {
            state.service[load] = bl_loads[load] * mean_gap * (double)BL_SECOND;
            state.total[load] = 0;
        }
        for (size_t i = 1; i < file->count; i++) {
            pass(&state, file->times[i] - file->times[i - 1]);
        }
        pass(&state, file->window - file->times[file->count - 1] + file->times[0]);
    }
    bl_congestion result;
    for (size_t load = 0; load < BL_LOADS; load++) {
        result.response[load] =
            (state.service[load] + state.total[load] / (double)file->count) / (double)BL_SECOND;
    }
    return result;
}
