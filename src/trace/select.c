#include "trace/select.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/sort.h"
#include "trace/copier.h"

enum { ROWS_PER_STEP = 1 << 16 };

bool bl_pattern_matches(const char *pattern, const char *name)
{
    /* Backslashes separate Windows paths; [*] still matches a star. */
    return strcmp(pattern, name) == 0 || fnmatch(pattern, name, FNM_NOESCAPE) == 0;
}

bl_status bl_trace_select_files(const bl_trace *trace, const bl_file_query *query,
                                uint32_t *numbers, size_t *count, bl_error *error)
{
    int64_t *keys = bl_allocate_raw(bl_trace_file_count(trace), sizeof *keys);
    if (keys == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    *count = 0;
    for (uint32_t number = 0; number < bl_trace_file_count(trace); number++) {
        const bl_file file = bl_trace_file(trace, number);
        if (file.count >= query->min_events &&
            (query->name == NULL || bl_pattern_matches(query->name, file.name))) {
            keys[*count] = -(int64_t)file.count;
            numbers[(*count)++] = number;
        }
    }
    const bl_status status = bl_sort_rows(keys, numbers, *count, error);
    free(keys);
    return status;
}

bl_filter bl_filter_all(const bl_trace *trace)
{
    return (bl_filter){
        .to = bl_trace_window(trace), .min_size = BL_NO_BYTES, .max_size = INT64_MAX};
}

bl_filter bl_filter_busiest(const bl_trace *trace, bl_time length)
{
    const bl_events events = bl_trace_events(trace);
    const bl_time last_start = bl_trace_window(trace) - length;
    bl_filter filter = bl_filter_all(trace);
    size_t most = 0;
    size_t end = 0;
    for (size_t first = 0; last_start > 0 && first < events.count; first++) {
        const bl_time from = events.time[first] < last_start ? events.time[first] : last_start;
        while (end < events.count && (events.time[end] < from + length || from == last_start)) {
            end++;
        }
        if (end - first > most) {
            most = end - first;
            filter.from = from;
            filter.to = from + length;
        }
    }
    return filter;
}

/* A filter with its patterns decided once for each name. */
typedef struct {
    const bl_trace *trace;
    const bl_filter *filter;
    bl_time last;
    bool *files;
    bool *sites;
    bool ops[BL_OPS_MAX];
} sieve;

static bool passes(const sieve *self, const bl_event *event)
{
    const bl_filter *filter = self->filter;
    const bool any_size = filter->min_size == BL_NO_BYTES && filter->max_size == INT64_MAX;
    return event->time >= filter->from && event->time <= self->last && self->files[event->file] &&
           self->ops[event->op] &&
           (filter->site == NULL || (event->site != BL_NO_SITE && self->sites[event->site])) &&
           (any_size || (event->size != BL_NO_BYTES && event->size >= filter->min_size &&
                         event->size <= filter->max_size));
}

static void match_names(const bl_names *names, const char *pattern, const char *exclude, bool *kept)
{
    for (uint32_t number = 0; number < bl_names_count(names); number++) {
        const char *name = bl_names_text(names, number);
        kept[number] = (pattern == NULL || bl_pattern_matches(pattern, name)) &&
                       (exclude == NULL || !bl_pattern_matches(exclude, name));
    }
}

static void drop_quiet_files(sieve *self)
{
    for (uint32_t number = 0; number < bl_trace_file_count(self->trace); number++) {
        const bl_file file = bl_trace_file(self->trace, number);
        size_t passed = 0;
        for (size_t i = 0; i < file.count && passed < self->filter->min_events; i++) {
            const bl_event event = bl_trace_event(self->trace, file.rows[i]);
            passed += passes(self, &event);
        }
        self->files[number] = self->files[number] && passed >= self->filter->min_events;
    }
}

static bl_status check_op(const sieve *self, bl_error *error)
{
    const bl_names *ops = bl_trace_vocabulary(self->trace)->ops;
    if (memchr(self->ops, true, sizeof self->ops) != NULL) {
        return BL_OK;
    }
    bl_error_set(error, "no operation '%.80s'; choose from", self->filter->op);
    for (uint32_t op = 0; op < bl_names_count(ops); op++) {
        bl_error_append(error, "%s %s", op > 0 ? "," : "", bl_names_text(ops, op));
    }
    return BL_INVALID;
}

static bl_status prepare(sieve *self, bl_error *error)
{
    const bl_vocabulary *names = bl_trace_vocabulary(self->trace);
    const bl_filter *filter = self->filter;
    self->files = bl_allocate(bl_names_count(names->files), sizeof *self->files);
    self->sites = bl_allocate(bl_names_count(names->sites), sizeof *self->sites);
    if (self->files == NULL || self->sites == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    match_names(names->files, filter->name, filter->exclude, self->files);
    match_names(names->sites, filter->site, NULL, self->sites);
    match_names(names->ops, filter->op, NULL, self->ops);
    if (filter->op != NULL && strcmp(filter->op, "other") == 0) {
        memset(self->ops + BL_OP_OTHER, true, BL_OPS_MAX - BL_OP_OTHER);
    }
    drop_quiet_files(self);
    return check_op(self, error);
}

static bl_status check_filter(const bl_trace *trace, const bl_filter *filter, bl_error *error)
{
    const unsigned columns = bl_trace_vocabulary(trace)->columns;
    const bl_time window = bl_trace_window(trace);
    if (filter->op != NULL && !(columns & BL_COLUMN_OP)) {
        return BL_FAIL(error, BL_INVALID, "this trace records no operations to filter by");
    }
    if (filter->site != NULL && !(columns & BL_COLUMN_SITE)) {
        return BL_FAIL(error, BL_INVALID, "this trace records no sites to filter by");
    }
    if ((filter->min_size >= 0 || filter->max_size < INT64_MAX) && !(columns & BL_COLUMN_SIZE)) {
        return BL_FAIL(error, BL_INVALID, "this trace records no sizes to filter by");
    }
    if (window > 0 && (filter->from >= window || filter->from >= filter->to)) {
        const bl_duration_text length = bl_duration_format(bl_time_seconds(window));
        return BL_FAIL(error, BL_INVALID,
                       "a window must start before it ends, and within the trace's %s",
                       length.text);
    }
    return BL_OK;
}

static bl_status sift(const sieve *self, bl_copier *copier, const bl_task *task, bl_trace **result,
                      bl_error *error)
{
    const size_t count = bl_trace_events(self->trace).count;
    const bl_time origin = bl_trace_origin(self->trace);
    for (size_t row = 0; row < count; row++) {
        bl_event event = bl_trace_event(self->trace, row);
        if (passes(self, &event)) {
            event.time += origin;
            BL_TRY(bl_copier_add(copier, &event, 1, error));
        }
        if (row % ROWS_PER_STEP == 0) {
            BL_TRY(bl_task_step(task, "selecting", (double)row / (double)count, error));
        }
    }
    const bl_time end = bl_trace_window(self->trace);
    const bl_window window = {origin + (self->filter->from < end ? self->filter->from : end),
                              origin + (self->filter->to < end ? self->filter->to : end)};
    return bl_builder_finish(copier->builder, &window, task, result, error);
}

bl_status bl_trace_filter(const bl_trace *trace, const bl_filter *filter, const bl_task *task,
                          bl_trace **result, bl_error *error)
{
    BL_TRY(check_filter(trace, filter, error));
    const bl_time window = bl_trace_window(trace);
    sieve self = {
        .trace = trace, .filter = filter, .last = filter->to < window ? filter->to - 1 : window};
    bl_copier copier;
    bl_status status = bl_copier_init(&copier, bl_trace_vocabulary(trace), error);
    if (status == BL_OK) {
        status = prepare(&self, error);
    }
    if (status == BL_OK) {
        status = sift(&self, &copier, task, result, error);
    }
    bl_copier_release(&copier);
    free(self.files);
    free(self.sites);
    return status;
}
