#include "queueing/experiment.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/statistics.h"

enum { EVENTS_PER_STEP = 1 << 16 };

#define MOST_EVENTS 2e10
#define MOST_TOTALS 1e8

bl_status bl_trial_advance(bl_trial *self, double time, bool *running, bl_error *error)
{
    const double end = self->experiment->warmup + self->experiment->duration;
    *running = time < end;
    self->now = time;
    if (++self->events % EVENTS_PER_STEP != 0 || !*running) {
        return BL_OK;
    }
    return bl_task_step(self->task, "simulating", time / end, error);
}

typedef struct {
    const bl_experiment *experiment;
    const bl_simulator *simulator;
    size_t stride;
    double *samples; /* one bl_measures for each replication */
} pool;

/* Turns totals into rates. The two kinds of time hold queues, until pooling divides them. */
static void finish(const bl_network *network, double duration, const bl_measures *totals)
{
    for (size_t c = 0; c < network->class_count; c++) {
        totals->throughput[c] /= duration;
    }
    for (size_t k = 0, cell = 0; k < network->station_count; k++) {
        const double capacity = bl_station_capacity(&network->stations[k]);
        for (size_t c = 0; c < network->class_count; c++, cell++) {
            totals->utilization[cell] /= duration * capacity;
            totals->residence[cell] = totals->queue[cell] = fmax(totals->queue[cell], 0);
            totals->response[c] += totals->queue[cell];
        }
    }
}

static bl_status replicate(void *context, size_t item, const bl_worker *worker, bl_error *error)
{
    const pool *self = context;
    const bl_simulator *simulator = self->simulator;
    bl_trial trial = {
        .experiment = self->experiment,
        .task = &worker->task,
        .random = bl_random_stream(self->experiment->seed, item),
        .totals = bl_measures_in(simulator->network, self->samples + item * self->stride),
    };
    BL_TRY(simulator->run(simulator->model, &trial, error));
    finish(simulator->network, self->experiment->duration, &trial.totals);
    return BL_OK;
}

/* The tally, across replications, of a - factor * b. Both point into the first replication. */
static bl_tally tally_of(const pool *self, const double *a, double factor, const double *b)
{
    bl_tally tally = {0};
    for (size_t run = 0; run < self->experiment->replications; run++) {
        bl_tally_add(&tally, a[run * self->stride] - factor * b[run * self->stride]);
    }
    return tally;
}

static void estimate_mean(const pool *self, const double *sample, double *mean, double *half_width)
{
    const bl_tally tally = tally_of(self, sample, 0, sample);
    *mean = tally.mean;
    *half_width = bl_tally_half_width(&tally);
}

/* Little's law on the pooled means, which unlike a mean of ratios has next to no bias. */
static void estimate_time(const pool *self, const double *queue, const double *throughput,
                          double *mean, double *half_width)
{
    const double length = tally_of(self, queue, 0, queue).mean;
    const double rate = tally_of(self, throughput, 0, throughput).mean;
    if (rate == 0) {
        *mean = *half_width = length > 0 ? (double)NAN : 0;
        return;
    }
    *mean = length / rate;
    const bl_tally residuals = tally_of(self, queue, *mean, throughput);
    *half_width = bl_tally_half_width(&residuals) / rate;
}

static void estimate(const pool *self, const bl_measures *mean, const bl_measures *half)
{
    const bl_network *network = self->simulator->network;
    const bl_measures first = bl_measures_in(network, self->samples);
    for (size_t c = 0; c < network->class_count; c++) {
        const double *const rate = &first.throughput[c];
        estimate_mean(self, rate, &mean->throughput[c], &half->throughput[c]);
        estimate_time(self, &first.response[c], rate, &mean->response[c], &half->response[c]);
        for (size_t k = 0, i = c; k < network->station_count; k++, i += network->class_count) {
            estimate_mean(self, &first.queue[i], &mean->queue[i], &half->queue[i]);
            estimate_mean(self, &first.utilization[i], &mean->utilization[i],
                          &half->utilization[i]);
            estimate_time(self, &first.residence[i], rate, &mean->residence[i],
                          &half->residence[i]);
        }
    }
}

bl_status bl_experiment_run(const bl_experiment *experiment, const bl_simulator *simulator,
                            const bl_task *task, const bl_estimates *result, bl_error *error)
{
    pool self = {experiment, simulator, bl_measures_size(simulator->network), NULL};
    const double events = simulator->event_rate * (experiment->warmup + experiment->duration) *
                          experiment->replications;
    if (!(events <= MOST_EVENTS) || (double)self.stride * experiment->replications > MOST_TOTALS) {
        return BL_FAIL(error, BL_TOO_LARGE,
                       "the simulation is too large, with some %.2g events where the limit is %g; "
                       "shorten the duration or the warm-up, or take fewer replications",
                       events, MOST_EVENTS);
    }
    self.samples = bl_allocate(self.stride * experiment->replications, sizeof *self.samples);
    if (self.samples == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status =
        bl_task_for_each(task, "simulating", experiment->replications, replicate, &self, error);
    if (status == BL_OK) {
        estimate(&self, &result->mean, &result->half_width);
    }
    free(self.samples);
    return status;
}
