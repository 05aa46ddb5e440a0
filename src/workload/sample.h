/* One file as the fitting methods see it. Private to workload/. */
#ifndef BL_WORKLOAD_SAMPLE_H
#define BL_WORKLOAD_SAMPLE_H

#include "replica/exact.h"
#include "workload/fit.h"

typedef struct {
    bl_file file; /* at least one event, in a window of some length */
    bl_clustering clustering;
    const bl_fit_options *options;
    const bl_staleness *staleness; /* of the paper's replication */
    bl_time tick;                  /* of the trace's clock, as far as other files show it */
    bool hurried;                  /* the trace is too large to search every file */
    const bl_task *task;
} bl_sample;

/* Each fills the laws of a model whose origin holds the clustering. */
typedef bl_status bl_fit_function(const bl_sample *sample, bl_model *model, bl_error *error);

BL_MUST_CHECK bl_fit_function bl_fit_auto;
BL_MUST_CHECK bl_fit_function bl_fit_paper;
BL_MUST_CHECK bl_fit_function bl_fit_poisson;
BL_MUST_CHECK bl_fit_function bl_fit_resample;

/* The gap that joins the last event to the first when the window is a circle. */
static inline bl_time bl_closing_gap(const bl_file *file)
{
    return file->window - file->times[file->count - 1] + file->times[0];
}

/* Euclid's, for numbers that are not negative. */
static inline int64_t bl_common_divisor(int64_t divisor, int64_t value)
{
    /* Block sizes are mostly powers of two, which need no division. */
    if (divisor > 0 && (divisor & (divisor - 1)) == 0 && (value & (divisor - 1)) == 0) {
        return divisor;
    }
    while (divisor > 1) {
        const int64_t rest = value % divisor;
        if (rest == 0) {
            return divisor;
        }
        value = divisor;
        divisor = rest;
    }
    return divisor == 0 ? value : 1;
}

/* The largest power of ten, up to `tick`, that divides every gap between these times. */
bl_time bl_decimal_tick(const bl_time *times, size_t count, bl_time tick);

#endif
