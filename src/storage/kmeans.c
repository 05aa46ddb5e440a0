#include "storage/kmeans.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/sort.h"

enum { POLLED_SPAN = 1 << 14 };

#define MOST_CELLS 2.5e8

/* Sums over the values before a place. Costs are their differences, hence the extra digits. */
typedef struct {
    long double sum;
    long double squares;
    size_t count;
} prefix;

struct bl_kmeans {
    size_t count; /* of different values */
    size_t limit;
    double *values;
    prefix *before;
    uint32_t
        *starts; /* at (k - 1) * count + i: where the last of k clusters up to value i starts */
};

/* One row of the table: the least cost up to each value, from that with one cluster fewer. */
typedef struct {
    const prefix *before;
    const double *previous;
    double *costs;
    uint32_t *starts;
    const bl_task *task;
} table_row;

static double cost_of(const prefix *before, size_t first, size_t last)
{
    const long double sum = before[last + 1].sum - before[first].sum;
    const int64_t count = (int64_t)(before[last + 1].count - before[first].count);
    return (double)(before[last + 1].squares - before[first].squares - sum * sum / count);
}

/* The best start never moves left as the end moves right, so each half searches only its side. */
static bl_status fill(const table_row *row, size_t from, size_t to, size_t earliest, size_t latest,
                      bl_error *error)
{
    if (from == to) {
        return BL_OK;
    }
    if (to - from > POLLED_SPAN) {
        BL_TRY(bl_task_check(row->task, error));
    }
    const size_t last = from + (to - from) / 2;
    size_t best = earliest;
    row->costs[last] = HUGE_VAL;
    for (size_t first = earliest; first <= latest && first <= last; first++) {
        const double cost = row->previous[first - 1] + cost_of(row->before, first, last);
        if (cost < row->costs[last]) {
            row->costs[last] = cost;
            best = first;
        }
    }
    row->starts[last] = (uint32_t)best;
    BL_TRY(fill(row, from, last, earliest, best, error));
    return fill(row, last + 1, to, best, latest, error);
}

static bl_status fill_table(bl_kmeans *self, double *costs, const bl_task *task, bl_error *error)
{
    const size_t count = self->count;
    for (size_t last = 0; last < count; last++) {
        costs[last] = cost_of(self->before, 0, last);
    }
    for (size_t k = 1; k < self->limit; k++) {
        const table_row row = {self->before, costs + (k - 1) % 2 * count, costs + k % 2 * count,
                               self->starts + k * count, task};
        BL_TRY(bl_task_step(task, "clustering", (double)k / (double)self->limit, error));
        BL_TRY(fill(&row, k, count, k, count - 1, error));
    }
    return BL_OK;
}

/* Merges equal values. Measuring from the median, in units of the range, keeps the sums small. */
static void accumulate(bl_kmeans *self, size_t count)
{
    const long double median = self->values[count / 2];
    const long double range = (long double)self->values[count - 1] - self->values[0];
    prefix total = {0};
    for (size_t i = 0; i < count; i++) {
        const double value = self->values[i];
        const long double offset = range > 0 ? (value - median) / range : 0;
        if (i == 0 || value != self->values[self->count - 1]) {
            self->values[self->count++] = value;
        }
        total = (prefix){total.sum + offset, total.squares + offset * offset, total.count + 1};
        self->before[self->count] = total;
    }
}

static bl_status build(bl_kmeans *self, size_t count, const bl_task *task, bl_error *error)
{
    BL_TRY(bl_sort_reals(self->values, count, error));
    accumulate(self, count);
    self->limit = self->limit < self->count ? self->limit : self->count;
    if ((double)self->limit * (double)self->count > MOST_CELLS) {
        return BL_FAIL(error, BL_TOO_LARGE,
                       "%zu clusters of %zu different values are too many; at most %.0f would fit",
                       self->limit, self->count, floor(MOST_CELLS / (double)self->count));
    }
    self->starts = bl_allocate(self->limit * self->count, sizeof *self->starts);
    double *costs = bl_allocate(2 * self->count, sizeof *costs);
    const bl_status status = self->starts != NULL && costs != NULL
                                 ? fill_table(self, costs, task, error)
                                 : (bl_status)BL_FAIL_MEMORY(error);
    free(costs);
    return status;
}

bl_status bl_kmeans_new(const double *values, size_t count, size_t most_clusters,
                        const bl_task *task, bl_kmeans **result, bl_error *error)
{
    bl_kmeans *self = bl_allocate(1, sizeof *self);
    if (self == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    self->limit = most_clusters;
    self->values = bl_duplicate(values, count, sizeof *values);
    self->before = bl_allocate(count + 1, sizeof *self->before);
    const bl_status status = self->values != NULL && self->before != NULL
                                 ? build(self, count, task, error)
                                 : (bl_status)BL_FAIL_MEMORY(error);
    if (status != BL_OK) {
        bl_kmeans_free(self);
        return status;
    }
    *result = self;
    return BL_OK;
}

void bl_kmeans_free(bl_kmeans *kmeans)
{
    if (kmeans != NULL) {
        free(kmeans->values);
        free(kmeans->before);
        free(kmeans->starts);
        free(kmeans);
    }
}

size_t bl_kmeans_limit(const bl_kmeans *kmeans)
{
    return kmeans->limit;
}

/* By Welford's update, since differences of the prefixes would lose a tight cluster's spread. */
static bl_kmeans_cluster describe(const bl_kmeans *self, size_t first, size_t end)
{
    bl_kmeans_cluster cluster = {.least = self->values[first], .most = self->values[end - 1]};
    for (size_t i = first; i < end; i++) {
        const size_t repeats = self->before[i + 1].count - self->before[i].count;
        const double step = self->values[i] - cluster.centre;
        cluster.count += repeats;
        cluster.centre += step * ((double)repeats / (double)cluster.count);
        cluster.squares += (double)repeats * step * (self->values[i] - cluster.centre);
    }
    return cluster;
}

void bl_kmeans_clusters(const bl_kmeans *kmeans, size_t k, bl_kmeans_cluster *clusters)
{
    for (size_t end = kmeans->count; k-- > 0;) {
        const size_t first = kmeans->starts[k * kmeans->count + end - 1];
        clusters[k] = describe(kmeans, first, end);
        end = first;
    }
}
