/*
 * Moment matching. For a given skewness, SB and SU both have a delta below that of the lognormal
 * with that skewness, and their kurtosis moves steadily away from the lognormal's as delta falls.
 * So one search serves both: over delta for the kurtosis, and within it over gamma for the
 * skewness.
 */
#include "dist/matching.h"
#include "dist/normal.h"

enum { ROOT_STEPS_MAX = 100 };

#define ROOT_TOLERANCE 1e-9
#define PROGRESS 0.9 /* corrections go on while each leaves less than this part of the miss */
#define MATCHED 1e-7
#define NEAR 1e-3 /* a skewness or a kurtosis this close to a simpler family's counts as equal */
#define DELTA_MIN 1e-6
#define DELTA_MAX 1e3

typedef struct {
    bl_johnson curve; /* the latest trial, with xi = 0 and lambda = 1 */
    bl_moments moments;
    bl_moments wanted;
} search;

typedef double mismatch(search *self, double trial);

/*
 * Leaves the search at a root between `a` and `b`, or at the better end if they enclose none. This
 * is the Illinois method; GSL's solvers would put an allocation inside the nested loop.
 */
static void find_root(search *self, mismatch *function, double a, double b)
{
    double at_a = function(self, a);
    double at_b = function(self, b);
    if ((at_a < 0) == (at_b < 0)) {
        function(self, fabs(at_a) < fabs(at_b) ? a : b);
        return;
    }
    for (size_t step = 0; step < ROOT_STEPS_MAX && fabs(at_b) > ROOT_TOLERANCE; step++) {
        const double secant = b - at_b * (b - a) / (at_b - at_a);
        const double next = (secant - a) * (secant - b) < 0 ? secant : (a + b) / 2;
        const double at_next = function(self, next);
        const bool crossed = (at_next < 0) != (at_b < 0);
        a = crossed ? b : a;
        at_a = crossed ? at_b : at_a / 2;
        b = next;
        at_b = at_next;
    }
}

static void try_gamma(search *self, double gamma)
{
    self->curve.gamma = gamma;
    self->moments = bl_johnson_moments(&self->curve);
}

/* Far enough for the curve to be its lognormal limit, or for a step to cut off almost nothing. */
static double gamma_reach(double delta)
{
    return 25 * delta + 8;
}

static double skewness_mismatch(search *self, double gamma)
{
    try_gamma(self, gamma);
    return asinh(self->moments.skewness) - asinh(self->wanted.skewness);
}

static double kurtosis_mismatch(search *self, double log_delta)
{
    self->curve.delta = exp(log_delta);
    const bool rising = (self->curve.family == BL_JOHNSON_SB) == (self->wanted.skewness > 0);
    find_root(self, skewness_mismatch, 0, (rising ? 1 : -1) * gamma_reach(self->curve.delta));
    return log(self->moments.kurtosis / self->wanted.kurtosis);
}

/* On these two scales the mismatches are nearly straight lines, so a few secants find the roots. */
static double mean_mismatch(search *self, double gamma)
{
    try_gamma(self, gamma);
    return bl_normal_quantile(self->moments.mean) - bl_normal_quantile(self->wanted.mean);
}

static double variance_mismatch(search *self, double log_delta)
{
    self->curve.delta = exp(log_delta);
    find_root(self, mean_mismatch, 0, gamma_reach(self->curve.delta));
    const double most = self->wanted.mean * (1 - self->wanted.mean);
    return log(self->moments.variance / self->wanted.variance * (most - self->wanted.variance) /
               (most - self->moments.variance));
}

/* The moments of (x - origin) / unit, which neither overflow nor vanish as those of x might. */
static bl_moments moments_in_unit(const double *values, size_t count, double origin, double unit)
{
    double mean = 0;
    for (size_t i = 0; i < count; i++) {
        mean += (values[i] - origin) / unit;
    }
    mean /= (double)count;
    double sums[3] = {0};
    for (size_t i = 0; i < count; i++) {
        const double deviation = (values[i] - origin) / unit - mean;
        sums[0] += deviation * deviation;
        sums[1] += deviation * deviation * deviation;
        sums[2] += deviation * deviation * deviation * deviation;
    }
    const double variance = sums[0] / (double)count;
    return (bl_moments){mean, variance, sums[1] / sums[0] / sqrt(variance),
                        sums[2] / sums[0] / variance};
}

/* The lognormal with this skewness: with w = exp(1 / delta^2), it is (w + 2) sqrt(w - 1). */
static bl_johnson lognormal_with(double skewness)
{
    const double root = 2 * sinh(asinh(skewness / 2) / 3);
    const double delta = fmin(DELTA_MAX, 1 / sqrt(log1p(root * root)));
    return bl_johnson_make(BL_JOHNSON_SL, 0, delta, 0, skewness < 0 ? -1 : 1);
}

