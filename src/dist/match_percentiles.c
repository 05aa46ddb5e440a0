/*
 * Percentile matching in closed form (Slifker and Shapiro, 1980). The four percentiles have normal
 * scores -3z, -z, z and 3z; the two outer distances, over the inner one, decide family and shape.
 */
#include "dist/matching.h"
#include "dist/normal.h"

#define Z 0.524
#define NEAR 1e-3 /* a ratio this close to a simpler family's counts as equal */

typedef struct {
    double z;
    double middle; /* halfway between the inner percentiles */
    double inner;  /* the distance between them */
    double above;  /* the outer distances, over the inner one */
    double below;
} spacing;

static double percentile(const double *sorted, size_t count, double z)
{
    const double position = fmax(0, bl_normal_cdf(z) * (double)count - 0.5);
    const size_t index = (size_t)fmin(position, (double)(count - 2));
    return sorted[index] + fmin(1, position - (double)index) * (sorted[index + 1] - sorted[index]);
}

static spacing measure(const double *sorted, size_t count)
{
    /* A small sample does not reach as far as 3 Z. */
    const double z = fmin(Z, -bl_normal_quantile(0.5 / (double)count) / 3);
    const double low = percentile(sorted, count, -z);
    const double high = percentile(sorted, count, z);
    return (spacing){z, (low + high) / 2, high - low,
                     (percentile(sorted, count, 3 * z) - high) / (high - low),
                     (low - percentile(sorted, count, -3 * z)) / (high - low)};
}

static bl_johnson match_normal(spacing at)
{
    return bl_johnson_make(BL_JOHNSON_SN, 0, 1, at.middle, at.inner / (2 * at.z));
}

static bl_johnson match_lognormal(spacing at)
{
    const double ratio = fmax(at.above, at.below);
    const double scale = (at.above < at.below ? -at.inner : at.inner) / (ratio - 1);
    return bl_johnson_make(BL_JOHNSON_SL, 0, 2 * at.z / log(ratio),
                           at.middle - scale * (ratio + 1) / 2, scale * sqrt(ratio));
}

static bl_johnson match_bounded(spacing at)
{
    const double product = (1 + 1 / at.above) * (1 + 1 / at.below);
    const double excess = 1 / (at.above * at.below) - 1;
    const double lean = (1 / at.below - 1 / at.above) / (2 * excess);
    const double delta = at.z / acosh(sqrt(product) / 2);
    const double lambda = at.inner * sqrt(product * (product - 4)) / excess;
    return bl_johnson_make(BL_JOHNSON_SB, delta * asinh(lean * sqrt(product - 4)), delta,
                           at.middle - lambda / 2 + at.inner * lean, lambda);
}

static bl_johnson match_unbounded(spacing at)
{
    const double sum = at.above + at.below;
    const double root = sqrt(at.above * at.below - 1);
    const double lean = (at.below - at.above) / 2;
    const double delta = 2 * at.z / acosh(sum / 2);
    return bl_johnson_make(BL_JOHNSON_SU, delta * asinh(lean / root), delta,
                           at.middle + at.inner * lean / (sum - 2),
                           2 * at.inner * root / ((sum - 2) * sqrt(sum + 2)));
}

static bl_johnson_family family_with(spacing at)
{
    const double excess = at.above * at.below - 1;
    if (fabs(excess) < NEAR) {
        return fabs(at.above - 1) < NEAR ? BL_JOHNSON_SN : BL_JOHNSON_SL;
    }
    return excess < 0 ? BL_JOHNSON_SB : BL_JOHNSON_SU;
}

bool bl_match_percentiles(const double *sorted, size_t count, const bl_johnson_options *options,
                          bl_johnson *result)
{
    static bl_johnson (*const matchers[BL_JOHNSON_CURVES])(spacing) = {
        match_normal, match_lognormal, match_bounded, match_unbounded};
    const spacing at = measure(sorted, count);
    *result = matchers[options->has_family ? options->family : family_with(at)](at);
    result->lower = options->lower;
    /* Tied percentiles, or the wrong family, leave a parameter out of range or not a number. */
    bl_error ignored;
    return bl_johnson_check(result, &ignored) == BL_OK;
}
