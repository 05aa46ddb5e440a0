/*
 * Approximate MVA. Schweitzer (1979) supposes that the share of a class that is at each centre
 * stays the same when one customer leaves. Linearizer (Chandy and Neuse, 1982) estimates how the
 * shares shift, by solving the populations with one customer fewer, and supposes that instead.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "queueing/crowd.h"
#include "queueing/solvers.h"

enum { LINEARIZER_ROUNDS = 3, TYPICAL_ITERATIONS = 50, STEPS_PER_LEVEL = 20 };

/* Arrays of cells are indexed like the demands. */
typedef struct {
    const bl_solver_job *job;
    const char *name;
    size_t classes;
    size_t centres;
    size_t cells;
    size_t absent;      /* the class that is one customer short, or `classes` */
    double *correction; /* cells: what the shifts add to the queue that a class finds */
    double *tilt;       /* cells and a row, for bl_crowd_stretch */
    double *total;      /* by centre: the queue of all classes */
    double *full;       /* cells: the shares at the full population */
    double *fewer;      /* cells: the shares with a customer absent */
    double *shifts;     /* cells for each absent class */
    double *next_shifts;
} estimate;

static double customers(const estimate *self, size_t c)
{
    return self->job->closed->population[c] - (c == self->absent ? 1.0 : 0.0);
}

/* The squared length of the queue that grows with the load, leaving out those at spare servers. */
static double squared_backlog(const bl_centre *centre, double queue)
{
    const double backlog = queue - (centre->fastest / centre->rates[0] - 1);
    return backlog > 0 ? backlog * backlog * bl_centre_crowding(centre) : 0;
}

typedef struct {
    double customers;
    double squared_backlogs;
} census;

static census count_queues(const estimate *self, const double *shares)
{
    census all = {0};
    memset(self->total, 0, self->centres * sizeof *self->total);
    for (size_t c = 0; c < self->classes; c++) {
        const double present = customers(self, c);
        all.customers += present;
        for (size_t k = 0; k < self->centres; k++) {
            self->total[k] += present * shares[c * self->centres + k];
        }
    }
    for (size_t k = 0; k < self->centres; k++) {
        all.squared_backlogs += squared_backlog(&self->job->closed->centres[k], self->total[k]);
    }
    return all;
}

/* What an open arrival finds at centre `k`. */
static bl_crowd whole_crowd(const estimate *self, census all, size_t k)
{
    const bl_closed *closed = self->job->closed;
    const bool misses =
        self->absent < self->classes && closed->demand[self->absent * self->centres + k] > 0;
    bl_crowd crowd = {closed->centres[k].visitors - misses, self->total[k], 0};
    const double away = all.customers - crowd.mean;
    const double squares = all.squared_backlogs - squared_backlog(&closed->centres[k], crowd.mean);
    if (away > 0 && squares > 0) {
        crowd.concentration = squares < away * away ? squares / (away * away) : 1;
    }
    return crowd;
}

static void stretch_centre(const estimate *self, const double *shares, bl_crowd whole, size_t k)
{
    const bl_centre *centre = &self->job->closed->centres[k];
    double *const stretch = self->job->stretch;
    double work = 0;
    for (size_t c = 0, cell = k; c < self->classes; c++, cell += self->centres) {
        stretch[cell] = 1;
        if (self->job->closed->demand[cell] > 0 && customers(self, c) > 0) {
            const double found = whole.mean - shares[cell] + self->correction[cell];
            const bl_crowd crowd = {whole.most - 1, found, whole.concentration};
            stretch[cell] = bl_crowd_stretch(centre, crowd, &self->tilt[cell]);
            work += customers(self, c) * shares[cell] / stretch[cell];
        }
    }
    /* Linearizer's corrections can ask a centre for more than it can do. */
    const double utilization = work * bl_centre_crowding(centre) / centre->fastest;
    for (size_t cell = k; utilization > 1 && cell < self->cells; cell += self->centres) {
        stretch[cell] *= utilization;
    }
}

/* A class's share at a centre is the part of its cycle that it spends there. */
static void share_out(const estimate *self, double *shares)
{
    const bl_closed *closed = self->job->closed;
    for (size_t c = 0; c < self->classes; c++) {
        const size_t end = (c + 1) * self->centres;
        double cycle = closed->think[c];
        for (size_t cell = c * self->centres; cell < end; cell++) {
            shares[cell] = closed->demand[cell] * self->job->stretch[cell];
            cycle += shares[cell];
        }
        for (size_t cell = c * self->centres; cell < end; cell++) {
            shares[cell] /= cycle;
        }
    }
}

static bl_status improve(void *context, const double *from, double *to, bl_error *error)
{
    (void)error;
    const estimate *self = context;
    const census all = count_queues(self, from);
    for (size_t k = 0; k < self->centres; k++) {
        stretch_centre(self, from, whole_crowd(self, all, k), k);
    }
    share_out(self, to);
    return BL_OK;
}

