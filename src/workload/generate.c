/* The files are shared among lanes, which threads fill side by side and the reader merges. */
#include "workload/generate.h"

#include <stdlib.h>

#include "base/memory.h"
#include "workload/lane.h"

/* With more lanes than this, the merge on one thread would be the limit. */
enum { LANES_MAX = 8, LANE_EVENTS = 1 << 15, CACHE_LINE = 64 };

typedef struct {
    bl_lane lane;
    bl_event *events;
    size_t next;
    size_t count;
    bool ended;
    char apart[CACHE_LINE]; /* keeps threads off each other's lines */
} buffered_lane;

typedef struct {
    bl_source source;
    bl_generation request;
    bl_task task;
    uint8_t *lane_of; /* each file's, when there are several */
    size_t lane_count;
    buffered_lane lanes[LANES_MAX];
} generator;

static bl_status refill(void *context, size_t item, const bl_worker *worker, bl_error *error)
{
    (void)worker;
    generator *self = context;
    buffered_lane *lane = &self->lanes[item];
    if (lane->ended) {
        return BL_OK;
    }
    const size_t kept = lane->count - lane->next;
    memmove(lane->events, lane->events + lane->next, kept * sizeof *lane->events);
    size_t added = 0;
    BL_TRY(bl_lane_read(&lane->lane, self->source.duration, lane->events + kept, LANE_EVENTS - kept,
                        &added, error));
    lane->next = 0;
    lane->count = kept + added;
    lane->ended = lane->count < LANE_EVENTS;
    return BL_OK;
}

static bool is_starved(const buffered_lane *lane)
{
    return lane->next == lane->count && !lane->ended;
}

/* NULL when every lane is empty. */
static inline buffered_lane *earliest_lane(generator *self)
{
    buffered_lane *earliest = NULL;
    bl_time time = BL_NEVER;
    uint32_t file = 0;
    for (buffered_lane *lane = self->lanes; lane < self->lanes + self->lane_count; lane++) {
        if (lane->next < lane->count) {
            const bl_event *event = &lane->events[lane->next];
            const bool earlier = event->time - (event->file < file) < time;
            earliest = earlier ? lane : earliest;
            time = earlier ? event->time : time;
            file = earlier ? event->file : file;
        }
    }
    return earliest;
}

static bl_status read_merged(bl_source *source, bl_event *events, size_t capacity, size_t *count,
                             bl_error *error)
{
    generator *self = (generator *)source;
    size_t filled = 0;
    for (buffered_lane *lane = NULL; filled < capacity && (lane = earliest_lane(self)) != NULL;) {
        events[filled++] = lane->events[lane->next++];
        if (is_starved(lane)) {
            BL_TRY(bl_task_for_each(&self->task, "", self->lane_count, refill, self, error));
        }
    }
    *count = filled;
    return BL_OK;
}

static bl_status read_single(bl_source *source, bl_event *events, size_t capacity, size_t *count,
                             bl_error *error)
{
    generator *self = (generator *)source;
    return bl_lane_read(&self->lanes[0].lane, source->duration, events, capacity, count, error);
}

static void free_generator(bl_source *source)
{
    generator *self = (generator *)source;
    for (size_t i = 0; i < self->lane_count; i++) {
        bl_lane_release(&self->lanes[i].lane);
        free(self->lanes[i].events);
    }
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
    double rates[LANES_MAX] = {0};
    for (uint32_t file = 0; file < workload->count; file++) {
        size_t lightest = 0;
        for (size_t lane = 1; lane < self->lane_count; lane++) {
            lightest = rates[lane] < rates[lightest] ? lane : lightest;
        }
        rates[lightest] += bl_model_rate(&workload->models[file]);
        self->lane_of[file] = (uint8_t)lightest;
    }
    return BL_OK;
}

static bl_status start_lane(void *context, size_t item, const bl_worker *worker, bl_error *error)
{
    generator *self = context;
    buffered_lane *lane = &self->lanes[item];
    for (uint32_t file = 0; file < self->request.workload->count; file++) {
        if (self->lane_of[file] == item) {
            BL_TRY(
                bl_lane_add(&lane->lane, self->request.workload, file, self->request.seed, error));
            BL_TRY(bl_task_check(&worker->task, error));
        }
    }
    if (self->lane_count == 1) {
        return BL_OK;
    }
    lane->events = bl_allocate_raw(LANE_EVENTS, sizeof *lane->events);
    if (lane->events == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    return refill(self, item, worker, error);
}

static bl_status check_streams(const bl_generation *request, bl_error *error)
{
    const bool whole = request->file == BL_WHOLE;
    double streams = 0;
    for (uint32_t i = 0; i < (whole ? request->workload->count : 1); i++) {
        streams += bl_walk_streams(&request->workload->models[whole ? i : request->file]);
    }
    /* A lone stream is opened for every file of a validation, and needs no asking. */
    return streams > 1 ? bl_check_room(streams, "streams of bursts", 2 * sizeof(bl_stream), error)
                       : BL_OK;
}

static bl_status start(generator *self, bl_error *error)
{
    const bl_generation *request = &self->request;
    BL_TRY(check_streams(request, error));
    if (request->file != BL_WHOLE) {
        return bl_lane_add(&self->lanes[0].lane, request->workload, request->file, request->seed,
                           error);
    }
    self->lane_count =
        (size_t)fmin(fmin(bl_task_threads(&self->task), LANES_MAX), request->workload->count);
    self->source.read = self->lane_count > 1 ? read_merged : read_single;
    BL_TRY(share_files(self, error));
    return bl_task_for_each(&self->task, "", self->lane_count, start_lane, self, error);
}

bl_status bl_workload_source(const bl_generation *request, const bl_task *task, bl_source **result,
                             bl_error *error)
{
    generator *self = bl_allocate(1, sizeof *self);
    if (self == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    self->source =
        (bl_source){&request->workload->vocabulary, request->duration, read_single, free_generator};
    self->request = *request;
    /* Whoever drains the source shows the progress. */
    self->task = (bl_task){.threads = task->threads, .cancel = task->cancel};
    self->lane_count = 1;
    for (size_t i = 0; i < LANES_MAX; i++) {
        self->lanes[i].lane.bare = request->bare;
    }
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
