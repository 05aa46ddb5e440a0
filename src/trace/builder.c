#include "trace/builder.h"

#include <stdlib.h>

#include "base/memory.h"
#include "trace/store.h"

/* A share of the widest columns is a huge page. */
enum { SMALLEST_PAGE = 4096, ROWS_IN_SHARE = 1 << 18, SHARES_AHEAD = 8 };

struct bl_builder {
    bl_trace *trace;
    size_t capacity;
    size_t touched; /* rows whose pages are known to be there */
};

/* Keeps the old column, and clears *resized, if there is no room. */
static void *resize_column(void *column, size_t capacity, size_t size, bool *resized)
{
    void *moved = bl_store_resize(column, capacity, size);
    *resized = *resized && moved != NULL;
    return moved != NULL ? moved : column;
}

static bl_status set_capacity(bl_builder *builder, size_t capacity, bl_error *error)
{
    bl_trace *trace = builder->trace;
    const unsigned columns = trace->vocabulary.columns;
    bool resized = true;
    trace->time = resize_column(trace->time, capacity, sizeof *trace->time, &resized);
    trace->file = resize_column(trace->file, capacity, sizeof *trace->file, &resized);
    if (columns & BL_COLUMN_OP) {
        trace->op = resize_column(trace->op, capacity, sizeof *trace->op, &resized);
    }
    if (columns & BL_COLUMN_SIZE) {
        trace->size = resize_column(trace->size, capacity, sizeof *trace->size, &resized);
    }
    if (columns & BL_COLUMN_OFFSET) {
        trace->offset = resize_column(trace->offset, capacity, sizeof *trace->offset, &resized);
    }
    if (columns & BL_COLUMN_SITE) {
        trace->site = resize_column(trace->site, capacity, sizeof *trace->site, &resized);
    }
    if (!resized) {
        return BL_FAIL(error, BL_NO_MEMORY, "out of memory after %zu events", trace->count);
    }
    builder->capacity = capacity;
    return BL_OK;
}

