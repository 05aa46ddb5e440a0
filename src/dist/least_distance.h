/* Fitting a curve by bringing its CDF as near as possible to the sample's. */
#ifndef BL_DIST_LEAST_DISTANCE_H
#define BL_DIST_LEAST_DISTANCE_H

#include "dist/ranks.h"

/* What is measured, of the errors e_j = F(x_(j)) - j / (n + 1). */
typedef enum {
    BL_ERRORS_PLAIN,
    BL_ERRORS_STANDARDISED, /* each over its own deviation */
    BL_ERRORS_DIFFERENCED,  /* e_j - e_(j-1), which undoes their correlation */
} bl_errors;

typedef struct {
    bl_errors errors;
    double power; /* of the norm: 1, 2, or a power of 2 large enough to stand for the maximum */
} bl_distance;

/* Fits one of the four curves to three points or more, and returns the distance that is left. */
double bl_least_distance(const bl_ranks *ranks, bl_johnson_family family, bl_distance distance,
                         bl_johnson *result);

#endif
