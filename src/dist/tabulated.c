#include "dist/tabulated.h"

#include <math.h>
#include <string.h>

/* Smoothing joins a cell of so few values to a neighbour this near, or else widens a lone value. */
#define SPARSE_COUNT 3
#define NEAR_LOG_RATIO 0.4
#define LONE_SPREAD 0.1

double bl_tabulated_whole_at(bl_tabulated table, double rank)
{
    const bl_bin *bin = bl_tabulated_find(table, rank);
    const double start = bl_bin_start(table, bin);
    const double slope = (bin->high - bin->low) / (2 * (bin->end - start));
    const double before = rank - start;
    const double after = before + 1;
    /* Differences of the rounded integral of the quantile function, so that roundings cancel. */
    return (double)((int64_t)(after * (bin->low + slope * after) + 0.5) -
                    (int64_t)(before * (bin->low + slope * before) + 0.5));
}

double bl_tabulated_mean(bl_tabulated table)
{
    double sum = 0;
    for (const bl_bin *bin = table.bins; bin < table.bins + table.count; bin++) {
        sum += (bin->end - bl_bin_start(table, bin)) * (bin->low + bin->high) / 2;
    }
    return sum / table.bins[table.count - 1].end;
}

void bl_tabulator_clear(bl_tabulator *self)
{
    memset(self->used, 0, sizeof self->used);
}

size_t bl_tabulator_cells(const bl_tabulator *self, bl_cell *cells)
{
    size_t count = 0;
    for (size_t word = 0; word < BL_CELLS / 64; word++) {
        for (uint64_t bits = self->used[word]; bits != 0; bits &= bits - 1) {
            cells[count++] = self->cells[64 * word + (size_t)__builtin_ctzll(bits)];
        }
    }
    return count;
}

/* Neighbouring cells on their way to being bins. */
typedef struct {
    bl_cell cells[BL_CELLS];
    double logs[BL_CELLS];  /* of each mean */
    double costs[BL_CELLS]; /* of joining each to the next; negative if smoothing demands it */
    size_t count;
    double total_count;
    double total_sum;
    bool smooth;
} merger;

/* Common values matter for their number, and rare large ones for their share of the sum. */
static double importance(const merger *self, const bl_cell *cell)
{
    return cell->count / self->total_count + cell->sum / self->total_sum;
}

/* Ward's criterion, on a logarithmic scale. */
static double joining_cost(const merger *self, size_t at)
{
    const bl_cell *pair = &self->cells[at];
    if (at + 1 == self->count || pair[0].most == 0) {
        return HUGE_VAL;
    }
    const double distance = self->logs[at + 1] - self->logs[at];
    if (self->smooth && distance < NEAR_LOG_RATIO &&
        (pair[0].count < SPARSE_COUNT || pair[1].count < SPARSE_COUNT)) {
        return distance - NEAR_LOG_RATIO;
    }
    const double a = importance(self, &pair[0]);
    const double b = importance(self, &pair[1]);
    return a * b / (a + b) * distance * distance;
}

static void join(merger *self, size_t at)
{
    bl_cell *pair = &self->cells[at];
    pair[0] = (bl_cell){pair[0].count + pair[1].count, pair[0].sum + pair[1].sum,
                        pair[0].squares + pair[1].squares, pair[0].least, pair[1].most};
    const size_t after = --self->count - at - 1;
    memmove(&pair[1], &pair[2], after * sizeof *pair);
    memmove(&self->logs[at + 1], &self->logs[at + 2], after * sizeof *self->logs);
    memmove(&self->costs[at + 1], &self->costs[at + 2], after * sizeof *self->costs);
    self->logs[at] = log(pair->sum / pair->count);
    self->costs[at] = joining_cost(self, at);
    if (at > 0) {
        self->costs[at - 1] = joining_cost(self, at - 1);
    }
}

static void merge(merger *self, size_t most)
{
    for (size_t at = 0; at < self->count; at++) {
        const bl_cell *cell = &self->cells[at];
        self->total_count += cell->count;
        self->total_sum += cell->sum;
        self->logs[at] = cell->most > 0 ? log(cell->sum / cell->count) : 0;
    }
    for (size_t at = 0; at < self->count; at++) {
        self->costs[at] = joining_cost(self, at);
    }
    while (self->count > 1) {
        size_t cheapest = 0;
        double least = self->costs[0];
        for (size_t at = 1; at < self->count; at++) {
            cheapest = self->costs[at] < least ? at : cheapest;
            least = self->costs[at] < least ? self->costs[at] : least;
        }
        if (self->count <= most && least >= 0) {
            return;
        }
        join(self, cheapest);
    }
}

/* The uniform bin with the cell's mean, and with its variance as far as its range allows. */
static bl_bin to_bin(const bl_cell *cell, const bl_table_shape *shape, double start)
{
    const bool lone = shape->smooth && cell->count == 1 && cell->least > 0;
    const double least = (double)(lone && shape->least < cell->least ? shape->least : cell->least);
    const double most = (double)(lone && shape->most > cell->most ? shape->most : cell->most);
    const double mean = fmin(fmax(cell->sum / cell->count, least), most);
    const double variance = fmax(cell->squares / cell->count - mean * mean, 0);
    const double reach =
        fmin(lone ? LONE_SPREAD * mean : sqrt(3 * variance), fmin(mean - least, most - mean));
    return (bl_bin){fmax(mean - reach, least) / shape->unit, (mean + reach) / shape->unit,
                    start + cell->count};
}

size_t bl_tabulator_finish(const bl_tabulator *self, const bl_table_shape *shape, bl_bin *bins)
{
    merger merged;
    merged.count = bl_tabulator_cells(self, merged.cells);
    merged.total_count = merged.total_sum = 0;
    merged.smooth = shape->smooth;
    merge(&merged, shape->bins);
    for (size_t at = 0; at < merged.count; at++) {
        bins[at] = to_bin(&merged.cells[at], shape, at > 0 ? bins[at - 1].end : 0);
    }
    return merged.count;
}