static bl_johnson_family family_with(bl_moments wanted)
{
    const bl_johnson lognormal = lognormal_with(wanted.skewness);
    const double excess = wanted.kurtosis - bl_johnson_moments(&lognormal).kurtosis;
    if (fabs(excess) < NEAR) {
        return fabs(wanted.skewness) < NEAR ? BL_JOHNSON_SN : BL_JOHNSON_SL;
    }
    return excess < 0 ? BL_JOHNSON_SB : BL_JOHNSON_SU;
}

static bool find_shape(search *self, bl_johnson_family family)
{
    const bl_johnson lognormal = lognormal_with(self->wanted.skewness);
    self->curve = family == BL_JOHNSON_SL ? lognormal : bl_johnson_make(family, 0, 1, 0, 1);
    if (family == BL_JOHNSON_SN || family == BL_JOHNSON_SL) {
        try_gamma(self, 0);
        return true;
    }
    /* At a delta of 0.2 SU's kurtosis is beyond that of any sample. */
    find_root(self, kurtosis_mismatch, log(family == BL_JOHNSON_SB ? DELTA_MIN : 0.2),
              log(lognormal.delta));
    return fabs(self->moments.kurtosis / self->wanted.kurtosis - 1) < NEAR &&
           fabs(self->moments.skewness - self->wanted.skewness) < NEAR;
}

static bool find_curve(bl_moments wanted, const bl_johnson_options *options, bl_johnson *result)
{
    search self = {.wanted = wanted};
    if (!(wanted.variance > 0) ||
        !find_shape(&self, options->has_family ? options->family : family_with(wanted))) {
        return false;
    }
    const double scale = sqrt(wanted.variance / self.moments.variance);
    *result = self.curve;
    result->lambda *= scale;
    result->xi = wanted.mean - scale * self.moments.mean;
    return true;
}

/* Moves the aim by as much as the curve misses the moments that it can match; returns the miss. */
static double correct(bl_moments *aim, bl_moments wanted, const bl_johnson *curve)
{
    const bl_moments got = bl_johnson_moments(curve);
    const bl_moments miss = {wanted.mean - got.mean, wanted.variance - got.variance,
                             curve->family >= BL_JOHNSON_SL ? wanted.skewness - got.skewness : 0,
                             curve->family >= BL_JOHNSON_SB ? wanted.kurtosis - got.kurtosis : 0};
    *aim = (bl_moments){aim->mean + miss.mean, aim->variance + miss.variance,
                        aim->skewness + miss.skewness, aim->kurtosis + miss.kurtosis};
    return fabs(miss.mean) / sqrt(wanted.variance) + fabs(miss.variance) / wanted.variance +
           fabs(miss.skewness) + fabs(miss.kurtosis) / wanted.kurtosis;
}

/* A bound that cuts into the curve shifts its moments, so the aim is corrected until they match. */
bool bl_match_moments(const double *sorted, size_t count, const bl_johnson_options *options,
                      bl_johnson *result)
{
    const double range = sorted[count - 1] - sorted[0];
    const bl_moments wanted = moments_in_unit(sorted, count, sorted[0], range);
    bl_moments aim = wanted;
    double miss = HUGE_VAL;
    double before = HUGE_VAL;
    do {
        if (!find_curve(aim, options, result)) {
            return false;
        }
        result->lower = (options->lower - sorted[0]) / range;
        before = miss;
        miss = correct(&aim, wanted, result);
    } while (miss > MATCHED && miss < PROGRESS * before);
    result->xi = sorted[0] + result->xi * range;
    result->lambda *= range;
    result->lower = options->lower;
    return miss < NEAR;
}

bl_johnson bl_match_range(const double *sorted, size_t count)
{
    const double range = sorted[count - 1] - sorted[0];
    search self = {.curve = bl_johnson_make(BL_JOHNSON_SB, 0, 1, 0, 1),
                   .wanted = moments_in_unit(sorted, count, sorted[0], range)};
    const bool mirrored = self.wanted.mean > 0.5;
    self.wanted.mean = mirrored ? 1 - self.wanted.mean : self.wanted.mean;
    find_root(&self, variance_mismatch, log(DELTA_MIN), log(DELTA_MAX));
    return bl_johnson_make(BL_JOHNSON_SB, mirrored ? -self.curve.gamma : self.curve.gamma,
                           self.curve.delta, sorted[0], range);
}
