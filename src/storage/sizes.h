/* The paper's workload step: the gets or the puts of a log, to be put into classes by size. */
#ifndef BL_STORAGE_SIZES_H
#define BL_STORAGE_SIZES_H

#include "storage/kmeans.h"
#include "trace/trace.h"

/* The sizes above 0 of the events with operation `op`. `sizes` has room for every event. */
size_t bl_trace_sizes(const bl_trace *trace, uint8_t op, double *sizes);

/* The mean seconds between those that fall in a cluster; the window's length if only one does. */
double bl_trace_cluster_gap(const bl_trace *trace, uint8_t op, const bl_kmeans_cluster *cluster);

#endif
