#include <stdlib.h>

#include "base/memory.h"
#include "base/sort.h"
#include "workload/marks.h"
#include "workload/sample.h"

enum { SITES_LISTED = 32, SIZE_BINS = 8, LOOK_AHEAD = 32 };

/* One column of a file's events, gathered once since its rows are scattered over the trace. */
typedef struct {
    const bl_file *file;
    bl_time cut;
    int64_t *values;
} column;

/* The chance of staying that makes neighbours agree as often as they did. */
static double stay_chance(size_t agreements, size_t pairs, double by_luck)
{
    if (pairs == 0 || by_luck >= 1) {
        return 0;
    }
    return fmax((double)agreements / (double)pairs - by_luck, 0) / (1 - by_luck);
}

/* Pairs of neighbours, and those that agree: [0] between bursts, [1] within them. */
typedef struct {
    size_t pairs[2];
    size_t agreements[2];
} neighbours;

static neighbours count_neighbours(const column *self)
{
    neighbours found = {0};
    for (size_t i = 1; i < self->file->count; i++) {
        const bool within = self->file->times[i] - self->file->times[i - 1] <= self->cut;
        found.pairs[within]++;
        found.agreements[within] += self->values[i] == self->values[i - 1];
    }
    return found;
}

/* Keeps the `most` commonest options, in falling order, with their own weights in `end`. */
static void rank_option(bl_option *ranked, size_t *count, size_t most, bl_option option)
{
    size_t hole = *count < most ? (*count)++ : most;
    for (; hole > 0 && ranked[hole - 1].end < option.end; hole--) {
        ranked[hole] = ranked[hole - 1];
    }
    ranked[hole] = option;
}

/* Takes sorted values. Returns the chance that two events agree by luck. */
static double list_options(const column *self, size_t most, bl_option *options, size_t *count)
{
    const size_t events = self->file->count;
    for (size_t first = 0, end = 0; first < events; first = end) {
        while (end < events && self->values[end] == self->values[first]) {
            end++;
        }
        rank_option(options, count, most,
                    (bl_option){(uint32_t)self->values[first], (double)(end - first)});
    }
    double total = 0;
    double by_luck = 0;
    for (size_t i = 0; i < *count; i++) {
        by_luck += options[i].end * options[i].end / ((double)events * (double)events);
        total += options[i].end;
        options[i].end = total;
    }
    if (total < (double)events) {
        options[(*count)++] = (bl_option){BL_ANY_SITE, (double)events};
    }
    return by_luck;
}

static bl_status fit_choice(const column *self, size_t most, bl_choice *choice, bl_error *error)
{
    const neighbours found = count_neighbours(self);
    BL_TRY(bl_sort_integers(self->values, self->file->count, error));
    bl_option options[BL_OPS_MAX + 1];
    size_t count = 0;
    const double by_luck = list_options(self, most, options, &count);
    /* A few bursts can all agree by accident, and a chance of 1 would never let go. */
    *choice = (bl_choice){bl_duplicate(options, count, sizeof *options), count,
                          stay_chance(found.agreements[1], found.pairs[1], by_luck),
                          stay_chance(found.agreements[0], found.pairs[0] + 1, by_luck)};
    return choice->options != NULL ? BL_OK : BL_FAIL_MEMORY(error);
}

static bl_status fit_sizes(const bl_events *events, const column *ops, bl_marks *marks,
                           bl_error *error)
{
    bl_tabulator sizes[BL_SIZE_CLASSES];
    size_t unsized[BL_SIZE_CLASSES] = {0};
    for (size_t class = 0; class < BL_SIZE_CLASSES; class ++) {
        bl_tabulator_clear(&sizes[class]);
    }
    for (size_t i = 0; i < ops->file->count; i++) {
        const int64_t size = events->size[ops->file->rows[i]];
        if (i + LOOK_AHEAD < ops->file->count) {
            __builtin_prefetch(&events->size[ops->file->rows[i + LOOK_AHEAD]]);
        }
        const int64_t class = ops->values[i] < BL_OP_OTHER ? ops->values[i] : BL_OP_OTHER;
        if (size == BL_NO_BYTES) {
            unsized[class]++;
        } else {
            bl_tabulator_add(&sizes[class], size);
            marks->block = bl_common_divisor(marks->block, size);
        }
    }
    marks->block = marks->block > 0 ? marks->block : 1;
    const bl_table_shape shape = {.bins = SIZE_BINS, .unit = 1};
    for (size_t class = 0; class < BL_SIZE_CLASSES; class ++) {
        BL_TRY(
            bl_law_tabulate(&sizes[class], &shape, BL_WHY_UNSTATED, &marks->bytes[class], error));
        if (marks->bytes[class] != NULL) {
            const double missing = (double)unsized[class];
            marks->unsized[class] = missing / (missing + marks->bytes[class]->count);
        }
    }
    return BL_OK;
}

static bl_offsets fit_offsets(const bl_events *events, const bl_file *file)
{
    bl_offsets offsets = {.least = INT64_MAX};
    size_t pairs = 0;
    size_t sequential = 0;
    int64_t last = BL_NO_BYTES;
    int64_t last_size = BL_NO_BYTES;
    for (size_t i = 0; i < file->count; i++) {
        const int64_t offset = events->offset[file->rows[i]];
        if (offset != BL_NO_BYTES) {
            offsets.least = offset < offsets.least ? offset : offsets.least;
            offsets.most = offset > offsets.most ? offset : offsets.most;
            offsets.step = bl_common_divisor(offsets.step, offset);
            pairs += last_size != BL_NO_BYTES;
            sequential += last_size != BL_NO_BYTES && offset - last == last_size;
            last = offset;
            last_size = events->size != NULL ? events->size[file->rows[i]] : BL_NO_BYTES;
        }
    }
    offsets.step = offsets.step > 0 ? offsets.step : 1;
    offsets.sequential = pairs > 0 ? (double)sequential / (double)pairs : 0;
    return last != BL_NO_BYTES ? offsets : (bl_offsets){0};
}

static bl_status fit_columns(const bl_events *events, const column *self, bl_marks *marks,
                             bl_error *error)
{
    const bl_file *file = self->file;
    for (size_t i = 0; i < file->count; i++) {
        self->values[i] = events->op != NULL ? events->op[file->rows[i]] : BL_OP_OTHER;
    }
    if (events->size != NULL) {
        BL_TRY(fit_sizes(events, self, marks, error));
    }
    if (events->op != NULL) {
        BL_TRY(fit_choice(self, BL_OPS_MAX, &marks->ops, error));
    }
    if (events->offset != NULL) {
        marks->offsets = fit_offsets(events, file);
    }
    if (events->site == NULL) {
        return BL_OK;
    }
    for (size_t i = 0; i < file->count; i++) {
        self->values[i] = events->site[file->rows[i]];
    }
    return fit_choice(self, SITES_LISTED, &marks->sites, error);
}

bl_status bl_marks_fit(const bl_events *events, const bl_file *file, bl_time cut, bl_marks *marks,
                       bl_error *error)
{
    const column self = {file, cut, bl_allocate_raw(file->count, sizeof *self.values)};
    if (self.values == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status = fit_columns(events, &self, marks, error);
    free(self.values);
    return status;
}
