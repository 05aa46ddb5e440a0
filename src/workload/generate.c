/*
 * The files are shared among lanes, which threads fill side by side with one slice of time after
 * another, and the reader merges. The events do not depend on where the slices end.
 */
#include "workload/generate.h"

#include <stdlib.h>

#include "base/memory.h"
#include "workload/lane.h"

/* With more lanes than this, the merge on one thread would be the limit. */
enum { LANES_MAX = 8, PREFETCH_ROWS = 16 };

/* A lane's mean slice: enough to repay a visit to each stream, if the cache can hold as many. */
#define SLICE_PER_STREAM 32.0
#define SLICE_MIN 0x1p14
#define SLICE_CACHED 0x1p17

/* A lane has room for this many mean slices. */
#define SLICE_ROOM 3.0

typedef struct {
    bl_source source;
    bl_generation request;
    bl_task task;
    uint8_t *lane_of; /* each file's, when there are several */
    size_t lane_count;
    bl_lane lanes[LANES_MAX];

    bl_time span;           /* of a slice */
    bl_time last;           /* the present slice's last instant */
    size_t next[LANES_MAX]; /* in each lane's slice */
    bl_event_list overflow; /* streams for which a surge left no room, read event by event */
} generator;

static bl_status fill_lane(void *context, size_t item, const bl_worker *worker, bl_error *error)
{
    (void)worker;
    generator *self = context;
    self->next[item] = 0;
    return bl_lane_fill(&self->lanes[item], self->last, self->request.bare, error);
}

static bl_status note_overflow(generator *self, const bl_lane *lane, bl_error *error)
{
    for (size_t i = 0; lane->due <= self->last && i < lane->stream_count; i++) {
        bl_stream *stream = &lane->streams[i];
        const bl_scheduled entry = {
            stream->walk.time, (uint64_t)stream->file << 32 | i, {.pointer = stream}};
        if (entry.key <= self->last) {
            BL_TRY(bl_event_list_push(&self->overflow, entry, error));
        }
    }
    return BL_OK;
}

/* Skips any silence before the next event. */
static bl_status fill_slice(generator *self, bl_error *error)
{
    bl_time first = BL_NEVER;
    for (size_t i = 0; i < self->lane_count; i++) {
        first = self->lanes[i].due < first ? self->lanes[i].due : first;
    }
    first = first > self->last ? first : self->last + 1;
    const bl_time duration = self->source.duration;
    self->last = duration - first > self->span ? first + self->span : duration;
    BL_TRY(bl_task_for_each(&self->task, "", self->lane_count, fill_lane, self, error));
    for (size_t i = 0; i < self->lane_count; i++) {
        BL_TRY(note_overflow(self, &self->lanes[i], error));
    }
    return BL_OK;
}

/* Ties go to the lower file. */
static inline bool precedes(bl_time time, uint32_t file, const bl_event *other)
{
    return time - (file < other->file) < other->time;
}

/* The lane whose slice has the earliest event, or LANES_MAX if all are spent. */
static inline size_t earliest_lane(const generator *self, const bl_event **earliest)
{
    static const bl_event none = {.time = BL_NEVER};
    size_t chosen = LANES_MAX;
    *earliest = &none;
    for (size_t i = 0; i < self->lane_count; i++) {
        const bl_lane *lane = &self->lanes[i];
        if (self->next[i] < lane->count) {
            const bl_event *event = &lane->events[lane->rows[self->next[i]]];
            const bool earlier = precedes(event->time, event->file, *earliest);
            chosen = earlier ? i : chosen;
            *earliest = earlier ? event : *earliest;
        }
    }
    return chosen;
}

static bl_status take_overflow(generator *self, bl_event *event, bl_error *error)
{
    bl_scheduled entry = *bl_event_list_first(&self->overflow);
    bl_stream *stream = entry.payload.pointer;
    BL_TRY(bl_stream_take(stream, self->request.bare, event, error));
    entry.key = stream->walk.time;
    if (entry.key <= self->last) {
        bl_event_list_replace_first(&self->overflow, entry);
    } else {
        bl_event_list_pop(&self->overflow);
    }
    return BL_OK;
}