static bl_status start(bl_builder *builder, unsigned columns, bl_error *error)
{
    builder->trace = bl_allocate(1, sizeof *builder->trace);
    if (builder->trace == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    BL_TRY(bl_vocabulary_init(&builder->trace->vocabulary, error));
    builder->trace->vocabulary.columns = columns;
    return set_capacity(builder, 0, error);
}

bl_status bl_builder_new(unsigned columns, bl_builder **result, bl_error *error)
{
    bl_builder *builder = bl_allocate(1, sizeof *builder);
    if (builder == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status = start(builder, columns, error);
    if (status != BL_OK) {
        bl_builder_free(builder);
        return status;
    }
    *result = builder;
    return BL_OK;
}

void bl_builder_free(bl_builder *builder)
{
    if (builder != NULL) {
        bl_trace_free(builder->trace);
        free(builder);
    }
}

bl_vocabulary *bl_builder_vocabulary(bl_builder *builder)
{
    return &builder->trace->vocabulary;
}

static inline void store_event(const bl_trace *trace, size_t row, const bl_event *event)
{
    trace->time[row] = event->time;
    trace->file[row] = event->file;
    if (trace->op != NULL) {
        trace->op[row] = event->op;
    }
    if (trace->size != NULL) {
        trace->size[row] = event->size;
    }
    if (trace->offset != NULL) {
        trace->offset[row] = event->offset;
    }
    if (trace->site != NULL) {
        trace->site[row] = event->site;
    }
}

bl_status bl_builder_add(bl_builder *builder, const bl_event *events, size_t count, bl_error *error)
{
    bl_trace *trace = builder->trace;
    if (count > BL_EVENTS_MAX - trace->count) {
        return BL_FAIL(error, BL_TOO_LARGE, "a trace holds at most %u events", BL_EVENTS_MAX);
    }
    const size_t needed = trace->count + count;
    if (needed > builder->capacity) {
        BL_TRY(set_capacity(builder, needed + needed / 2, error));
    }
    /* A copy, whose pointers the compiler knows that no store can change. */
    const bl_trace columns = *trace;
    for (size_t i = 0; i < count; i++) {
        store_event(&columns, columns.count + i, &events[i]);
    }
    trace->count = needed;
    return BL_OK;
}

static void touch(void *column, size_t size, size_t first, size_t end)
{
    for (size_t at = first * size; column != NULL && at < end * size; at += SMALLEST_PAGE) {
        ((char *)column)[at] = 0;
    }
}

static bl_status touch_share(void *context, size_t share, const bl_worker *worker, bl_error *error)
{
    (void)worker;
    (void)error;
    const bl_builder *builder = context;
    const bl_trace *trace = builder->trace;
    const size_t first = builder->touched + share * ROWS_IN_SHARE;
    const size_t end = first + ROWS_IN_SHARE;
    touch(trace->time, sizeof *trace->time, first, end);
    touch(trace->file, sizeof *trace->file, first, end);
    touch(trace->op, sizeof *trace->op, first, end);
    touch(trace->size, sizeof *trace->size, first, end);
    touch(trace->offset, sizeof *trace->offset, first, end);
    touch(trace->site, sizeof *trace->site, first, end);
    return BL_OK;
}

/* Adding is serial, so the pages that it is about to need are faulted in by all threads. */
static bl_status touch_ahead(bl_builder *builder, size_t likely, const bl_task *task,
                             bl_error *error)
{
    const size_t count = builder->trace->count;
    const size_t room = builder->capacity - count;
    const size_t sure = (likely < room ? likely : room) / ROWS_IN_SHARE;
    const size_t shares = sure < SHARES_AHEAD ? sure : SHARES_AHEAD;
    builder->touched = count;
    BL_TRY(bl_task_for_each(task, "loading", shares, touch_share, builder, error));
    builder->touched += shares * ROWS_IN_SHARE;
    return BL_OK;
}

bl_status bl_builder_expect(bl_builder *builder, size_t likely, const bl_task *task,
                            bl_error *error)
{
    const size_t count = builder->trace->count;
    if (count < builder->touched || likely < ROWS_IN_SHARE ||
        likely > bl_memory_limit() / sizeof(bl_event) / 2) {
        return BL_OK;
    }
    if (builder->capacity - count < ROWS_IN_SHARE) {
        /* Room that stays unused is never touched, and costs nothing. */
        BL_TRY(set_capacity(builder, count + count / 4 + likely + likely / 4, error));
    }
    return touch_ahead(builder, likely, task, error);
}

size_t bl_builder_count(const bl_builder *builder)
{
    return builder->trace->count;
}

bl_status bl_builder_add_columns(bl_builder *builder, unsigned columns, bl_error *error)
{
    bl_trace *trace = builder->trace;
    const unsigned added = columns & ~trace->vocabulary.columns;
    if (added == 0) {
        return BL_OK;
    }
    trace->vocabulary.columns |= added;
    BL_TRY(set_capacity(builder, builder->capacity, error));
    bl_trace fresh = {.time = trace->time, .file = trace->file};
    fresh.op = added & BL_COLUMN_OP ? trace->op : NULL;
    fresh.size = added & BL_COLUMN_SIZE ? trace->size : NULL;
    fresh.offset = added & BL_COLUMN_OFFSET ? trace->offset : NULL;
    fresh.site = added & BL_COLUMN_SITE ? trace->site : NULL;
    for (size_t row = 0; row < trace->count; row++) {
        const bl_event bare = bl_event_at(trace->time[row], trace->file[row]);
        store_event(&fresh, row, &bare);
    }
    return BL_OK;
}

void bl_builder_shift(bl_builder *builder, size_t first, size_t end, bl_time delay)
{
    for (size_t row = first; row < end; row++) {
        builder->trace->time[row] += delay;
    }
}

static bl_status set_window(bl_trace *trace, const bl_window *asked, bl_error *error)
{
    bl_window window = asked != NULL ? *asked : (bl_window){0, 0};
    if (trace->count > 0) {
        const bl_window used = {trace->time[0], trace->time[trace->count - 1]};
        window = asked != NULL ? window : used;
        if (used.start < window.start || used.end > window.end) {
            return BL_FAIL(error, BL_INVALID, "an event at %.9g s lies outside the window",
                           bl_time_seconds(used.start < window.start ? used.start : used.end));
        }
    }
    if (window.end < window.start) {
        return BL_FAIL(error, BL_INVALID, "the window ends before it starts");
    }
    if ((uint64_t)window.end - (uint64_t)window.start > (uint64_t)BL_TIME_MAX) {
        return BL_FAIL(error, BL_TOO_LARGE, "a trace spans at most 126 years");
    }
    trace->origin = window.start;
    trace->window = window.end - window.start;
    return BL_OK;
}

bl_status bl_builder_finish(bl_builder *builder, const bl_window *window, const bl_task *task,
                            bl_trace **result, bl_error *error)
{
    BL_TRY(set_capacity(builder, builder->trace->count, error));
    BL_TRY(bl_store_sort(builder->trace, task, error));
    BL_TRY(set_window(builder->trace, window, error));
    BL_TRY(bl_store_index(builder->trace, task, error));
    *result = builder->trace;
    builder->trace = NULL;
    return BL_OK;
}
