#include "base/statistics.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

double bl_tally_variance(const bl_tally *tally)
{
    return tally->count < 2 ? 0 : tally->squares / (double)(tally->count - 1);
}

double bl_tally_deviation(const bl_tally *tally)
{
    return sqrt(bl_tally_variance(tally));
}

double bl_tally_half_width(const bl_tally *tally)
{
    if (tally->count < 2) {
        return HUGE_VAL;
    }
    const double count = (double)tally->count;
    return gsl_cdf_tdist_Pinv(0.975, count - 1) * sqrt(bl_tally_variance(tally) / count);
}

bl_moments bl_sample_moments(const double *values, size_t count)
{
    bl_tally tally = {0};
    for (size_t i = 0; i < count; i++) {
        bl_tally_add(&tally, values[i]);
    }
    if (!(tally.squares > 0)) {
        return (bl_moments){.mean = tally.mean, .kurtosis = 3};
    }

    bl_moments moments = {.mean = tally.mean, .variance = tally.squares / (double)count};
    const double scale = 1 / sqrt(moments.variance);
    for (size_t i = 0; i < count; i++) {
        const double z = (values[i] - moments.mean) * scale;
        moments.skewness += z * z * z;
        moments.kurtosis += z * z * z * z;
    }
    moments.skewness /= (double)count;
    moments.kurtosis /= (double)count;
    return moments;
}
