/* A sample summed up for a chart: a histogram, or its empirical distribution. */
#ifndef BL_PLOT_BINS_H
#define BL_PLOT_BINS_H

#include "base/error.h"
#include "plot/scale.h"

enum { BL_BINS_MAX = 10000 };

/* Bin i holds the values from edges[i] up to edges[i + 1]; the last includes its upper edge. */
typedef struct {
    size_t count;
    double edges[BL_BINS_MAX + 1];
    double tallies[BL_BINS_MAX];
    size_t not_finite;
    size_t not_positive; /* on a log axis */
    size_t beyond;       /* the axis's limits */
} bl_histogram;

/* Equal bins along `axis`. With `bins` of 0 their number suits the sample, and edges are round. */
void bl_histogram_fill(bl_histogram *histogram, const double *values, size_t count,
                       const bl_axis *axis, size_t bins);

/*
 * Turns `values` into the corners of their distribution function: each distinct finite value in
 * rising order, with the share at or below it in `shares`. Updates *count.
 */
BL_MUST_CHECK bl_status bl_cumulate(double *values, double *shares, size_t *count, bl_error *error);

#endif
