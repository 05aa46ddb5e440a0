#include "fidelity/measures.h"

#include <math.h>

/* Added to every gap before its logarithm, as a share of the mean gap, so that ties have one. */
#define GAP_FLOOR 1e-6

const double bl_dispersion_scales[BL_SCALES] = {0x1p-13, 0x1p-11, 0x1p-9, 0x1p-7, 0x1p-5, 0x1p-3};

static double dispersion(const bl_file *file, double seconds)
{
    const double width = fmax(seconds * (double)BL_SECOND, 1);
    const double intervals = fmax(round((double)file->window / width), 1);
    double squares = 0;
    for (size_t first = 0, end = 0; first < file->count; first = end) {
        const double next = floor((double)file->times[first] / width) + 1;
        const double limit = next < intervals ? next * width : HUGE_VAL;
        do {
            end++;
        } while (end < file->count && (double)file->times[end] < limit);
        squares += (double)(end - first) * (double)(end - first);
    }
    return fmax(squares / (double)file->count - (double)file->count / intervals, 0);
}

static double log_gap(const bl_file *file, size_t at, double least)
{
    return log(bl_time_seconds(file->times[at + 1] - file->times[at]) + least);
}

/* Logarithms, since a few idle gaps would otherwise decide everything. */
static void autocorrelate(const bl_file *file, double least, double *correlations)
{
    double sum = 0;
    const double first = file->count > 1 ? log_gap(file, 0, least) : 0;
    for (size_t at = 1; at + 1 < file->count; at++) {
        sum += log_gap(file, at, least) - first;
    }
    /* Summed from the first value, so that equal gaps have no deviation at all. */
    const double mean = first + sum / fmax((double)file->count - 1, 1);
    double recent[BL_LAGS + 1] = {0};
    double products[BL_LAGS + 1] = {0};
    for (size_t at = 0; at + 1 < file->count; at++) {
        recent[0] = log_gap(file, at, least) - mean;
        products[0] += recent[0] * recent[0];
#pragma GCC unroll 8
        for (size_t lag = BL_LAGS; lag > 0; lag--) {
            products[lag] += recent[0] * recent[lag];
            recent[lag] = recent[lag - 1];
        }
    }
    for (size_t lag = 1; products[0] > 0 && lag <= BL_LAGS; lag++) {
        correlations[lag - 1] = products[lag] / products[0];
    }
}

bl_measures bl_measure(const bl_file *file, const bl_yardstick *yardstick)
{
    bl_measures result = {.rate = (double)file->count / bl_time_seconds(file->window)};
    if (file->count == 0) {
        return result;
    }
    bl_conflict_looped(yardstick->staleness, file, NULL,
                       &(bl_conflict_curve){bl_paper_rates, result.conflict, BL_PAPER_RATES});
    result.queue = bl_congestion_of(file, yardstick->mean_gap);
    if (yardstick->thorough) {
        for (size_t scale = 0; scale < BL_SCALES; scale++) {
            result.dispersion[scale] =
                dispersion(file, bl_dispersion_scales[scale] * yardstick->window);
        }
        autocorrelate(file, GAP_FLOOR * yardstick->mean_gap, result.autocorrelation);
    }
    return result;
}
