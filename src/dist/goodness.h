/* How far a sample lies from a distribution. Each statistic allows for ties and for atoms. */
#ifndef BL_DIST_GOODNESS_H
#define BL_DIST_GOODNESS_H

#include "base/task.h"
#include "dist/johnson.h"

typedef struct {
    double kolmogorov_smirnov; /* the largest distance between the two CDFs */
    double anderson_darling;   /* infinite if a value lies where the distribution has none */
    double cramer_von_mises;
} bl_goodness;

/* For at least one value, in ascending order. */
BL_MUST_CHECK bl_status bl_johnson_goodness(const bl_johnson *self, const double *sorted,
                                            size_t count, const bl_task *task, bl_goodness *result,
                                            bl_error *error);

#endif
