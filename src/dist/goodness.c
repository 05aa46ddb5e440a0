/*
 * The quadratic statistics are integrals over u = F(x) of (F_n - u)^2, weighted by 1 / (u (1 - u))
 * for Anderson and Darling's. Summed stretch by stretch they give the textbook values for a
 * continuous F. Across an atom, F_n is taken to rise along with u, so a perfect fit scores 0.
 */
#include "dist/goodness.h"

#include "dist/normal.h"
#include "dist/ranks.h"

enum { VALUES_PER_STEP = 1 << 16 };

/* A point on the path of the sample's CDF against the distribution's. */
typedef struct {
    double empirical;
    double below; /* u */
    double above; /* 1 - u, which keeps its digits in the upper tail */
} corner;

static corner corner_at(double z, size_t rank, size_t count)
{
    return (corner){(double)rank / (double)count, bl_normal_cdf(z), bl_normal_cdf(-z)};
}

/* The integral of c^2 / u from `near` to `far`. A c that is 0 but for rounding counts as 0. */
static double pole(double c, double near, double far)
{
    return near == 0 && fabs(c) < 1e-9 ? 0 : c * c * log(far / near);
}

static void add_stretch(bl_goodness *sums, corner from, corner to)
{
    const double first = from.empirical - from.below;
    const double last = to.empirical - to.below;
    const double width = to.below < 0.5 ? to.below - from.below : from.above - to.above;
    sums->kolmogorov_smirnov = fmax(sums->kolmogorov_smirnov, fabs(last));
    if (width > 0) {
        const double slope = (to.empirical - from.empirical) / width - 1;
        sums->cramer_von_mises += width * (first * first + first * last + last * last) / 3;
        sums->anderson_darling += pole(first - slope * from.below, from.below, to.below) +
                                  pole(last + slope * to.above, to.above, from.above) -
                                  slope * slope * width;
    }
}

bl_status bl_johnson_goodness(const bl_johnson *self, const double *sorted, size_t count,
                              const bl_task *task, bl_goodness *result, bl_error *error)
{
    bl_goodness sums = {0};
    corner reached = {0, 0, 1};
    for (size_t start = 0, steps = 0; start < count; steps++) {
        const size_t end = bl_end_of_ties(sorted, count, start);
        const corner before = corner_at(bl_johnson_score_before(self, sorted[start]), start, count);
        const corner after = corner_at(bl_johnson_score(self, sorted[start]), end, count);
        add_stretch(&sums, reached, before);
        add_stretch(&sums, before, after);
        if (after.below == 0 || before.above == 0) {
            sums.anderson_darling = HUGE_VAL;
        }
        reached = after;
        start = end;
        if (steps % VALUES_PER_STEP == 0) {
            BL_TRY(bl_task_step(task, "comparing", (double)end / (double)count, error));
        }
    }
    add_stretch(&sums, reached, (corner){1, 1, 0});
    const double weighted = isnan(sums.anderson_darling) ? HUGE_VAL : sums.anderson_darling;
    *result = (bl_goodness){sums.kolmogorov_smirnov, (double)count * fmax(0, weighted),
                            (double)count * sums.cramer_von_mises};
    return BL_OK;
}
