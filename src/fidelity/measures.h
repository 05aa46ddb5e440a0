/* What one file's times are judged by. Recorded and synthetic times go through the same code. */
#ifndef BL_FIDELITY_MEASURES_H
#define BL_FIDELITY_MEASURES_H

#include "replica/exact.h"
#include "workload/congestion.h"

enum { BL_SCALES = 6, BL_LAGS = 8 };

/* The lengths of interval for the index of dispersion, as shares of the trace's window. */
extern const double bl_dispersion_scales[BL_SCALES];

/* Taken from the recorded file, so that both are measured alike. */
typedef struct {
    const bl_staleness *staleness;
    double window;
    double mean_gap;
    bool thorough; /* adds dispersion and autocorrelation */
} bl_yardstick;

typedef struct {
    double rate;
    double conflict[BL_PAPER_RATES];
    bl_congestion queue;
    double dispersion[BL_SCALES];    /* variance over mean of the counts in intervals */
    double autocorrelation[BL_LAGS]; /* of the gaps' logarithms, at lags from 1 */
} bl_measures;

/* For a file looped over its window, which has a length. Without events everything is 0. */
bl_measures bl_measure(const bl_file *file, const bl_yardstick *yardstick);

#endif
