/* Sums over a whole trace. */
#ifndef BL_TRACE_TOTALS_H
#define BL_TRACE_TOTALS_H

#include "trace/source.h"

typedef struct {
    bl_time span; /* from the first event to the last */
    size_t reads;
    size_t writes;
    double bytes;
} bl_totals;

bl_totals bl_trace_totals(const bl_trace *trace);

/* Counts the events of one file, or of BL_WHOLE, in `bins` equal parts of the window. */
void bl_trace_count_by_time(const bl_trace *trace, uint32_t file, uint64_t *counts, size_t bins);

#endif