static inline void pass_event(generator *self, size_t number)
{
    const bl_lane *lane = &self->lanes[number];
    const size_t ahead = ++self->next[number] + PREFETCH_ROWS;
    if (ahead < lane->count) {
        __builtin_prefetch(&lane->events[lane->rows[ahead]].time);
        __builtin_prefetch(&lane->events[lane->rows[ahead]].op);
    }
}

static bl_status read_slices(bl_source *source, bl_event *events, size_t capacity, size_t *count,
                             bl_error *error)
{
    generator *self = (generator *)source;
    size_t filled = 0;
    while (filled < capacity) {
        const bl_event *earliest = NULL;
        const size_t lane = earliest_lane(self, &earliest);
        const bl_scheduled *late = bl_event_list_first(&self->overflow);
        if (late != NULL && precedes(late->key, (uint32_t)(late->order >> 32), earliest)) {
            BL_TRY(take_overflow(self, &events[filled++], error));
        } else if (lane != LANES_MAX) {
            events[filled++] = *earliest;
            pass_event(self, lane);
        } else if (self->last < source->duration) {
            BL_TRY(fill_slice(self, error));
        } else {
            break;
        }
    }
    *count = filled;
    return BL_OK;
}

/* A lone stream is in order already. */
static bl_status read_stream(bl_source *source, bl_event *events, size_t capacity, size_t *count,
                             bl_error *error)
{
    const generator *self = (generator *)source;
    bl_stream *stream = self->lanes[0].streams;
    for (*count = 0; *count < capacity && stream->walk.time <= source->duration; ++*count) {
        BL_TRY(bl_stream_take(stream, self->request.bare, &events[*count], error));
    }
    return BL_OK;
}

static void free_generator(bl_source *source)
{
    generator *self = (generator *)source;
    for (size_t i = 0; i < self->lane_count; i++) {
        bl_lane_release(&self->lanes[i]);
    }
    bl_event_list_release(&self->overflow);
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
    const bl_generation *request = &self->request;
    for (uint32_t file = 0; file < request->workload->count; file++) {
        if (self->lane_of[file] == item) {
            BL_TRY(bl_lane_add(&self->lanes[item], request->workload, file, request->seed, error));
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
        return bl_lane_add(&self->lanes[0], request->workload, request->file, request->seed, error);
    }
    self->lane_count =
        (size_t)fmin(fmin(bl_task_threads(&self->task), LANES_MAX), request->workload->count);
    BL_TRY(share_files(self, error));
    return bl_task_for_each(&self->task, "", self->lane_count, start_lane, self, error);
}

static bl_status plan_slices(generator *self, double streams, bl_error *error)
{
    const double lanes = (double)self->lane_count;
    const double events =
        fmin(SLICE_MIN + SLICE_PER_STREAM * streams / lanes, SLICE_CACHED + streams / lanes);
    const double rate = bl_workload_arrivals(self->request.workload, self->request.file).rate;
    self->span = (bl_time)fmin(events * lanes / rate * (double)BL_SECOND, (double)BL_TIME_MAX);
    self->last = -1;
    self->source.read = read_slices;
    for (size_t i = 0; i < self->lane_count; i++) {
        BL_TRY(bl_lane_reserve(&self->lanes[i], (size_t)(SLICE_ROOM * events), error));
    }
    return BL_OK;
}

static bl_status start(generator *self, bl_error *error)
{
    const double streams = count_streams(&self->request);
    /* A lone stream is opened for every file of a validation, and needs no more than this. */
    if (streams == 1) {
        return start_lanes(self, error);
    }
    BL_TRY(bl_check_room(streams, "streams of bursts", 2 * sizeof(bl_stream), error));
    BL_TRY(start_lanes(self, error));
    return plan_slices(self, streams, error);
}

bl_status bl_workload_source(const bl_generation *request, const bl_task *task, bl_source **result,
                             bl_error *error)
{
    generator *self = bl_allocate(1, sizeof *self);
    if (self == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    self->source =
        (bl_source){&request->workload->vocabulary, request->duration, read_stream, free_generator};
    self->request = *request;
    /* Whoever drains the source shows the progress. */
    self->task = (bl_task){.threads = task->threads, .cancel = task->cancel};
    self->lane_count = 1;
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
