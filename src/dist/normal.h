/* The standard normal distribution, to full relative precision in both tails. */
#ifndef BL_DIST_NORMAL_H
#define BL_DIST_NORMAL_H

#include <gsl/gsl_cdf.h>
#include <math.h>

static inline double bl_normal_cdf(double z)
{
    return 0.5 * erfc(-z * M_SQRT1_2);
}

static inline double bl_normal_pdf(double z)
{
    return 0.5 * M_2_SQRTPI * M_SQRT1_2 * exp(-0.5 * z * z);
}

static inline double bl_normal_quantile(double p)
{
    return gsl_cdf_ugaussian_Pinv(p);
}

#endif
