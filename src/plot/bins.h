/* A sample summed up for a chart: a histogram, or its empirical distribution. */
#ifndef BL_PLOT_BINS_H
#define BL_PLOT_BINS_H

#include "base/error.h"
#include "plot/scale.h"

enum { BL_BINS_MAX = 10000 };

/* The values of a sample that an axis cannot show. */
typedef struct {
    size_t not_finite;
    size_t not_positive; /* on a log axis */
    size_t beyond;       /* the axis's limits */
} bl_omissions;

/* Bin i holds the values from edges[i] up to edges[i + 1]; the last includes its upper edge. */
typedef struct {
    size_t count;
    double edges[BL_BINS_MAX + 1];
    double tallies[BL_BINS_MAX];
    bl_omissions omitted;
} bl_histogram;

/* Equal bins along `axis`. With `bins` of 0 their number suits the sample, and edges are round. */
void bl_histogram_fill(bl_histogram *histogram, const double *values, size_t count,
                       const bl_axis *axis, size_t bins);

/* The corners of a distribution function: each distinct value, and the share at or below it. */
typedef struct {
    size_t count;
    double *values; /* the caller's, with room for one more than the sample */
    double *shares;
    bl_omissions omitted;
} bl_staircase;

/* The first value comes twice, to give the first step a foot. Omitted values still raise shares. */
BL_MUST_CHECK bl_status bl_staircase_fill(bl_staircase *stairs, const double *values, size_t count,
                                          const bl_axis *axis, bl_error *error);

#endif
