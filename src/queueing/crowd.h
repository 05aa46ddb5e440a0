/*
 * The stretch at a centre from the mean number found there, which is all that approximate MVA
 * knows. At a fixed rate the mean is enough. A load-dependent centre needs the distribution: it is
 * taken from a birth-death process with the centre's own rates, a source that dries up as the rest
 * of the network empties, and the intensity that gives the known mean.
 */
#ifndef BL_QUEUEING_CROWD_H
#define BL_QUEUEING_CROWD_H

#include "queueing/closed.h"

typedef struct {
    uint64_t most; /* that could be found */
    double mean;

    /* From 0 if the rest of the network is a delay to 1 if it is one queue; 1/K for K equal ones.
     */
    double concentration;
} bl_crowd;

/* The most queue lengths that are weighed at the centre. */
uint64_t bl_crowd_terms(const bl_centre *centre);

/* *tilt, the logarithm of the intensity, starts at 0 and makes the next call cheaper. */
double bl_crowd_stretch(const bl_centre *centre, bl_crowd crowd, double *tilt);

#endif
