/*
 * Solves x = f(x) for non-negative x. Plain iteration creeps when two stations are nearly tied for
 * the bottleneck, so every third step extrapolates (SQUAREM: Varadhan and Roland, 2008).
 */
#ifndef BL_QUEUEING_FIXED_POINT_H
#define BL_QUEUEING_FIXED_POINT_H

#include <stdint.h>

#include "base/task.h"

typedef struct {
    double tolerance; /* on the relative change of every value in one step */
    uint64_t limit;   /* of the steps to one fixed point */
    uint64_t steps;   /* added to by each search */
} bl_convergence;

#define BL_DEFAULT_CONVERGENCE ((bl_convergence){.tolerance = 1e-11, .limit = 1000000})

typedef struct {
    const char *name; /* for an error: "Schweitzer's method" */
    size_t count;
    void *context;
    void (*apply)(void *context, const double *from, double *to);
} bl_map;

/* `values` holds a first guess, and then what the last call of `apply` gave. */
BL_MUST_CHECK bl_status bl_fixed_point(const bl_map *map, double *values,
                                       bl_convergence *convergence, const bl_task *task,
                                       bl_error *error);

#endif
