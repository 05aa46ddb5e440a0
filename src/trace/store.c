#include "trace/store.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/sort.h"

enum { HUGE_FROM = 4 << 20, ROWS_IN_PAGE = 512, ROWS_IN_PART = 1 << 16 };

void *bl_store_resize(void *column, size_t count, size_t size)
{
    char *resized = bl_resize(column, count, size);
#ifdef MADV_HUGEPAGE
    if (resized != NULL && count * size >= HUGE_FROM) {
        /* From the start of the first page, since a mapping split in two could not be moved. */
        const size_t lead = (uintptr_t)resized % (uintptr_t)sysconf(_SC_PAGESIZE);
        madvise(resized - lead, lead + count * size, MADV_HUGEPAGE);
    }
#endif
    return resized;
}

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

    char *spare = bl_store_resize(NULL, count, sizeof(int64_t));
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
    uint32_t *rows = bl_store_resize(NULL, trace->count, sizeof *rows);
    if (rows == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status = sort_by_rows(trace, rows, task, error);
    free(rows);
    return status;
}

/* The rows are cut into parts, each of which places its events after those of the parts before. */
typedef struct {
    bl_trace *trace;
    size_t files;
    size_t parts;
    uint32_t *places; /* for each part and file: its count of events, then its next place */
} indexer;

static size_t part_start(const indexer *self, size_t part)
{
    return self->trace->count * part / self->parts;
}

/* Also touches its share of the index, or else every thread would fault in every page at once. */
static bl_status count_part(void *context, size_t part, const bl_worker *worker, bl_error *error)
{
    const indexer *self = context;
    const bl_trace *trace = self->trace;
    uint32_t *counts = self->places + part * self->files;
    const size_t end = part_start(self, part + 1);
    for (size_t row = part_start(self, part); row < end; row++) {
        counts[trace->file[row]]++;
        if (row % ROWS_IN_PAGE == 0) {
            trace->file_times[row] = trace->file_rows[row] = 0;
            BL_TRY(bl_task_check(&worker->task, error));
        }
    }
    return BL_OK;
}

static void share_out_places(const indexer *self)
{
    uint32_t place = 0;
    for (size_t file = 0; file < self->files; file++) {
        for (size_t part = 0; part < self->parts; part++) {
            const uint32_t count = self->places[part * self->files + file];
            self->places[part * self->files + file] = place;
            place += count;
        }
        self->trace->file_starts[file + 1] = place;
    }
}

static bl_status place_part(void *context, size_t part, const bl_worker *worker, bl_error *error)
{
    const indexer *self = context;
    const bl_trace trace = *self->trace;
    uint32_t *places = self->places + part * self->files;
    const size_t end = part_start(self, part + 1);
    for (size_t row = part_start(self, part); row < end; row++) {
        const uint32_t place = places[trace.file[row]]++;
        trace.file_times[place] = trace.time[row] -= trace.origin;
        trace.file_rows[place] = (uint32_t)row;
        if (row % ROWS_IN_PART == 0) {
            BL_TRY(bl_task_check(&worker->task, error));
        }
    }
    return BL_OK;
}

static bl_status fill_index(indexer *self, const bl_task *task, bl_error *error)
{
    bl_trace *trace = self->trace;
    trace->file_starts = bl_allocate(self->files + 1, sizeof *trace->file_starts);
    trace->file_times = bl_store_resize(NULL, trace->count, sizeof *trace->file_times);
    trace->file_rows = bl_store_resize(NULL, trace->count, sizeof *trace->file_rows);
    if (self->places == NULL || trace->file_starts == NULL || trace->file_times == NULL ||
        trace->file_rows == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    BL_TRY(bl_task_for_each(task, "indexing", self->parts, count_part, self, error));
    share_out_places(self);
    return bl_task_for_each(task, "indexing", self->parts, place_part, self, error);
}

bl_status bl_store_index(bl_trace *trace, const bl_task *task, bl_error *error)
{
    indexer self = {.trace = trace, .files = bl_trace_file_count(trace)};
    const size_t worthwhile = trace->count / (ROWS_IN_PART + 2 * self.files) + 1;
    self.parts = worthwhile < bl_task_threads(task) ? worthwhile : bl_task_threads(task);
    self.places = bl_allocate(self.parts * self.files, sizeof *self.places);
    const bl_status status = fill_index(&self, task, error);
    free(self.places);
    return status;
}
