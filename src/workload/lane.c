#include "workload/lane.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/memory.h"
#include "base/sort.h"

static bl_status add_stream(bl_lane *lane, const bl_workload *workload, uint32_t file,
                            uint64_t seed, bl_error *error)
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
    return bl_walk_start(&stream->walk, model, random, phase, error);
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

bl_status bl_lane_reserve(bl_lane *lane, size_t capacity, bl_error *error)
{
    lane->events = bl_allocate_raw(capacity, sizeof *lane->events);
    lane->times = bl_allocate_raw(capacity, sizeof *lane->times);
    lane->rows = bl_allocate_raw(capacity, sizeof *lane->rows);
    if (lane->events == NULL || lane->times == NULL || lane->rows == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    lane->capacity = capacity;
    return BL_OK;
}

bl_status bl_lane_fill(bl_lane *lane, bl_time last, bool bare, bl_error *error)
{
    uint32_t count = 0;
    bl_time due = BL_NEVER;
    for (size_t i = 0; i < lane->stream_count; i++) {
        bl_stream *stream = &lane->streams[i];
        for (; stream->walk.time <= last && count < lane->capacity; count++) {
            lane->times[count] = stream->walk.time;
            lane->rows[count] = count;
            BL_TRY(bl_stream_take(stream, bare, &lane->events[count], error));
        }
        due = stream->walk.time < due ? stream->walk.time : due;
    }
    lane->count = count;
    lane->due = due;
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
