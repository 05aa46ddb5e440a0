#include "trace/source.h"

#include <stdlib.h>

#include "base/memory.h"
#include "trace/copier.h"

enum { BATCH = 1024 };

typedef struct {
    bl_source source;
    const bl_trace *trace;
    const uint32_t *rows; /* NULL for the whole trace */
    size_t count;
    size_t next;
    bl_time lap_start;
    bool looped;
} replay;

static bl_status read_replay(bl_source *source, bl_event *events, size_t capacity, size_t *count,
                             bl_error *error)
{
    (void)error;
    replay *self = (replay *)source;
    for (*count = 0; *count < capacity && self->next < self->count; ++*count) {
        bl_event event =
            bl_trace_event(self->trace, self->rows != NULL ? self->rows[self->next] : self->next);
        if (event.time > source->duration - self->lap_start) {
            break;
        }
        event.time += self->lap_start;
        events[*count] = event;
        if (++self->next == self->count && self->looped) {
            self->next = 0;
            self->lap_start += bl_trace_window(self->trace);
        }
    }
    return BL_OK;
}

static void free_replay(bl_source *source)
{
    free(source);
}

static size_t event_count(const bl_trace *trace, uint32_t file)
{
    return file == BL_WHOLE ? bl_trace_events(trace).count : bl_trace_file(trace, file).count;
}

bl_status bl_trace_source(const bl_trace *trace, uint32_t file, bl_source **result, bl_error *error)
{
    replay *self = bl_allocate(1, sizeof *self);
    if (self == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    self->source =
        (bl_source){bl_trace_vocabulary(trace), bl_trace_window(trace), read_replay, free_replay};
    self->trace = trace;
    self->rows = file == BL_WHOLE ? NULL : bl_trace_file(trace, file).rows;
    self->count = event_count(trace, file);
    *result = &self->source;
    return BL_OK;
}

static bl_status open_loop(const bl_arrivals *arrivals, bl_time duration, uint64_t seed,
                           bl_source **result, bl_error *error)
{
    (void)seed;
    if (bl_trace_window(arrivals->subject) == 0) {
        return BL_FAIL(error, BL_INVALID, "a trace whose window has no length cannot be looped");
    }
    BL_TRY(bl_trace_source(arrivals->subject, arrivals->part, result, error));
    (*result)->duration = duration;
    ((replay *)*result)->looped = true;
    return BL_OK;
}

bl_arrivals bl_trace_arrivals(const bl_trace *trace, uint32_t file)
{
    const double window = bl_time_seconds(bl_trace_window(trace));
    const double rate = window > 0 ? (double)event_count(trace, file) / window : 0;
    return (bl_arrivals){trace, file, rate, open_loop};
}

void bl_source_free(bl_source *source)
{
    if (source != NULL) {
        source->free(source);
    }
}

bl_status bl_cursor_open(bl_cursor *cursor, const bl_arrivals *arrivals, uint64_t seed,
                         bl_error *error)
{
    cursor->source = NULL;
    cursor->next = cursor->count = 0;
    return arrivals->open(arrivals, BL_TIME_MAX, seed, &cursor->source, error);
}

void bl_cursor_close(bl_cursor *cursor)
{
    bl_source_free(cursor->source);
    cursor->source = NULL;
}

bl_status bl_cursor_next(bl_cursor *cursor, const bl_event **event, bl_error *error)
{
    if (cursor->next == cursor->count) {
        cursor->next = cursor->count = 0;
        BL_TRY(cursor->source->read(cursor->source, cursor->events, BL_CURSOR_BATCH, &cursor->count,
                                    error));
    }
    *event = cursor->next < cursor->count ? &cursor->events[cursor->next++] : NULL;
    return BL_OK;
}

static bl_status drain(bl_source *source, bl_copier *copier, const bl_task *task, bl_error *error)
{
    bl_event events[BATCH];
    for (;;) {
        size_t count = 0;
        BL_TRY(source->read(source, events, BATCH, &count, error));
        if (count == 0) {
            return BL_OK;
        }
        const double done = (double)events[count - 1].time / ((double)source->duration + 1);
        BL_TRY(bl_copier_add(copier, events, count, error));
        BL_TRY(bl_task_step(task, "generating", done, error));
    }
}

bl_status bl_source_collect(bl_source *source, const bl_task *task, bl_trace **result,
                            bl_error *error)
{
    bl_copier copier;
    bl_status status = bl_copier_init(&copier, source->vocabulary, error);
    if (status == BL_OK) {
        status = drain(source, &copier, task, error);
    }
    if (status == BL_OK) {
        const bl_window window = {0, source->duration};
        status = bl_builder_finish(copier.builder, &window, task, result, error);
    }
    bl_copier_release(&copier);
    return status;
}
