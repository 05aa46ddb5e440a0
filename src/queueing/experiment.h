/* Independent replications of a simulation, pooled into means with 95% confidence intervals. */
#ifndef BL_QUEUEING_EXPERIMENT_H
#define BL_QUEUEING_EXPERIMENT_H

#include "base/random.h"
#include "base/task.h"
#include "queueing/network.h"

enum { BL_REPLICATIONS_MAX = 1000 };

typedef struct {
    double warmup;   /* simulated in each replication before measuring starts */
    double duration; /* measured in each replication */
    unsigned replications;
    uint64_t seed;
} bl_experiment;

/* Times are NaN for a class that has customers but never finished a job. */
typedef struct {
    bl_measures mean;
    bl_measures half_width;
} bl_estimates;

/* What one replication keeps count of. Cells are indexed as in bl_measures. */
typedef struct {
    const bl_experiment *experiment;
    const bl_task *task;
    bl_random random;
    double now;
    uint64_t events;
    bl_measures totals;
} bl_trial;

/* Moves the clock to the next event. *running turns false if that lies past the end. */
BL_MUST_CHECK bl_status bl_trial_advance(bl_trial *self, double time, bool *running,
                                         bl_error *error);

/* The part of the measured time that is still to come at `time`. */
static inline double bl_trial_remaining(const bl_trial *self, double time)
{
    const double left = 1 - (time - self->experiment->warmup) / self->experiment->duration;
    return left > 1 ? 1 : left * (left > 0);
}

/* A customer counts from its arrival to the end, and the rest is taken back when it leaves. */
static inline void bl_trial_enter(bl_trial *self, size_t cell)
{
    self->totals.queue[cell] += bl_trial_remaining(self, self->now);
}

static inline void bl_trial_leave(bl_trial *self, size_t cell)
{
    self->totals.queue[cell] -= bl_trial_remaining(self, self->now);
}

static inline void bl_trial_work(bl_trial *self, size_t cell, double service)
{
    self->totals.utilization[cell] += self->now >= self->experiment->warmup ? service : 0;
}

static inline void bl_trial_complete(bl_trial *self, size_t class)
{
    self->totals.throughput[class] += self->now >= self->experiment->warmup;
}

typedef struct {
    const bl_network *network; /* gives the cells, and the stations' capacities */
    double event_rate;         /* roughly, in simulated time */
    const void *model;
    bl_status (*run)(const void *model, bl_trial *trial, bl_error *error);
} bl_simulator;

/* An experiment that would take hours is BL_TOO_LARGE at once. */
BL_MUST_CHECK bl_status bl_experiment_run(const bl_experiment *experiment,
                                          const bl_simulator *simulator, const bl_task *task,
                                          const bl_estimates *result, bl_error *error);

#endif
