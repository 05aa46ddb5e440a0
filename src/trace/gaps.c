#include "trace/gaps.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/sort.h"
#include "base/statistics.h"

void bl_file_gaps(const bl_file *file, bl_time *gaps)
{
    for (size_t i = 1; i < file->count; i++) {
        gaps[i - 1] = file->times[i] - file->times[i - 1];
    }
}

bl_status bl_file_sorted_gaps(const bl_file *file, bl_time *gaps, bl_error *error)
{
    bl_file_gaps(file, gaps);
    return bl_sort_integers(gaps, bl_file_gap_count(file), error);
}

static void describe(const double *sorted, size_t count, bl_gap_statistics *result)
{
    const bl_moments moments = bl_sample_moments(sorted, count);
    result->mean = moments.mean;
    result->median = (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
    result->least = sorted[0];
    result->most = sorted[count - 1];
    while (result->ties < count && sorted[result->ties] == 0) {
        result->ties++;
    }
    if (count < 2) {
        return;
    }
    const double variance = moments.variance * (double)count / (double)(count - 1);
    result->deviation = sqrt(variance);
    result->skewness = variance > 0 ? moments.skewness : (double)NAN;
    if (moments.mean > 0) {
        result->variation = result->deviation / moments.mean;
        result->lexis = variance / moments.mean;
    }
}

bl_status bl_file_gap_statistics(const bl_file *file, bl_gap_statistics *result, bl_error *error)
{
    const size_t count = bl_file_gap_count(file);
    const double none = (double)NAN;
    *result = (bl_gap_statistics){count, 0, none, none, none, none, none, none, none, none};
    if (count == 0) {
        return BL_OK;
    }
    double *gaps = bl_allocate_raw(count, sizeof *gaps);
    if (gaps == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        gaps[i] = bl_time_seconds(file->times[i + 1] - file->times[i]);
    }
    const bl_status status = bl_sort_reals(gaps, count, error);
    if (status == BL_OK) {
        describe(gaps, count, result);
    }
    free(gaps);
    return status;
}
