/* A sorted sample reduced to a bounded number of distinct order statistics, for fitting a CDF. */
#ifndef BL_DIST_RANKS_H
#define BL_DIST_RANKS_H

#include "dist/johnson_fit.h"

/* One value standing for a run of neighbouring ranks. */
typedef struct {
    double value;
    double level; /* where the CDF should pass: the middle rank over n + 1 */
    double share; /* the ranks that it stands for, over n + 1 */
} bl_rank;

typedef struct {
    size_t count;
    bl_rank points[BL_JOHNSON_POINTS_MAX];
    double lower; /* the bounds that the fit will be held within */
    double upper;
    bool tied; /* some value holds so much of the sample that no curve can follow it */
} bl_ranks;

/* The index after the last value equal to sorted[index]. */
size_t bl_end_of_ties(const double *sorted, size_t count, size_t index);

/*
 * Takes at most `most` points, closer together in the tails, and always both ends. An end that is
 * heavily tied becomes a bound, and its level is the edge of its atom.
 */
void bl_ranks_take(bl_ranks *self, const double *sorted, size_t count, size_t most, double lower);

#endif
