/*
 * The event store. A trace never changes once built, so threads share it freely. Its events lie by
 * column in time order, ties in the order they were added. Times count from the window's start.
 */
#ifndef BL_TRACE_TRACE_H
#define BL_TRACE_TRACE_H

#include "trace/event.h"

#define BL_EVENTS_MAX UINT32_MAX

typedef struct bl_trace bl_trace;

/* A column that the trace lacks is NULL. */
typedef struct {
    size_t count;
    const bl_time *time;
    const uint32_t *file;
    const uint8_t *op;
    const int64_t *size;
    const int64_t *offset;
    const uint32_t *site;
} bl_events;

/* One file's events, borrowed from their trace. Its times rise from 0 to at most `window`. */
typedef struct {
    const char *name;
    size_t count;
    const bl_time *times;
    const uint32_t *rows; /* where each event is in bl_events */
    bl_time window;
} bl_file;

void bl_trace_free(bl_trace *trace);

const bl_vocabulary *bl_trace_vocabulary(const bl_trace *trace);
bl_events bl_trace_events(const bl_trace *trace);
bl_event bl_trace_event(const bl_trace *trace, size_t row);

/* The window's length, and its start on the clock of the source. */
bl_time bl_trace_window(const bl_trace *trace);
bl_time bl_trace_origin(const bl_trace *trace);

/* A file may have no events only where its builder named it and added none. */
uint32_t bl_trace_file_count(const bl_trace *trace);
bl_file bl_trace_file(const bl_trace *trace, uint32_t number);

#endif