static void correct(const estimate *self)
{
    memset(self->correction, 0, self->cells * sizeof *self->correction);
    for (size_t arriving = 0; arriving < self->classes; arriving++) {
        const double *const shifts = self->shifts + arriving * self->cells;
        for (size_t c = 0; c < self->classes; c++) {
            const double others = fmax(customers(self, c) - (c == arriving), 0);
            for (size_t k = 0; k < self->centres; k++) {
                self->correction[arriving * self->centres + k] +=
                    others * shifts[c * self->centres + k];
            }
        }
    }
}

static bl_status settle(estimate *self, size_t absent, double *shares, bl_error *error)
{
    const bl_map map = {self->name, self->cells, self, improve};
    self->absent = absent;
    if (self->shifts != NULL) {
        correct(self);
    }
    return bl_fixed_point(&map, shares, self->job->convergence, self->job->task, error);
}

static bl_status estimate_shifts(estimate *self, bl_error *error)
{
    for (size_t absent = 0; absent < self->classes; absent++) {
        memcpy(self->fewer, self->full, self->cells * sizeof *self->full);
        BL_TRY(settle(self, absent, self->fewer, error));
        for (size_t cell = 0; cell < self->cells; cell++) {
            self->next_shifts[absent * self->cells + cell] = self->fewer[cell] - self->full[cell];
        }
    }
    memcpy(self->shifts, self->next_shifts, self->classes * self->cells * sizeof *self->shifts);
    return BL_OK;
}

static bl_status refine(estimate *self, unsigned rounds, bl_error *error)
{
    double *const stretch = self->job->stretch;
    const bl_centre *const centres = self->job->closed->centres;
    for (size_t cell = 0; cell < self->cells; cell++) {
        stretch[cell] = 1 / centres[cell % self->centres].fastest;
    }
    share_out(self, self->full);
    BL_TRY(settle(self, self->classes, self->full, error));
    for (unsigned round = 0; round < rounds; round++) {
        BL_TRY(estimate_shifts(self, error));
        BL_TRY(settle(self, self->classes, self->full, error));
    }
    const census all = count_queues(self, self->full);
    for (size_t k = 0, cell = self->cells; k < self->centres; k++, cell++) {
        stretch[cell] = bl_crowd_stretch(&centres[k], whole_crowd(self, all, k), &self->tilt[cell]);
    }
    return BL_OK;
}

static bl_status approximate(const bl_solver_job *job, const char *name, unsigned rounds,
                             bl_error *error)
{
    estimate self = {.job = job,
                     .name = name,
                     .classes = job->closed->class_count,
                     .centres = job->closed->centre_count};
    self.cells = self.classes * self.centres;
    const size_t shifts = rounds > 0 ? self.classes * self.cells : 0;
    double *room = bl_allocate(4 * self.cells + 2 * self.centres + 2 * shifts, sizeof *room);
    if (room == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    self.correction = room;
    self.tilt = self.correction + self.cells;
    self.total = self.tilt + self.cells + self.centres;
    self.full = self.total + self.centres;
    self.fewer = self.full + self.cells;
    self.next_shifts = self.fewer + self.cells;
    self.shifts = rounds > 0 ? self.next_shifts + shifts : NULL;
    const bl_status status = refine(&self, rounds, error);
    free(room);
    return status;
}

static bl_solver_cost schweitzer_cost(const bl_closed *closed)
{
    const double classes = (double)closed->class_count;
    double levels = 0;
    for (size_t k = 0; k < closed->centre_count; k++) {
        levels += closed->centres[k].levels;
    }
    return (bl_solver_cost){classes * levels * STEPS_PER_LEVEL * TYPICAL_ITERATIONS,
                            6 * classes * (double)closed->centre_count * sizeof(double)};
}

static bl_solver_cost linearizer_cost(const bl_closed *closed)
{
    const double classes = (double)closed->class_count;
    const double shifts = classes * classes * (double)closed->centre_count;
    const bl_solver_cost one = schweitzer_cost(closed);
    return (bl_solver_cost){LINEARIZER_ROUNDS * (classes + 1) * (one.steps + shifts),
                            one.bytes + 2 * shifts * sizeof(double)};
}

static bl_status schweitzer(const bl_solver_job *job, bl_error *error)
{
    return approximate(job, "Schweitzer's method", 0, error);
}

static bl_status linearizer(const bl_solver_job *job, bl_error *error)
{
    return approximate(job, "Linearizer", LINEARIZER_ROUNDS, error);
}

const bl_solver bl_schweitzer_solver = {schweitzer_cost, schweitzer};
const bl_solver bl_linearizer_solver = {linearizer_cost, linearizer};
