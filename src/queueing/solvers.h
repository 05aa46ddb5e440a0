/* The algorithms behind queueing/solve.h. */
#ifndef BL_QUEUEING_SOLVERS_H
#define BL_QUEUEING_SOLVERS_H

#include "queueing/closed.h"
#include "queueing/fixed_point.h"

typedef struct {
    double steps; /* of about a nanosecond */
    double bytes;
} bl_solver_cost;

typedef struct {
    const bl_closed *closed;
    bl_convergence *convergence; /* for those that iterate */
    const bl_task *task;

    /* The answer, indexed like the demands, with one more class at the end for open arrivals. */
    double *stretch;
} bl_solver_job;

typedef struct {
    bl_solver_cost (*cost)(const bl_closed *closed);
    bl_status (*solve)(const bl_solver_job *job, bl_error *error);
} bl_solver;

extern const bl_solver bl_recursion_solver; /* only where no centre is load-dependent */
extern const bl_solver bl_convolution_solver;
extern const bl_solver bl_schweitzer_solver;
extern const bl_solver bl_linearizer_solver;

#endif
