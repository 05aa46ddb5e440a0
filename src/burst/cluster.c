#include "burst/cluster.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "burst/poisson.h"
#include "trace/gaps.h"

const char *const bl_cluster_method_names[BL_CLUSTER_METHODS] = {
    [BL_CLUSTER_AUTO] = "auto", [BL_CLUSTER_PAPER] = "paper"};

const char *const bl_file_kind_names[BL_KINDS] = {
    [BL_KIND_BURSTY] = "bursty", [BL_KIND_POISSON] = "poisson", [BL_KIND_REGULAR] = "regular"};

bl_cluster_options bl_cluster_defaults(void)
{
    return (bl_cluster_options){
        .method = BL_CLUSTER_AUTO, .threshold = 2, .poisson_test = true, .level = 0.05};
}

bl_clustering bl_clustering_after(bl_heights heights, size_t merges)
{
    return (bl_clustering){
        .kind = merges == heights.count ? BL_KIND_REGULAR : BL_KIND_BURSTY,
        .count = heights.count - merges + 1,
        .iterations = merges,
        .max_intra = merges > 0 ? heights.values[merges - 1] : BL_NO_GAP,
        .min_inter = merges < heights.count ? heights.values[merges] : BL_NO_GAP,
        .p_value = (double)NAN,
    };
}

static size_t merges_by_override(bl_heights heights, bl_override override)
{
    const bl_time value = bl_time_from_seconds(override.seconds);
    return override.kind == BL_OVERRIDE_GAP ? bl_stop_at_gap(heights, value)
                                            : bl_stop_at_threshold(heights, value);
}

static size_t merges_by_method(bl_heights heights, const bl_cluster_options *options)
{
    return options->method == BL_CLUSTER_PAPER
               ? bl_stop_at_threshold(heights, bl_time_from_seconds(options->threshold))
               : bl_stop_at_step(heights);
}

static bl_status decide(const bl_file *file, bl_heights heights, const bl_cluster_options *options,
                        bl_override override, bl_clustering *result, bl_error *error)
{
    if (override.kind != BL_OVERRIDE_NONE) {
        *result = bl_clustering_after(heights, merges_by_override(heights, override));
        result->overridden = true;
        return BL_OK;
    }
    double p_value = (double)NAN;
    if (options->poisson_test) {
        BL_TRY(bl_poisson_test(file, heights, &p_value, error));
    }
    const bool is_poisson = p_value >= options->level;
    *result = bl_clustering_after(heights, is_poisson ? 0 : merges_by_method(heights, options));
    result->kind = is_poisson ? BL_KIND_POISSON : result->kind;
    result->p_value = p_value;
    return BL_OK;
}

bl_status bl_cluster(const bl_file *file, const bl_cluster_options *options, bl_override override,
                     bl_clustering *result, bl_error *error)
{
    bl_time *gaps = bl_allocate_raw(bl_file_gap_count(file), sizeof *gaps);
    if (gaps == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    bl_status status = bl_file_sorted_gaps(file, gaps, error);
    if (status == BL_OK) {
        const bl_heights heights = {gaps, bl_file_gap_count(file)};
        status = decide(file, heights, options, override, result, error);
    }
    if (status == BL_OK && file->count == 0) {
        result->count = 0;
    }
    free(gaps);
    return status;
}

void bl_cluster_samples(const bl_file *file, const bl_clustering *clustering,
                        const bl_burst_samples *samples)
{
    size_t bursts = 0;
    size_t within = 0;
    bl_time last_start = 0;
    for (size_t i = 0; i < file->count; i++) {
        if (i > 0 && file->times[i] - file->times[i - 1] <= clustering->max_intra) {
            samples->intra[within++] = bl_time_seconds(file->times[i] - file->times[i - 1]);
            samples->sizes[bursts - 1]++;
        } else {
            samples->inter[bursts] = bl_time_seconds(file->times[i] - last_start);
            samples->sizes[bursts++] = 1;
            last_start = file->times[i];
        }
    }
}

typedef struct {
    const bl_cluster_job *job;
    bl_clustering *results;
} job_run;

static bl_status cluster_one(void *context, size_t item, const bl_worker *worker, bl_error *error)
{
    (void)worker;
    const job_run *run = context;
    const bl_file file = bl_trace_file(run->job->trace, run->job->files[item]);
    return bl_cluster(&file, &run->job->options, bl_overrides_find(run->job->overrides, file.name),
                      &run->results[item], error);
}

bl_status bl_cluster_files(const bl_cluster_job *job, const bl_task *task, bl_clustering *results,
                           bl_error *error)
{
    job_run run = {job, results};
    return bl_task_for_each(task, "clustering", job->count, cluster_one, &run, error);
}
