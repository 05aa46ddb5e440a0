/* Fitting a Johnson curve by giving it a sample's moments or percentiles. */
#ifndef BL_DIST_MATCHING_H
#define BL_DIST_MATCHING_H

#include "dist/johnson_fit.h"

/*
 * Each takes at least three distinct values in ascending order, and returns false if no curve (of
 * the family in `options`, if any) matches them. SN matches two moments or percentiles, SL three.
 * The result is held at options->lower, which must be set.
 */
bool bl_match_moments(const double *sorted, size_t count, const bl_johnson_options *options,
                      bl_johnson *result);
bool bl_match_percentiles(const double *sorted, size_t count, const bl_johnson_options *options,
                          bl_johnson *result);

/* The SB that spans the sample and has its mean and variance. There always is one. */
bl_johnson bl_match_range(const double *sorted, size_t count);

#endif
