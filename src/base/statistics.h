/* Running and whole-sample statistics. */
#ifndef BL_BASE_STATISTICS_H
#define BL_BASE_STATISTICS_H

#include <stddef.h>
#include <stdint.h>

/* Mean and variance of a stream by Welford's update. A zeroed tally is empty. */
typedef struct {
    uint64_t count;
    double mean;
    double squares; /* of deviations from the mean */
} bl_tally;

static inline void bl_tally_add(bl_tally *tally, double value)
{
    const double step = value - tally->mean;
    tally->mean += step / (double)++tally->count;
    tally->squares += step * (value - tally->mean);
}

/* The sample variance and deviation; 0 below two values. */
double bl_tally_variance(const bl_tally *tally);
double bl_tally_deviation(const bl_tally *tally);

/* Half the width of Student's 95% interval for the mean; infinite below two values. */
double bl_tally_half_width(const bl_tally *tally);

/* Kurtosis is 3 for a normal distribution. */
typedef struct {
    double mean;
    double variance;
    double skewness;
    double kurtosis;
} bl_moments;

/* Moments about the mean, divided by `count`. Without spread, skewness is 0 and kurtosis 3. */
bl_moments bl_sample_moments(const double *values, size_t count);

#endif
