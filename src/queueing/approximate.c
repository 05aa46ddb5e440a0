/* Schweitzer's method and Linearizer for product-form networks. */
#include <stdlib.h>

#include "base/memory.h"
#include "queueing/crowd.h"
#include "queueing/linearizer.h"
#include "queueing/solvers.h"

enum { TYPICAL_ITERATIONS = 100, STEPS_PER_TERM = 10 };

typedef struct {
    const bl_closed *closed;
    double *stretch;
    double *tilts; /* for bl_crowd_stretch, indexed like the stretches */
} product_form;

/* The squared length of the queue that grows with the load, leaving out those at spare servers. */
static double squared_backlog(const bl_centre *centre, double queue)
{
    const double backlog = queue - (centre->fastest / centre->rates[0] - 1);
    return backlog > 0 ? backlog * backlog * bl_centre_crowding(centre) : 0;
}

typedef struct {
    double customers;
    double squared_backlogs;
} overview;

static overview survey(const bl_closed *closed, const bl_occupancy *occupancy)
{
    overview all = {0};
    for (size_t c = 0; c < closed->class_count; c++) {
        all.customers += bl_occupancy_customers(occupancy, c);
    }
    for (size_t k = 0; k < closed->centre_count; k++) {
        all.squared_backlogs += squared_backlog(&closed->centres[k], occupancy->totals[k]);
    }
    return all;
}

/* What an open arrival finds at centre `k`. */
static bl_crowd whole_crowd(const bl_closed *closed, const bl_occupancy *occupancy, overview all,
                            size_t k)
{
    const bool missed = occupancy->absent < closed->class_count &&
                        closed->demand[occupancy->absent * closed->centre_count + k] > 0;
    bl_crowd crowd = {closed->centres[k].visitors - missed, occupancy->totals[k], 0};
    const double away = all.customers - crowd.mean;
    const double squares = all.squared_backlogs - squared_backlog(&closed->centres[k], crowd.mean);
    if (away > 0 && squares > 0) {
        crowd.concentration = squares < away * away ? squares / (away * away) : 1;
    }
    return crowd;
}

/* Returns the centre's utilization, as the queues and the new stretches imply it. */
static double stretch_centre(const product_form *self, const bl_occupancy *occupancy,
                             bl_crowd whole, size_t k)
{
    const bl_closed *closed = self->closed;
    const bl_centre *centre = &closed->centres[k];
    double work = 0;
    size_t cell = k;
    for (size_t c = 0; c < closed->class_count; c++, cell += closed->centre_count) {
        self->stretch[cell] = 1;
        if (closed->demand[cell] > 0 && bl_occupancy_customers(occupancy, c) > 0) {
            const bl_crowd crowd = {whole.most - 1, bl_occupancy_found(occupancy, c, k),
                                    whole.concentration};
            self->stretch[cell] = bl_crowd_stretch(centre, crowd, &self->tilts[cell]);
            work += bl_occupancy_queue(occupancy, c, k) / self->stretch[cell];
        }
    }
    if (occupancy->absent == closed->class_count) {
        self->stretch[cell] = bl_crowd_stretch(centre, whole, &self->tilts[cell]);
    }
    return work * bl_centre_crowding(centre) / centre->fastest;
}

static void reside(void *context, const bl_occupancy *occupancy, double *residence)
{
    const product_form *self = context;
    const bl_closed *closed = self->closed;
    const size_t cells = closed->class_count * closed->centre_count;
    const overview all = survey(closed, occupancy);
    for (size_t k = 0; k < closed->centre_count; k++) {
        const double utilization =
            stretch_centre(self, occupancy, whole_crowd(closed, occupancy, all, k), k);
        for (size_t cell = k; cell < cells; cell += closed->centre_count) {
            /* Linearizer's corrections can ask a centre for more than it can do. */
            self->stretch[cell] *= utilization > 1 ? utilization : 1;
            residence[cell] = closed->demand[cell] * self->stretch[cell];
        }
    }
}

static bl_status approximate(const bl_solver_job *job, bool shifting, bl_error *error)
{
    const bl_closed *closed = job->closed;
    const size_t cells = closed->class_count * closed->centre_count;
    double *residence = bl_allocate(2 * cells + closed->centre_count, sizeof *residence);
    if (residence == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (size_t cell = 0; cell < cells; cell++) {
        residence[cell] =
            closed->demand[cell] / closed->centres[cell % closed->centre_count].fastest;
    }
    product_form form = {closed, job->stretch, residence + cells};
    const bl_residence_rule rule = {closed->class_count,
                                    closed->centre_count,
                                    closed->population,
                                    closed->think,
                                    shifting,
                                    &form,
                                    reside};
    const bl_status status = bl_linearize(&rule, residence, job->convergence, job->task, error);
    free(residence);
    return status;
}

static bl_solver_cost schweitzer_cost(const bl_closed *closed)
{
    const double classes = (double)closed->class_count;
    double terms = 0;
    for (size_t k = 0; k < closed->centre_count; k++) {
        terms += (double)bl_crowd_terms(&closed->centres[k]);
    }
    return (bl_solver_cost){classes * terms * STEPS_PER_TERM * TYPICAL_ITERATIONS,
                            7 * classes * (double)closed->centre_count * sizeof(double)};
}

static bl_solver_cost linearizer_cost(const bl_closed *closed)
{
    const double classes = (double)closed->class_count;
    const double shifts = classes * classes * (double)closed->centre_count;
    const bl_solver_cost one = schweitzer_cost(closed);
    return (bl_solver_cost){BL_LINEARIZER_ROUNDS * (classes + 1) * (one.steps + shifts),
                            one.bytes + 2 * shifts * sizeof(double)};
}

static bl_status schweitzer(const bl_solver_job *job, bl_error *error)
{
    return approximate(job, false, error);
}

static bl_status linearizer(const bl_solver_job *job, bl_error *error)
{
    return approximate(job, true, error);
}

const bl_solver bl_schweitzer_solver = {schweitzer_cost, schweitzer};
const bl_solver bl_linearizer_solver = {linearizer_cost, linearizer};
