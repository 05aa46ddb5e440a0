#include "workload/lane.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/memory.h"

enum { CACHE_LINE = 64, LAW_BYTES = 384, SIZE_LAW_BYTES = 256 };

static bl_status add_stream(bl_lane *lane, const bl_workload *workload, uint32_t file,
                            uint64_t seed, bl_error *error)
{
    bl_stream *streams =
        bl_reserve(lane->streams, &lane->capacity, lane->count + 1, sizeof *streams);
    if (streams == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    lane->streams = streams;
    lane->models = workload->models;
    bl_stream *stream = &streams[lane->count++];
    const bl_model *model = &workload->models[file];
    stream->file = file;
    stream->marker = bl_marker_start(&model->marks, bl_names_count(workload->vocabulary.sites),
                                     bl_random_stream(seed, 1));
    bl_random random = bl_random_stream(seed, 0);
    const double phase = bl_random_uniform(&random);
    BL_TRY(bl_walk_start(&stream->walk, model, random, phase, error));
    const bl_scheduled first = {stream->walk.time, lane->count - 1, {.number = file}};
    return bl_event_list_push(&lane->idle, first, error);
}

bl_status bl_lane_add(bl_lane *lane, const bl_workload *workload, uint32_t file, uint64_t seed,
                      bl_error *error)
{
    const bl_names *names = workload->vocabulary.files;
    const uint64_t name = bl_hash_bytes(bl_names_text(names, file), bl_names_length(names, file));
    const uint64_t file_seed = bl_hash_add(bl_hash_add(0, seed), name);
    const uint64_t streams = (uint64_t)bl_walk_streams(&workload->models[file]);
    for (uint64_t stream = 0; stream < streams; stream++) {
        BL_TRY(add_stream(lane, workload, file, bl_hash_add(file_seed, stream), error));
    }
    return BL_OK;
}

static inline bl_event_list *next_list(bl_lane *lane)
{
    const bl_scheduled *busy = bl_event_list_first(&lane->busy);
    const bl_scheduled *idle = bl_event_list_first(&lane->idle);
    if (busy == NULL || idle == NULL) {
        return busy != NULL ? &lane->busy : &lane->idle;
    }
    const bool busy_first =
        busy->key != idle->key ? busy->key < idle->key : busy->order < idle->order;
    return busy_first ? &lane->busy : &lane->idle;
}

static inline bl_status take(const bl_lane *lane, bl_stream *stream, bl_event *event,
                             bl_error *error)
{
    *event = bl_event_at(stream->walk.time, stream->file);
    if (!lane->bare) {
        bl_marker_mark(&stream->marker, &stream->walk.model->marks, stream->walk.opens_burst,
                       event);
    }
    return bl_walk_advance(&stream->walk, error);
}

/* GCC sees no effect in a function that only prefetches, and drops calls that it has not inlined.
 */
#define PREFETCHER static inline __attribute__((always_inline))

/* A prefetch never faults, so `bytes` may run past the object. */
PREFETCHER void prefetch(const void *object, size_t bytes)
{
    for (size_t at = 0; object != NULL && at < bytes; at += CACHE_LINE) {
        __builtin_prefetch((const char *)object + at);
    }
}

/*
 * Thousands of models do not fit the processor's cache, and waiting for one at the start of each
 * burst was half the cost. So fetch the laws of the next to wake, and the models of those after it.
 */
PREFETCHER void prepare_next_bursts(const bl_lane *lane)
{
    const bl_scheduled *entries = lane->idle.entries;
    if (lane->idle.count < 3) {
        return;
    }
    for (size_t i = 1; i < 3; i++) {
        prefetch(&lane->streams[entries[i].order], sizeof(bl_stream));
        prefetch(&lane->models[entries[i].payload.number], sizeof(bl_model));
    }
    const bl_model *model = &lane->models[entries[0].payload.number];
    for (size_t part = 0; part < BL_PARTS; part++) {
        prefetch(model->laws[part], LAW_BYTES);
    }
    for (size_t class = 0; !lane->bare && class < BL_SIZE_CLASSES; class ++) {
        prefetch(model->marks.bytes[class], SIZE_LAW_BYTES);
    }
    prefetch(model->marks.ops.options, CACHE_LINE);
}

static inline bl_status take_first(bl_lane *lane, bl_event_list *from, bl_event *event,
                                   bl_error *error)
{
    bl_scheduled entry = *bl_event_list_first(from);
    bl_stream *stream = &lane->streams[entry.order];
    BL_TRY(take(lane, stream, event, error));
    entry.key = stream->walk.time;
    bl_event_list *to = stream->walk.opens_burst ? &lane->idle : &lane->busy;
    if (to == from) {
        bl_event_list_replace_first(from, entry);
    } else {
        bl_event_list_pop(from);
        BL_TRY(bl_event_list_push(to, entry, error));
    }
    if (from == &lane->idle) {
        prepare_next_bursts(lane);
    }
    return BL_OK;
}

static bl_status read_alone(const bl_lane *lane, bl_time duration, bl_event *events,
                            size_t capacity, size_t *count, bl_error *error)
{
    bl_stream *stream = lane->streams;
    for (*count = 0; *count < capacity && stream->walk.time <= duration; ++*count) {
        BL_TRY(take(lane, stream, &events[*count], error));
    }
    return BL_OK;
}

bl_status bl_lane_read(bl_lane *lane, bl_time duration, bl_event *events, size_t capacity,
                       size_t *count, bl_error *error)
{
    if (lane->count == 1) {
        return read_alone(lane, duration, events, capacity, count, error);
    }
    size_t filled = 0;
    for (; filled < capacity && lane->count > 0; filled++) {
        bl_event_list *list = next_list(lane);
        if (bl_event_list_first(list)->key > duration) {
            break;
        }
        BL_TRY(take_first(lane, list, &events[filled], error));
    }
    *count = filled;
    return BL_OK;
}

void bl_lane_release(bl_lane *lane)
{
    for (size_t i = 0; i < lane->count; i++) {
        bl_walk_release(&lane->streams[i].walk);
    }
    free(lane->streams);
    bl_event_list_release(&lane->busy);
    bl_event_list_release(&lane->idle);
}
