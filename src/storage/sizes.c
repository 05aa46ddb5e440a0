#include "storage/sizes.h"

#include <stdbool.h>

size_t bl_trace_sizes(const bl_trace *trace, uint8_t op, double *sizes)
{
    const bl_events events = bl_trace_events(trace);
    size_t count = 0;
    for (size_t row = 0; events.op != NULL && events.size != NULL && row < events.count; row++) {
        if (events.op[row] == op && events.size[row] > 0) {
            sizes[count++] = (double)events.size[row];
        }
    }
    return count;
}

static bool belongs(const bl_events *events, size_t row, uint8_t op,
                    const bl_kmeans_cluster *cluster)
{
    const double size = (double)events->size[row];
    return events->op[row] == op && size >= cluster->least && size <= cluster->most;
}

double bl_trace_cluster_gap(const bl_trace *trace, uint8_t op, const bl_kmeans_cluster *cluster)
{
    if (cluster->count < 2) {
        return bl_time_seconds(bl_trace_window(trace));
    }
    const bl_events events = bl_trace_events(trace);
    size_t first = 0;
    size_t last = events.count - 1;
    while (!belongs(&events, first, op, cluster)) {
        first++;
    }
    while (!belongs(&events, last, op, cluster)) {
        last--;
    }
    return bl_time_seconds(events.time[last] - events.time[first]) / (double)(cluster->count - 1);
}
