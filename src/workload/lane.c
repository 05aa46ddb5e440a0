#include "workload/lane.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/memory.h"
#include "base/sort.h"

enum { BATCH = 256, STREAMS_AHEAD = 3, CACHE_LINE = 64, LAW_BYTES = 256, HAND_BYTES = 320 };

/* Times first and marks after, since the marks alone have few branches for a processor to miss. */
bl_status bl_stream_read(bl_stream *stream, bl_time last, bool bare, bl_event *events,
                         size_t capacity, size_t *count, bl_error *error)
{
    bl_walk *walk = &stream->walk;
    size_t filled = 0;
    while (filled < capacity && walk->time <= last) {
        bool opens_burst[BATCH];
        bl_event *batch = events + filled;
        size_t size = 0;
        for (; size < BATCH && filled < capacity && walk->time <= last; size++, filled++) {
            batch[size] = bl_event_at(walk->time, stream->file);
            opens_burst[size] = walk->opens_burst;
            BL_TRY(bl_walk_advance(walk, error));
        }
        if (!bare) {
            bl_marker_mark(&stream->marker, &walk->model->marks, opens_burst, batch, size);
        }
    }
    *count = filled;
    return BL_OK;
}

static bl_status add_stream(bl_lane *lane, const bl_workload *workload, uint32_t file,
                            uint64_t seed, bl_time duration, bl_error *error)
{
    bl_stream *streams =
        bl_reserve(lane->streams, &lane->stream_capacity, lane->stream_count + 1, sizeof *streams);
    if (streams == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    lane->streams = streams;
    bl_stream *stream = &streams[lane->stream_count++];
    const bl_model *model = &workload->models[file];
    stream->file = file;
    stream->marker = bl_marker_start(&model->marks, bl_names_count(workload->vocabulary.sites),
                                     bl_random_stream(seed, 1));
    bl_random random = bl_random_stream(seed, 0);
    const double phase = bl_random_uniform(&random);
    return bl_walk_start(&stream->walk, model, random, phase, duration, error);
}

bl_status bl_lane_add(bl_lane *lane, const bl_workload *workload, uint32_t file, uint64_t seed,
                      bl_time duration, bl_error *error)
{
    const bl_names *names = workload->vocabulary.files;
    const uint64_t name = bl_hash_bytes(bl_names_text(names, file), bl_names_length(names, file));
    const uint64_t file_seed = bl_hash_add(bl_hash_add(0, seed), name);
    const uint64_t streams = (uint64_t)bl_walk_streams(&workload->models[file]);
    for (uint64_t stream = 0; stream < streams; stream++) {
        BL_TRY(add_stream(lane, workload, file, bl_hash_add(file_seed, stream), duration, error));
    }
    return BL_OK;
}

bl_status bl_lane_reserve(bl_lane *lane, size_t capacity, bl_error *error)
{
    lane->events = bl_allocate_raw(capacity, sizeof *lane->events);
    lane->times = bl_allocate_raw(capacity + 1, sizeof *lane->times);
    lane->rows = bl_allocate_raw(capacity, sizeof *lane->rows);
    if (lane->events == NULL || lane->times == NULL || lane->rows == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    lane->times[0] = BL_NEVER;
    lane->capacity = capacity;
    return BL_OK;
}

/* GCC drops calls to a function that only prefetches, unless it has inlined them. */
#define PREFETCHER static inline __attribute__((always_inline))

/* A prefetch never faults, so `bytes` may run past the object. */
PREFETCHER void prefetch(const void *object, size_t bytes)
{
    for (size_t at = 0; object != NULL && at < bytes; at += CACHE_LINE) {
        __builtin_prefetch((const char *)object + at);
    }
}

/* Asks for what the streams after this one will need, each a step nearer to its turn. */
PREFETCHER void look_ahead(const bl_stream *stream, bl_time last)
{
    prefetch(&stream[STREAMS_AHEAD], sizeof *stream);
    if (stream[2].walk.time <= last) {
        prefetch(stream[2].walk.model, sizeof(bl_model));
    }
    const bl_walk *next = &stream[1].walk;
    if (next->time <= last) {
        for (size_t part = 0; part < BL_PARTS; part++) {
            prefetch(next->hands[part], HAND_BYTES);
            prefetch(next->model->laws[part], LAW_BYTES);
        }
        for (size_t class = 0; class < BL_SIZE_CLASSES; class ++) {
            prefetch(next->model->marks.bytes[class], LAW_BYTES);
        }
        prefetch(next->model->marks.ops.options, CACHE_LINE);
    }
}

bl_status bl_lane_fill(bl_lane *lane, bl_time last, bool bare, bl_error *error)
{
    /* Counted outside the lane, which shares a cache line with another thread's. */
    size_t count = 0;
    bl_time due = BL_NEVER;
    for (size_t i = 0; i < lane->stream_count; i++) {
        bl_stream *stream = &lane->streams[i];
        if (i + STREAMS_AHEAD < lane->stream_count) {
            look_ahead(stream, last);
        }
        size_t added = 0;
        BL_TRY(bl_stream_read(stream, last, bare, lane->events + count, lane->capacity - count,
                              &added, error));
        for (const size_t end = count + added; count < end; count++) {
            lane->times[count] = lane->events[count].time;
            lane->rows[count] = (uint32_t)count;
        }
        due = stream->walk.time < due ? stream->walk.time : due;
    }
    lane->count = count;
    lane->due = due;
    lane->times[count] = BL_NEVER;
    return bl_sort_rows(lane->times, lane->rows, count, error);
}

void bl_lane_release(bl_lane *lane)
{
    for (size_t i = 0; i < lane->stream_count; i++) {
        bl_walk_release(&lane->streams[i].walk);
    }
    free(lane->streams);
    free(lane->events);
    free(lane->times);
    free(lane->rows);
}
