/* Choosing files and events: by name, by time, by operation. */
#ifndef BL_TRACE_SELECT_H
#define BL_TRACE_SELECT_H

#include "base/task.h"
#include "trace/trace.h"

/* A shell pattern, in which * also crosses slashes. Every name matches itself too. */
bool bl_pattern_matches(const char *pattern, const char *name);

typedef struct {
    size_t min_events;
    const char *name; /* a pattern, or NULL */
} bl_file_query;

/* Fills `numbers`, which has room for every file: busiest first, ties in order of appearance. */
BL_MUST_CHECK bl_status bl_trace_select_files(const bl_trace *trace, const bl_file_query *query,
                                              uint32_t *numbers, size_t *count, bl_error *error);

/* An event is kept if it passes every test. A NULL pattern is no test. */
typedef struct {
    bl_time from;
    bl_time to; /* left out, unless it reaches the end of the window */
    const char *name;
    const char *exclude;
    const char *op; /* "other" takes in everything but read and write */
    const char *site;
    int64_t min_size;
    int64_t max_size;
    size_t min_events; /* of a file, among the events that pass the rest */
} bl_filter;

bl_filter bl_filter_all(const bl_trace *trace);

/* The earliest stretch of that length with the most events, inside the window. */
bl_filter bl_filter_busiest(const bl_trace *trace, bl_time length);

/* The result's window runs from `from` to `to`. It may have no events. */
BL_MUST_CHECK bl_status bl_trace_filter(const bl_trace *trace, const bl_filter *filter,
                                        const bl_task *task, bl_trace **result, bl_error *error);

#endif
