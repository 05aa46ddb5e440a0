#include "dist/johnson_fit.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/sort.h"
#include "dist/least_distance.h"
#include "dist/matching.h"
#include "dist/normal.h"

/* Four parameters would pass through fewer distinct values than this, saying nothing of tails. */
enum { DISTINCT_MIN = 5 };

/* A further parameter must shorten the distance to this part of it. */
#define PARSIMONY 0.97

/* A tail has run away once it moves the mean by this many of the sample's mean deviations. */
#define RUNAWAY 3.0

const char *const bl_johnson_method_names[BL_JOHNSON_METHODS] = {
    "dwls", "ols", "wls", "l1", "linf", "moments", "percentiles"};

const bl_johnson_fallback_text bl_johnson_fallback_texts[BL_JOHNSON_FALLBACKS] = {
    [BL_FALLBACK_CONSTANT] = {"constant", "every value is the same"},
    [BL_FALLBACK_TWO_VALUED] = {"two-valued", "each of the two values keeps its share"},
    [BL_FALLBACK_TINY] = {"tiny", "too few values: only their range, mean and variance are kept"},
    [BL_FALLBACK_TIED] = {"tied", "many values are equal, which a curve follows only roughly"},
    [BL_FALLBACK_UNMATCHED] = {"unmatched", "the method found no such curve, so another was used"},
    [BL_FALLBACK_HEAVY_TAIL] = {"heavy tail", "held to the sample's range to keep the mean near"},
};

/* A method matches something, or else makes a distance least. */
static const struct {
    bool (*match)(const double *sorted, size_t count, const bl_johnson_options *options,
                  bl_johnson *result);
    bl_distance distance;
} methods[BL_JOHNSON_METHODS] = {
    [BL_JOHNSON_DWLS] = {.distance = {BL_ERRORS_STANDARDISED, 2}},
    [BL_JOHNSON_OLS] = {.distance = {BL_ERRORS_PLAIN, 2}},
    [BL_JOHNSON_WLS] = {.distance = {BL_ERRORS_DIFFERENCED, 2}},
    [BL_JOHNSON_L1] = {.distance = {BL_ERRORS_PLAIN, 1}},
    [BL_JOHNSON_LINF] = {.distance = {BL_ERRORS_PLAIN, 1024}},
    [BL_JOHNSON_MOMENTS] = {.match = bl_match_moments},
    [BL_JOHNSON_PERCENTILES] = {.match = bl_match_percentiles},
};

typedef struct {
    const double *sorted;
    size_t count;
    bl_johnson_options options; /* with every default filled in */
} sample;

static bool is_sound(const bl_johnson *distribution)
{
    bl_error ignored;
    return bl_johnson_check(distribution, &ignored) == BL_OK;
}

/* Counts no further than DISTINCT_MIN. */
static size_t count_distinct(const sample *self)
{
    size_t distinct = 0;
    for (size_t index = 0; index < self->count && distinct < DISTINCT_MIN; distinct++) {
        index = bl_end_of_ties(self->sorted, self->count, index);
    }
    return distinct;
}

/* The sum xi + lambda may round to either side of the larger value, so it is overshot and held. */
static bl_johnson two_points(const sample *self)
{
    const double least = self->sorted[0];
    const double most = self->sorted[self->count - 1];
    const double share = (double)bl_end_of_ties(self->sorted, self->count, 0) / (double)self->count;
    bl_johnson result =
        bl_johnson_make(BL_JOHNSON_ST, bl_normal_quantile(share), 1, least, most - least);
    if (least + result.lambda != most) {
        result.lambda = nextafter(result.lambda, HUGE_VAL);
        result.upper = most;
    }
    return result;
}

static bl_johnson_fitted fit_few(const sample *self, size_t distinct)
{
    if (distinct == 1) {
        return (bl_johnson_fitted){bl_johnson_constant(self->sorted[0]), BL_JOHNSON_MOMENTS,
                                   BL_FALLBACK_CONSTANT};
    }
    if (distinct == 2) {
        return (bl_johnson_fitted){two_points(self), BL_JOHNSON_MOMENTS, BL_FALLBACK_TWO_VALUED};
    }
    return (bl_johnson_fitted){bl_match_range(self->sorted, self->count), BL_JOHNSON_MOMENTS,
                               self->count < 2 * distinct ? BL_FALLBACK_TINY : BL_FALLBACK_TIED};
}

static bool fit_nearest(const bl_ranks *ranks, const bl_johnson_options *options,
                        bl_distance distance, bl_johnson *result)
{
    static const double handicaps[BL_JOHNSON_CURVES] = {PARSIMONY * PARSIMONY, PARSIMONY, 1, 1};
    double least = HUGE_VAL;
    for (bl_johnson_family family = BL_JOHNSON_SN; family <= BL_JOHNSON_SU; family++) {
        if (options->has_family && family != options->family) {
            continue;
        }
        bl_johnson candidate;
        const double left =
            handicaps[family] * bl_least_distance(ranks, family, distance, &candidate);
        if (left < least && is_sound(&candidate)) {
            least = left;
            *result = candidate;
            result->upper = ranks->upper;
            result->lower = ranks->lower;
        }
    }
    return least < HUGE_VAL;
}

