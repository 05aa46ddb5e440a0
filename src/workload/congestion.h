/*
 * The queue measure: the mean response time of one first-come server with constant service, fed by
 * a file. Unlike the conflict rate it depends on the order of the gaps, at four scales of time.
 */
#ifndef BL_WORKLOAD_CONGESTION_H
#define BL_WORKLOAD_CONGESTION_H

#include "trace/trace.h"

enum { BL_LOADS = 4 };

/* The service times, as shares of the mean gap. */
extern const double bl_loads[BL_LOADS];

typedef struct {
    double response[BL_LOADS]; /* in seconds */
} bl_congestion;

/* Loops a file of at least one event twice, and counts the second pass. */
bl_congestion bl_congestion_of(const bl_file *file, double mean_gap);

#endif
