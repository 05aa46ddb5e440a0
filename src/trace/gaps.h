/* The gaps between a file's events, and their statistics (Ware, Page and Nelson 1996, Table 1). */
#ifndef BL_TRACE_GAPS_H
#define BL_TRACE_GAPS_H

#include "trace/trace.h"

static inline size_t bl_file_gap_count(const bl_file *file)
{
    return file->count > 0 ? file->count - 1 : 0;
}

/* Both fill bl_file_gap_count() gaps: in time order, and rising. */
void bl_file_gaps(const bl_file *file, bl_time *gaps);
BL_MUST_CHECK bl_status bl_file_sorted_gaps(const bl_file *file, bl_time *gaps, bl_error *error);

/* In seconds. What the gaps are too few or too alike to define is NaN. */
typedef struct {
    size_t count;
    size_t ties;
    double mean;
    double deviation;
    double median;
    double variation; /* deviation over mean */
    double lexis;     /* variance over mean */
    double skewness;
    double least;
    double most;
} bl_gap_statistics;

BL_MUST_CHECK bl_status bl_file_gap_statistics(const bl_file *file, bl_gap_statistics *result,
                                               bl_error *error);

#endif
