#include "replica/simulate.h"

#include <math.h>

#include "base/random.h"
#include "base/statistics.h"

#define WIDEST_INTERVAL 0.05
#define QUIET_SECONDS 5e6

/* Student's t lies within 0.5% above this from FEWEST_CONFLICTS on; the final check is exact. */
#define NORMAL_95 1.96

enum { FEWEST_CONFLICTS = 300, PROPAGATION_STREAM = 0x7265706c };

typedef struct {
    const bl_conflict_run *run;
    bl_random random;
    unsigned current;
    double now;
    double last_conflict;
    bl_tally times; /* from conflict to conflict */
} simulation;

/* Holding times are exponential, so the one cut short by an update need not be kept. */
static void propagate(simulation *self, double seconds)
{
    const bl_replication *replication = &self->run->replication;
    while (self->current < replication->replicas) {
        const double rate = self->run->mu * bl_propagation_rate(replication, self->current);
        seconds -= bl_random_exponential(&self->random, 1 / rate);
        if (seconds < 0) {
            return;
        }
        self->current++;
    }
}

static bool lands_on_stale(simulation *self, const bl_update *update)
{
    const unsigned replicas = self->run->replication.replicas;
    if (self->current == replicas) {
        return false;
    }
    if (!self->run->replication.by_site) {
        return bl_random_below(&self->random, replicas) >= self->current;
    }
    return !update->same_site && bl_random_below(&self->random, replicas - 1) + 1 >= self->current;
}

static void apply(simulation *self, const bl_update *update)
{
    self->now += update->gap;
    propagate(self, update->gap);
    if (lands_on_stale(self, update)) {
        bl_tally_add(&self->times, self->now - self->last_conflict);
        self->last_conflict = self->now;
        self->current = self->run->replication.replicas;
    } else {
        self->current = 1;
    }
}

/* How much of the needed precision has been reached; 1 or more is enough. */
static double precision_reached(const bl_tally *times)
{
    const double allowed = WIDEST_INTERVAL / 2 * times->mean / NORMAL_95;
    const double needed = bl_tally_variance(times) / (allowed * allowed);
    return times->mean > 0 ? (double)times->count / fmax(needed, FEWEST_CONFLICTS) : 0;
}

/* A looped file must have come round, or its idle time may not have been seen yet. */
static bool is_precise(const simulation *self)
{
    return self->last_conflict >= 2 * self->run->lap && precision_reached(&self->times) >= 1 &&
           2 * bl_tally_half_width(&self->times) < WIDEST_INTERVAL * self->times.mean;
}

static bl_status run_to_end(simulation *self, bl_updates *updates, const bl_task *task,
                            bl_conflict_stop *stop, bl_error *error)
{
    const double quiet = fmax(QUIET_SECONDS, self->run->lap);
    for (*stop = BL_STOP_LIMIT; updates->events < self->run->max_events;) {
        BL_TRY(bl_task_step(task, "simulating", fmin(precision_reached(&self->times), 1), error));
        BL_TRY(bl_updates_read(updates, error));
        for (size_t i = 0; i <= updates->count; i++) {
            const double gap = i < updates->count ? updates->batch[i].gap : updates->pending;
            if (self->now + gap - self->last_conflict > quiet) {
                self->now = self->last_conflict + quiet;
                *stop = BL_STOP_QUIET;
                return BL_OK;
            }
            if (i < updates->count) {
                apply(self, &updates->batch[i]);
            }
        }
        if (is_precise(self)) {
            self->now = self->last_conflict;
            *stop = BL_STOP_PRECISE;
            break;
        }
    }
    return BL_OK;
}

bl_status bl_conflict_simulate(const bl_conflict_run *run, const bl_task *task,
                               bl_conflict_result *result, bl_error *error)
{
    simulation self = {.run = run,
                       .random = bl_random_stream(run->seed, PROPAGATION_STREAM),
                       .current = run->replication.replicas};
    bl_updates updates = {.run = run};
    const bl_status status = run_to_end(&self, &updates, task, &result->stop, error);
    bl_updates_release(&updates);
    result->rate = self.now > 0 ? (double)self.times.count / self.now : 0;
    result->half_width =
        self.times.mean > 0 ? bl_tally_half_width(&self.times) / self.times.mean : HUGE_VAL;
    result->events = updates.events;
    return status;
}
