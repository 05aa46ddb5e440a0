/* The two models that a two-level one has to beat. Neither knows of bursts. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/sort.h"
#include "trace/gaps.h"
#include "workload/sample.h"

static bl_status set_renewal(bl_model *model, bl_law *gaps, double count, bl_error *error)
{
    BL_TRY(bl_model_set(model, BL_PART_INTER, gaps, error));
    return bl_model_set(model, BL_PART_SIZES, bl_law_constant(1, count), error);
}

bl_status bl_fit_poisson(const bl_sample *sample, bl_model *model, bl_error *error)
{
    const double count = (double)sample->file.count;
    const double mean = bl_time_seconds(sample->file.window) / count;
    return set_renewal(model, bl_law_exponential(mean, count), count, error);
}

static bl_status resample(const bl_file *file, bl_time *gaps, bl_bin *bins, bl_model *model,
                          bl_error *error)
{
    bl_file_gaps(file, gaps);
    gaps[file->count - 1] = bl_closing_gap(file);
    BL_TRY(bl_sort_integers(gaps, file->count, error));
    size_t distinct = 0;
    for (size_t i = 0; i < file->count; i++) {
        if (i + 1 == file->count || gaps[i + 1] != gaps[i]) {
            const double gap = bl_time_seconds(gaps[i]);
            bins[distinct++] = (bl_bin){gap, gap, (double)(i + 1)};
        }
    }
    return set_renewal(model, bl_law_table(bins, distinct, BL_WHY_RECORDED), (double)file->count,
                       error);
}

bl_status bl_fit_resample(const bl_sample *sample, bl_model *model, bl_error *error)
{
    bl_time *gaps = bl_allocate_raw(sample->file.count, sizeof *gaps);
    bl_bin *bins = bl_allocate_raw(sample->file.count, sizeof *bins);
    bl_status status = gaps != NULL && bins != NULL ? BL_OK : BL_FAIL_MEMORY(error);
    if (status == BL_OK) {
        status = resample(&sample->file, gaps, bins, model, error);
    }
    free(gaps);
    free(bins);
    return status;
}
