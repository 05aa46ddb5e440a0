#include "trace/store.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/sort.h"

static bool is_sorted(const bl_trace *trace)
{
    for (size_t row = 1; row < trace->count; row++) {
        if (trace->time[row] < trace->time[row - 1]) {
            return false;
        }
    }
    return true;
}

static inline void permute(void *column, size_t size, const uint32_t *rows, size_t count,
                           char *spare)
{
    if (column == NULL) {
        return;
    }
    for (size_t row = 0; row < count; row++) {
        memcpy(spare + row * size, (const char *)column + rows[row] * size, size);
    }
    memcpy(column, spare, count * size);
}

static bl_status sort_by_rows(bl_trace *trace, uint32_t *rows, const bl_task *task, bl_error *error)
{
    const size_t count = trace->count;
    for (size_t row = 0; row < count; row++) {
        rows[row] = (uint32_t)row;
    }
    BL_TRY(bl_sort_rows(trace->time, rows, count, error));
    BL_TRY(bl_task_step(task, "sorting", 0.5, error));

    char *spare = bl_allocate_raw(count, sizeof(int64_t));
    if (spare == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    permute(trace->file, sizeof *trace->file, rows, count, spare);
    permute(trace->op, sizeof *trace->op, rows, count, spare);
    permute(trace->size, sizeof *trace->size, rows, count, spare);
    permute(trace->offset, sizeof *trace->offset, rows, count, spare);
    permute(trace->site, sizeof *trace->site, rows, count, spare);
    free(spare);
    return BL_OK;
}

bl_status bl_store_sort(bl_trace *trace, const bl_task *task, bl_error *error)
{
    if (is_sorted(trace)) {
        return BL_OK;
    }
    uint32_t *rows = bl_allocate_raw(trace->count, sizeof *rows);
    if (rows == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status = sort_by_rows(trace, rows, task, error);
    free(rows);
    return status;
}

bl_status bl_store_index(bl_trace *trace, const bl_task *task, bl_error *error)
{
    const size_t files = bl_trace_file_count(trace);
    size_t *starts = trace->file_starts = bl_allocate(files + 2, sizeof *starts);
    trace->file_times = bl_allocate_raw(trace->count, sizeof *trace->file_times);
    trace->file_rows = bl_allocate_raw(trace->count, sizeof *trace->file_rows);
    if (starts == NULL || trace->file_times == NULL || trace->file_rows == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    /* Counted two places up, so that placing the events leaves each start where it belongs. */
    for (size_t row = 0; row < trace->count; row++) {
        starts[trace->file[row] + 2]++;
    }
    for (size_t file = 2; file < files + 2; file++) {
        starts[file] += starts[file - 1];
    }
    BL_TRY(bl_task_check(task, error));
    for (size_t row = 0; row < trace->count; row++) {
        const size_t place = starts[trace->file[row] + 1]++;
        trace->file_times[place] = trace->time[row];
        trace->file_rows[place] = (uint32_t)row;
    }
    return BL_OK;
}
