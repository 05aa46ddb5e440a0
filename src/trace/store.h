/* The layout of a trace, private to trace/. */
#ifndef BL_TRACE_STORE_H
#define BL_TRACE_STORE_H

#include "base/task.h"
#include "trace/trace.h"

struct bl_trace {
    bl_vocabulary vocabulary;
    bl_time origin;
    bl_time window;

    size_t count;
    bl_time *time;
    uint32_t *file;
    uint8_t *op;
    int64_t *size;
    int64_t *offset;
    uint32_t *site;

    /* File f owns places file_starts[f] up to file_starts[f + 1] of the other two. */
    size_t *file_starts;
    bl_time *file_times;
    uint32_t *file_rows;
};

/* As bl_resize, asking for huge pages: faulting in small ones can cost more than parsing does. */
void *bl_store_resize(void *column, size_t count, size_t size);

/* Puts the columns in time order. */
BL_MUST_CHECK bl_status bl_store_sort(bl_trace *trace, const bl_task *task, bl_error *error);

/* Makes the sorted times count from the origin, and fills the per-file index. */
BL_MUST_CHECK bl_status bl_store_index(bl_trace *trace, const bl_task *task, bl_error *error);

#endif