static bool has_run_away(const sample *self, const bl_johnson *distribution)
{
    const double median = self->sorted[self->count / 2];
    double sum = 0;
    double spread = 0;
    for (size_t i = 0; i < self->count; i++) {
        sum += self->sorted[i] - median;
        spread += fabs(self->sorted[i] - median);
    }
    const double mean = bl_johnson_moments(distribution).mean;
    return mean < self->sorted[0] || mean > self->sorted[self->count - 1] ||
           fabs(mean - median - sum / (double)self->count) > RUNAWAY * spread / (double)self->count;
}

static bl_johnson_fitted fit_curve(const sample *self)
{
    const bl_johnson_options *options = &self->options;
    bl_ranks ranks;
    bl_ranks_take(&ranks, self->sorted, self->count, options->points, options->lower);
    bl_johnson_fitted fit = {.method = options->method,
                             .fallback = ranks.tied ? BL_FALLBACK_TIED : BL_FALLBACK_NONE};
    if (methods[fit.method].match != NULL) {
        if (methods[fit.method].match(self->sorted, self->count, options, &fit.distribution) &&
            is_sound(&fit.distribution)) {
            return fit;
        }
        fit.method = BL_JOHNSON_DWLS;
        fit.fallback = BL_FALLBACK_UNMATCHED;
    }
    if (ranks.count >= DISTINCT_MIN &&
        fit_nearest(&ranks, options, methods[fit.method].distance, &fit.distribution)) {
        return fit;
    }
    return (bl_johnson_fitted){bl_match_range(self->sorted, self->count), BL_JOHNSON_MOMENTS,
                               ranks.tied ? BL_FALLBACK_TIED : BL_FALLBACK_UNMATCHED};
}

/* A fit to the CDF cares little for the last few values, though they may carry the whole mean. */
static void tame_tails(const sample *self, bl_johnson_fitted *fit)
{
    if (has_run_away(self, &fit->distribution)) {
        fit->distribution.lower = self->sorted[0];
        fit->distribution.upper = self->sorted[self->count - 1];
        fit->fallback = fit->fallback == BL_FALLBACK_NONE ? BL_FALLBACK_HEAVY_TAIL : fit->fallback;
    }
}

/* Leaves the four parameters to speak for themselves wherever they can. */
static void drop_idle_bounds(bl_johnson *self)
{
    const bl_johnson bare =
        bl_johnson_make(self->family, self->gamma, self->delta, self->xi, self->lambda);
    if (bl_johnson_transform(&bare, -HUGE_VAL) >= self->lower) {
        self->lower = bare.lower;
    }
    if (bl_johnson_transform(&bare, HUGE_VAL) <= self->upper) {
        self->upper = bare.upper;
    }
}

static bl_status check_options(const bl_johnson_options *options, double least, bl_error *error)
{
    if (options->has_family && options->family > BL_JOHNSON_SU) {
        return BL_FAIL(error, BL_INVALID, "only SN, SL, SB and SU can be asked of a fit");
    }
    if (options->has_lower && !(options->lower <= least)) {
        return BL_FAIL(error, BL_INVALID, "the value %g is below the lower bound %g", least,
                       options->lower);
    }
    if (options->points != 0 &&
        (options->points < BL_JOHNSON_POINTS_MIN || options->points > BL_JOHNSON_POINTS_MAX)) {
        return BL_FAIL(error, BL_INVALID, "points must be from %d to %d", BL_JOHNSON_POINTS_MIN,
                       BL_JOHNSON_POINTS_MAX);
    }
    return BL_OK;
}

static bl_status check_values(const double *values, size_t count, bl_error *error)
{
    if (count == 0) {
        return BL_FAIL(error, BL_INVALID, "there are no values to fit");
    }
    for (size_t i = 0; i < count; i++) {
        if (!(fabs(values[i]) <= BL_JOHNSON_VALUE_MAX)) {
            return BL_FAIL(error, BL_INVALID, "cannot fit %g: values must lie within %g of 0",
                           values[i], BL_JOHNSON_VALUE_MAX);
        }
    }
    return BL_OK;
}

bl_status bl_johnson_fit_sorted(const double *sorted, size_t count,
                                const bl_johnson_options *options, bl_johnson_fitted *result,
                                bl_error *error)
{
    BL_TRY(check_values(sorted, count, error));
    BL_TRY(check_options(options, sorted[0], error));
    sample self = {sorted, count, *options};
    if (!options->has_lower) {
        self.options.lower = sorted[0] >= 0 ? 0 : -HUGE_VAL;
    }
    self.options.points = options->points > 0 ? options->points : BL_JOHNSON_POINTS_MAX;
    const size_t distinct = count_distinct(&self);
    if (distinct < DISTINCT_MIN) {
        *result = fit_few(&self, distinct);
        return BL_OK;
    }
    *result = fit_curve(&self);
    tame_tails(&self, result);
    drop_idle_bounds(&result->distribution);
    return BL_OK;
}

bl_status bl_johnson_fit(const double *values, size_t count, const bl_johnson_options *options,
                         bl_johnson_fitted *result, bl_error *error)
{
    BL_TRY(check_values(values, count, error));
    double *sorted = bl_duplicate(values, count, sizeof *sorted);
    if (sorted == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    bl_status status = bl_sort_reals(sorted, count, error);
    if (status == BL_OK) {
        status = bl_johnson_fit_sorted(sorted, count, options, result, error);
    }
    free(sorted);
    return status;
}
