/* Mean value analysis of closed, open and mixed networks. */
#ifndef BL_QUEUEING_SOLVE_H
#define BL_QUEUEING_SOLVE_H

#include "queueing/fixed_point.h"
#include "queueing/network.h"

/* From the most accurate to the cheapest. Auto takes the first that is quick. */
typedef enum { BL_MVA_EXACT, BL_MVA_LINEARIZER, BL_MVA_SCHWEITZER, BL_MVA_AUTO } bl_mva_method;

extern const char *const bl_mva_method_names[BL_MVA_AUTO + 1];

/* On success the method is the one that was used, and the steps have been counted. */
typedef struct {
    bl_mva_method method;
    bl_convergence convergence;
} bl_mva_run;

/* A class without customers gets zeros. Work that would take minutes is BL_TOO_LARGE at once. */
BL_MUST_CHECK bl_status bl_mva_solve(const bl_network *network, bl_mva_run *run,
                                     const bl_task *task, const bl_measures *result,
                                     bl_error *error);

#endif
