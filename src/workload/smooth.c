#include "workload/smooth.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/sort.h"

/* A curve fits if it passes Kolmogorov's test at 5% for fitted parameters, and is this near. */
#define KOLMOGOROV_CRITICAL 0.9
#define DISTANCE_MAX 0.08

/* Its tail must be right too: these are shares of the sample's mean and deviation. */
#define MEAN_ERROR_MAX 0.05
#define DEVIATION_ERROR_MAX 0.1
#define MEAN_TOLERANCE 1e-4

/* A curve has no atoms, so it cannot keep ties, or a value that this share of the gaps has. */
#define TIED_SHARE 0.05

/* The test looks at so many gaps: a table of a dozen bins is no nearer than they can tell. */
enum { TESTED_MAX = 1024, DISTANCE_POINTS = 64, MATCHING_STEPS = 8 };

typedef struct {
    double sorted[TESTED_MAX];
    size_t count;
    double mean; /* these four are of all the gaps */
    double deviation;
    double least;
    double most;
} evidence;

static bl_status collect(const bl_time *gaps, size_t count, evidence *self, bl_error *error)
{
    bl_time least = gaps[0];
    bl_time most = gaps[0];
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        const double deviation = (double)gaps[i] - self->mean * (double)BL_SECOND;
        squares += deviation * deviation;
        least = gaps[i] < least ? gaps[i] : least;
        most = gaps[i] > most ? gaps[i] : most;
    }
    self->deviation = sqrt(squares / (double)count) / (double)BL_SECOND;
    self->least = bl_time_seconds(least);
    self->most = bl_time_seconds(most);
    self->count = count < TESTED_MAX ? count : TESTED_MAX;

    bl_time picked[TESTED_MAX];
    for (size_t i = 0; i < self->count; i++) {
        /* One from each stretch, but not at a fixed place, which could fall in with a pattern. */
        const size_t first = i * count / self->count;
        picked[i] = gaps[first + bl_hash_add(0, i) % ((i + 1) * count / self->count - first)];
    }
    BL_TRY(bl_sort_integers(picked, self->count, error));
    for (size_t i = 0; i < self->count; i++) {
        self->sorted[i] = bl_time_seconds(picked[i]);
    }
    return BL_OK;
}

static bool is_tied(const evidence *self)
{
    const size_t reach = (size_t)ceil(TIED_SHARE * (double)self->count);
    bool tied = self->least == 0;
    for (size_t i = reach; i < self->count; i++) {
        tied = tied || self->sorted[i] == self->sorted[i - reach];
    }
    return tied;
}

static bool is_near(const evidence *self, const bl_johnson *curve)
{
    const double count = (double)self->count;
    const double allowed = fmin(KOLMOGOROV_CRITICAL / sqrt(count), DISTANCE_MAX);
    for (size_t i = 0; i < self->count; i += self->count / DISTANCE_POINTS + 1) {
        if (fabs(bl_johnson_cdf(curve, self->sorted[i]) - ((double)i + 0.5) / count) > allowed) {
            return false;
        }
    }
    return true;
}

/*
 * Holds the curve within the sample's range, so that no gap crosses the cut, and then stretches it
 * from the least value until it has the sample's mean.
 */
static bool match_moments(const evidence *self, bl_johnson *curve)
{
    curve->lower = self->least;
    curve->upper = self->most;
    for (int attempt = 0; attempt < MATCHING_STEPS; attempt++) {
        const bl_moments moments = bl_johnson_moments(curve);
        const double factor = (self->mean - self->least) / (moments.mean - self->least);
        if (!(fabs(factor - 1) <= MEAN_ERROR_MAX &&
              fabs(sqrt(moments.variance) / self->deviation - 1) <= DEVIATION_ERROR_MAX)) {
            return false;
        }
        if (fabs(moments.mean / self->mean - 1) <= MEAN_TOLERANCE) {
            return true;
        }
        curve->xi = self->least + (curve->xi - self->least) * factor;
        curve->lambda *= factor;
    }
    return false;
}

bl_status bl_smooth(const bl_time *gaps, size_t count, bl_law **law, bl_error *error)
{
    evidence found;
    found.mean = (*law)->mean;
    BL_TRY(collect(gaps, count, &found, error));
    if (is_tied(&found)) {
        (*law)->why = BL_WHY_TIED;
        return BL_OK;
    }
    bl_johnson_fitted fitted;
    BL_TRY(bl_johnson_fit_sorted(found.sorted, found.count,
                                 &(bl_johnson_options){.method = BL_JOHNSON_PERCENTILES}, &fitted,
                                 error));
    (*law)->why = BL_WHY_MISFIT;
    if (!is_near(&found, &fitted.distribution) || !match_moments(&found, &fitted.distribution)) {
        return BL_OK;
    }
    bl_law *curve = bl_law_johnson(&fitted.distribution, (double)count);
    if (curve == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    bl_law_free(*law);
    *law = curve;
    return BL_OK;
}
