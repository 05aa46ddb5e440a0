#include "trace/totals.h"

#include <string.h>

bl_totals bl_trace_totals(const bl_trace *trace)
{
    const bl_events events = bl_trace_events(trace);
    bl_totals totals = {.span =
                            events.count > 0 ? events.time[events.count - 1] - events.time[0] : 0};
    for (size_t row = 0; events.op != NULL && row < events.count; row++) {
        totals.reads += events.op[row] == BL_OP_READ;
        totals.writes += events.op[row] == BL_OP_WRITE;
    }
    for (size_t row = 0; events.size != NULL && row < events.count; row++) {
        totals.bytes += events.size[row] != BL_NO_BYTES ? (double)events.size[row] : 0;
    }
    return totals;
}

void bl_trace_count_by_time(const bl_trace *trace, uint32_t file, uint64_t *counts, size_t bins)
{
    const bl_events events = bl_trace_events(trace);
    const bl_file all = {.count = events.count, .times = events.time};
    const bl_file part = file == BL_WHOLE ? all : bl_trace_file(trace, file);
    const double window = bl_trace_window(trace) > 0 ? (double)bl_trace_window(trace) : 1;

    memset(counts, 0, bins * sizeof *counts);
    for (size_t i = 0; i < part.count; i++) {
        const size_t bin = (size_t)((double)part.times[i] * (double)bins / window);
        counts[bin < bins ? bin : bins - 1]++;
    }
}
