/* A source that shares the files among lanes of about equal rate, one for each thread. */
#include "workload/generate.h"

#include <stdlib.h>

#include "base/memory.h"
#include "workload/merge.h"

/* A stream with its hands and its share of a slice. */
#define STREAM_BYTES 1500.0

typedef struct {
    bl_source source;
    bl_generation request;
    uint8_t *lane_of; /* each file's, when there are several */
    double rate;      /* of the busiest lane */
    bl_merge merge;
} generator;

static bl_status read_merged(bl_source *source, bl_event *events, size_t capacity, size_t *count,
                             bl_error *error)
{
    return bl_merge_read(&((generator *)source)->merge, events, capacity, count, error);
}

static bl_status read_lone_stream(bl_source *source, bl_event *events, size_t capacity,
                                  size_t *count, bl_error *error)
{
    const bl_merge *merge = &((generator *)source)->merge;
    return bl_stream_read(merge->lanes[0].streams, merge->duration, merge->bare, events, capacity,
                          count, error);
}

static void free_generator(bl_source *source)
{
    generator *self = (generator *)source;
    bl_merge_release(&self->merge);
    free(self->lane_of);
    free(self);
}

static bl_status share_files(generator *self, bl_error *error)
{
    const bl_workload *workload = self->request.workload;
    self->lane_of = bl_allocate(workload->count, sizeof *self->lane_of);
    if (self->lane_of == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    double rates[BL_MERGED_MAX] = {0};
    for (uint32_t file = 0; file < workload->count; file++) {
        size_t lightest = 0;
        for (size_t lane = 1; lane < self->merge.lane_count; lane++) {
            lightest = rates[lane] < rates[lightest] ? lane : lightest;
        }
        rates[lightest] += bl_model_rate(&workload->models[file]);
        self->rate = fmax(self->rate, rates[lightest]);
        self->lane_of[file] = (uint8_t)lightest;
    }
    return BL_OK;
}

static bl_status start_lane(void *context, size_t item, const bl_worker *worker, bl_error *error)
{
    generator *self = context;
    const bl_generation *request = &self->request;
    for (uint32_t file = 0; file < request->workload->count; file++) {
        if (self->lane_of[file] == item) {
            BL_TRY(bl_lane_add(&self->merge.lanes[item], request->workload, file, request->seed,
                               request->duration, error));
            BL_TRY(bl_task_check(&worker->task, error));
        }
    }
    return BL_OK;
}

static double count_streams(const bl_generation *request)
{
    const bool whole = request->file == BL_WHOLE;
    double streams = 0;
    for (uint32_t i = 0; i < (whole ? request->workload->count : 1); i++) {
        streams += bl_walk_streams(&request->workload->models[whole ? i : request->file]);
    }
    return streams;
}

static bl_status start_lanes(generator *self, bl_error *error)
{
    const bl_generation *request = &self->request;
    if (request->file != BL_WHOLE) {
        self->rate = bl_model_rate(&request->workload->models[request->file]);
        return bl_lane_add(&self->merge.lanes[0], request->workload, request->file, request->seed,
                           request->duration, error);
    }
    self->merge.lane_count = (size_t)fmin(fmin(bl_task_threads(&self->merge.task), BL_MERGED_MAX),
                                          request->workload->count);
    BL_TRY(share_files(self, error));
    return bl_task_for_each(&self->merge.task, "", self->merge.lane_count, start_lane, self, error);
}

static bl_status start(generator *self, bl_error *error)
{
    const double streams = count_streams(&self->request);
    /* A lone stream is opened for every file of a validation, and is in order already. */
    if (streams == 1) {
        return start_lanes(self, error);
    }
    BL_TRY(bl_check_room(streams, "streams of bursts", STREAM_BYTES, error));
    BL_TRY(start_lanes(self, error));
    self->source.read = read_merged;
    return bl_merge_start(&self->merge, self->rate, error);
}

bl_status bl_workload_source(const bl_generation *request, const bl_task *task, bl_source **result,
                             bl_error *error)
{
    generator *self = bl_allocate(1, sizeof *self);
    if (self == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    self->source = (bl_source){&request->workload->vocabulary, request->duration, read_lone_stream,
                               free_generator};
    self->request = *request;
    /* Whoever drains the source shows the progress. */
    self->merge.task = (bl_task){.threads = task->threads, .cancel = task->cancel};
    self->merge.lane_count = 1;
    self->merge.duration = request->duration;
    self->merge.bare = request->bare;
    const bl_status status = start(self, error);
    if (status != BL_OK) {
        free_generator(&self->source);
        return status;
    }
    *result = &self->source;
    return BL_OK;
}

static bl_status open_arrivals(const bl_arrivals *arrivals, bl_time duration, uint64_t seed,
                               bl_source **result, bl_error *error)
{
    const bl_generation request = {arrivals->subject, arrivals->part, duration, seed, false};
    return bl_workload_source(&request, &(bl_task){0}, result, error);
}

bl_arrivals bl_workload_arrivals(const bl_workload *workload, uint32_t file)
{
    const double rate =
        file == BL_WHOLE ? bl_workload_rate(workload) : bl_model_rate(&workload->models[file]);
    return (bl_arrivals){workload, file, rate, open_arrivals};
}
