#include "replica/exact.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

/* Chances below this are taken as 0, well before arithmetic on them turns slow. */
#define NEGLIGIBLE 1e-150
#define NEGLIGIBLE_EXPONENT 345.0

/* Below this, four terms of the series for exp(-x) are exact to rounding. */
#define SERIES_LIMIT 1e-4

/*
 * Uniformisation: propagation is a Poisson stream of chances to advance, at the fastest state's
 * rate, and shares[k] is the stale share after k chances. "parallel" has a closed form instead.
 */
struct bl_staleness {
    bl_replication replication;
    double fastest;
    double *shares;
    size_t count;
};

/* Advances the chances of each state by one step, and returns the stale share before it. */
static double advance(const bl_staleness *self, double *chances)
{
    const unsigned replicas = self->replication.replicas;
    double share = 0;
    for (unsigned current = replicas - 1; current >= 1; current--) {
        const double leaving = bl_propagation_rate(&self->replication, current) / self->fastest;
        share += chances[current] * (replicas - current) / replicas;
        chances[current + 1] += chances[current] * leaving;
        chances[current] *= chances[current] > NEGLIGIBLE * NEGLIGIBLE ? 1 - leaving : 0;
    }
    return share;
}

static bl_status tabulate(bl_staleness *self, bl_error *error)
{
    for (unsigned current = 1; current < self->replication.replicas; current++) {
        self->fastest = fmax(self->fastest, bl_propagation_rate(&self->replication, current));
    }
    double chances[BL_REPLICAS_MAX + 1] = {[1] = 1};
    size_t capacity = 0;
    do {
        double *shares = bl_reserve(self->shares, &capacity, self->count + 1, sizeof *shares);
        if (shares == NULL) {
            return BL_FAIL_MEMORY(error);
        }
        self->shares = shares;
        shares[self->count++] = advance(self, chances);
    } while (self->shares[self->count - 1] > NEGLIGIBLE);
    return BL_OK;
}

bl_status bl_staleness_new(const bl_replication *replication, bl_staleness **result,
                           bl_error *error)
{
    bl_staleness *self = bl_allocate(1, sizeof *self);
    if (self == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    self->replication = *replication;
    if (replication->propagation != BL_PROPAGATION_PARALLEL) {
        const bl_status status = tabulate(self, error);
        if (status != BL_OK) {
            bl_staleness_free(self);
            return status;
        }
    }
    *result = self;
    return BL_OK;
}

void bl_staleness_free(bl_staleness *staleness)
{
    if (staleness != NULL) {
        free(staleness->shares);
        free(staleness);
    }
}

/* Sums outward from the likeliest number of chances, where the Poisson weight cannot underflow. */
static double mix_shares(const bl_staleness *self, double mean)
{
    const size_t start = mean < (double)self->count ? (size_t)mean : self->count - 1;
    const double peak = start == 0 ? exp(-mean) : gsl_ran_poisson_pdf((unsigned)start, mean);
    double sum = peak * self->shares[start];
    double weight = peak;
    for (size_t k = start; k > 0 && weight > sum * 1e-17; k--) {
        weight *= (double)k / mean;
        sum += weight * self->shares[k - 1];
    }
    weight = peak;
    for (size_t k = start + 1; k < self->count && weight > peak * 1e-17; k++) {
        weight *= mean / (double)k;
        sum += weight * self->shares[k];
    }
    return sum;
}

static inline double decay(double x)
{
    if (x < SERIES_LIMIT) {
        return 1 - x * (1 - x * (0.5 - x * (1.0 / 6)));
    }
    return x < NEGLIGIBLE_EXPONENT ? exp(-x) : 0;
}

double bl_stale_share(const bl_staleness *staleness, double scaled_gap)
{
    const double replicas = staleness->replication.replicas;
    if (staleness->shares == NULL) {
        return (replicas - 1) / replicas * decay(scaled_gap);
    }
    const double mean = scaled_gap * staleness->fastest;
    return mean < 4 * ((double)staleness->count + NEGLIGIBLE_EXPONENT) ? mix_shares(staleness, mean)
                                                                       : 0;
}

void bl_recursion_add(bl_recursion *recursion, const bl_staleness *staleness, double mu,
                      const bl_update *updates, size_t count)
{
    const double replicas = staleness->replication.replicas;
    const bool by_site = staleness->replication.by_site && replicas > 1;
    /* Another site's replica is one of the n - 1 that the last update did not land on. */
    const double weights[] = {by_site ? replicas / (replicas - 1) : 1, by_site ? 0 : 1};
    bl_recursion state = *recursion;
    for (const bl_update *update = updates; update < updates + count; update++) {
        const double chance =
            weights[update->same_site] * bl_stale_share(staleness, mu * update->gap);
        state.last = (1 - state.last) * chance;
        state.last_slope = fabs(state.last_slope) > NEGLIGIBLE ? -state.last_slope * chance : 0;
        state.sum += state.last;
        state.sum_slope += state.last_slope;
    }
    *recursion = state;
}

double bl_recursion_per_lap(const bl_recursion *recursion)
{
    /* A slope of 1 means that every second update conflicts, whichever they are. */
    const double start =
        recursion->last_slope < 1 ? recursion->last / (1 - recursion->last_slope) : 0.5;
    return fmax(recursion->sum + recursion->sum_slope * start, 0);
}

static bool is_update(const bl_replication *replication, const bl_file *file,
                      const bl_events *events, size_t at)
{
    return !replication->writes_only || events->op[file->rows[at]] == BL_OP_WRITE;
}

static bool same_site(const bl_file *file, const bl_events *events, size_t a, size_t b)
{
    const uint32_t site = events->site[file->rows[a]];
    return site != BL_NO_SITE && site == events->site[file->rows[b]];
}

void bl_conflict_looped(const bl_staleness *staleness, const bl_file *file, const bl_events *events,
                        const bl_conflict_curve *curve)
{
    const bl_replication *replication = &staleness->replication;
    size_t end = file->count;
    while (end > 0 && !is_update(replication, file, events, end - 1)) {
        end--;
    }
    bl_recursion recursions[BL_CURVE_POINTS_MAX];
    for (size_t point = 0; point < curve->count; point++) {
        recursions[point] = BL_RECURSION_START;
    }
    for (size_t at = 0, last = end - 1; at < end;) {
        bl_update batch[BL_UPDATE_BATCH];
        size_t count = 0;
        for (; at < end && count < BL_UPDATE_BATCH; at++) {
            if (is_update(replication, file, events, at)) {
                const bl_time gap =
                    file->times[at] - file->times[last] + (last >= at ? file->window : 0);
                batch[count++] =
                    (bl_update){bl_time_seconds(gap),
                                replication->by_site && same_site(file, events, at, last)};
                last = at;
            }
        }
        for (size_t point = 0; point < curve->count; point++) {
            bl_recursion_add(&recursions[point], staleness, curve->mu[point], batch, count);
        }
    }
    for (size_t point = 0; point < curve->count; point++) {
        curve->rate[point] =
            bl_recursion_per_lap(&recursions[point]) / bl_time_seconds(file->window);
    }
}
