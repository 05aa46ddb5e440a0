/* Synthetic events in time order, in memory that grows with the files and not with the events. */
#ifndef BL_WORKLOAD_GENERATE_H
#define BL_WORKLOAD_GENERATE_H

#include "trace/save.h"
#include "workload/workload.h"

typedef struct {
    const bl_workload *workload; /* outlives any source */
    uint32_t file;               /* or BL_WHOLE */
    bl_time duration;
    uint64_t seed;
    bool bare; /* times alone, the same ones, for callers that read nothing else */
} bl_generation;

/* The source uses the task's threads, and gives the same events on any number of them. */
BL_MUST_CHECK bl_status bl_workload_source(const bl_generation *request, const bl_task *task,
                                           bl_source **result, bl_error *error);

bl_arrivals bl_workload_arrivals(const bl_workload *workload, uint32_t file);

/* Each refuses at once, with an estimate, what the memory or the disk could not hold. */
BL_MUST_CHECK bl_status bl_generate_trace(const bl_generation *request, const bl_task *task,
                                          bl_trace **result, bl_error *error);
BL_MUST_CHECK bl_status bl_generate_file(const bl_generation *request, const char *path,
                                         const bl_save_options *options, const bl_task *task,
                                         uint64_t *count, bl_error *error);

#endif
