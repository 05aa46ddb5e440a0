/*
 * Bounds that need no solution: the asymptotic ones (Denning and Buzen, 1978) and the balanced
 * ones (Zahorjan, Sevcik, Eager and Galler, 1982), widened to hold for every kind of station.
 */
#ifndef BL_QUEUEING_BOUNDS_H
#define BL_QUEUEING_BOUNDS_H

#include "base/task.h"
#include "queueing/network.h"

typedef enum { BL_BOUNDS_ASYMPTOTIC, BL_BOUNDS_BALANCED } bl_bounds_method;

typedef struct {
    double low;
    double high;
} bl_interval;

typedef struct {
    bl_interval throughput;
    bl_interval response;
} bl_class_bounds;

/* Fills one result for each class. */
BL_MUST_CHECK bl_status bl_network_bounds(const bl_network *network, bl_bounds_method method,
                                          const bl_task *task, bl_class_bounds *result,
                                          bl_error *error);

#endif
