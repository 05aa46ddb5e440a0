/*
 * The "next arrival" interface. Recorded traces and fitted workloads both offer it, so either can
 * drive a simulation or be written to a file.
 */
#ifndef BL_TRACE_SOURCE_H
#define BL_TRACE_SOURCE_H

#include "base/task.h"
#include "trace/trace.h"

typedef struct bl_source bl_source;

/* A stream of events in time order. An implementation has this as its first member. */
struct bl_source {
    const bl_vocabulary *vocabulary;
    bl_time duration; /* no event is later */

    /* Fills up to `capacity` events. A *count of 0 is the end. */
    bl_status (*read)(bl_source *source, bl_event *events, size_t capacity, size_t *count,
                      bl_error *error);
    void (*free)(bl_source *source);
};

/* Something that sources can be opened on, any number of times and from any thread. */
typedef struct bl_arrivals bl_arrivals;
struct bl_arrivals {
    const void *subject;
    uint32_t part; /* one file or model of the subject, or BL_WHOLE */
    double rate;   /* events a second in the long run */

    /* A duration of BL_TIME_MAX asks for an endless stream. */
    bl_status (*open)(const bl_arrivals *arrivals, bl_time duration, uint64_t seed,
                      bl_source **result, bl_error *error);
};

#define BL_WHOLE UINT32_MAX

/* A trace or one file of it, looped over its window. The seed plays no part. */
bl_arrivals bl_trace_arrivals(const bl_trace *trace, uint32_t file);

/* The same events once through. */
BL_MUST_CHECK bl_status bl_trace_source(const bl_trace *trace, uint32_t file, bl_source **result,
                                        bl_error *error);

void bl_source_free(bl_source *source);

enum { BL_CURSOR_BATCH = 256 };

/* An endless source taken one event at a time, as a simulation does. */
typedef struct {
    bl_source *source;
    size_t next;
    size_t count;
    bl_event events[BL_CURSOR_BATCH];
} bl_cursor;

/* Close the cursor even if this fails. A zeroed one may be closed too. */
BL_MUST_CHECK bl_status bl_cursor_open(bl_cursor *cursor, const bl_arrivals *arrivals,
                                       uint64_t seed, bl_error *error);
void bl_cursor_close(bl_cursor *cursor);

/* *event is NULL once no more will come, and valid until the next call. */
BL_MUST_CHECK bl_status bl_cursor_next(bl_cursor *cursor, const bl_event **event, bl_error *error);

/* Drains a source into a trace whose window is the source's duration. */
BL_MUST_CHECK bl_status bl_source_collect(bl_source *source, const bl_task *task, bl_trace **result,
                                          bl_error *error);

#endif
