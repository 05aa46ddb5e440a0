/* The arrival times of an open class: Poisson, or those of a trace or a workload. */
#ifndef BL_QUEUEING_INFLOW_H
#define BL_QUEUEING_INFLOW_H

#include "queueing/experiment.h"
#include "trace/source.h"

/* The source's clock is stretched so that the class gets its own mean rate. */
typedef struct {
    bl_arrivals arrivals; /* Poisson if its `open` is NULL */
    double share;         /* of the events, picked at random; above 0 and at most 1 */
} bl_inflow_plan;

typedef struct {
    double rate;
    double share;
    double stretch;
    bl_cursor cursor; /* without a source if the class is Poisson */
} bl_inflow;

/* Release the inflow even if this fails. `rate` is above 0. */
BL_MUST_CHECK bl_status bl_inflow_init(bl_inflow *inflow, const bl_inflow_plan *plan, double rate,
                                       uint64_t seed, bl_error *error);
void bl_inflow_release(bl_inflow *inflow);

/* The time of the arrival after the one that is now. */
BL_MUST_CHECK bl_status bl_inflow_next(bl_inflow *inflow, bl_trial *trial, double *time,
                                       bl_error *error);

#endif
