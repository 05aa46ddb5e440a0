/*
 * A distribution as a short table: a mixture of uniform bins. Each bin is centred on the mean of
 * the values that it stands for, so a table keeps a sample's mean, its modes and its ties.
 */
#ifndef BL_DIST_TABULATED_H
#define BL_DIST_TABULATED_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    double low;
    double high; /* equal to `low` for an atom */
    double end;  /* the weight of this bin and of all before it */
} bl_bin;

/* At least one bin, each of positive weight. */
typedef struct {
    const bl_bin *bins;
    size_t count;
} bl_tabulated;

static inline double bl_bin_start(bl_tabulated table, const bl_bin *bin)
{
    return bin > table.bins ? bin[-1].end : 0;
}

/* The bin that holds `rank`, which is below the total weight. The search has no branch to miss. */
static inline const bl_bin *bl_tabulated_find(bl_tabulated table, double rank)
{
    const bl_bin *first = table.bins;
    for (size_t left = table.count; left > 1; left -= left / 2) {
        const bl_bin *upper = first + left / 2;
        first = upper[-1].end <= rank ? upper : first;
    }
    return first;
}

/* The quantile function, with `rank` running from 0 to the total weight. */
static inline double bl_tabulated_at(bl_tabulated table, double rank)
{
    const bl_bin *bin = bl_tabulated_find(table, rank);
    const double start = bl_bin_start(table, bin);
    return bin->low + (bin->high - bin->low) * (rank - start) / (bin->end - start);
}

/* A whole number for each whole rank, such that a bin's numbers add up to its weight times mean. */
double bl_tabulated_whole_at(bl_tabulated table, double rank);

double bl_tabulated_mean(bl_tabulated table);

/* Making a table takes one pass and no sort: values fall into cells, four to an octave. */

enum { BL_CELLS = 256 };

typedef struct {
    double count;
    double sum;
    double squares;
    int64_t least;
    int64_t most;
} bl_cell;

typedef struct {
    uint64_t used[BL_CELLS / 64];
    bl_cell cells[BL_CELLS];
} bl_tabulator;

void bl_tabulator_clear(bl_tabulator *self);

/* `value` is not negative. */
static inline void bl_tabulator_add(bl_tabulator *self, int64_t value)
{
    const int shift = 61 - __builtin_clzll((uint64_t)value | 4);
    const size_t index = (size_t)(4 * (int64_t)shift + (value >> shift));
    const uint64_t bit = UINT64_C(1) << index % 64;
    bl_cell *cell = &self->cells[index];
    if (!(self->used[index / 64] & bit)) {
        self->used[index / 64] |= bit;
        *cell = (bl_cell){.least = value, .most = value};
    }
    cell->count++;
    cell->sum += (double)value;
    cell->squares += (double)value * (double)value;
    cell->least = value < cell->least ? value : cell->least;
    cell->most = value > cell->most ? value : cell->most;
}

/* Copies the cells in use, rising, into room for BL_CELLS. Returns how many there are. */
size_t bl_tabulator_cells(const bl_tabulator *self, bl_cell *cells);

typedef struct {
    size_t bins; /* the most to make; at least 2 */
    double unit; /* the bins hold the values divided by this */

    /* Spreads lone values within these bounds, so that no table is a list of its sample. */
    bool smooth;
    int64_t least;
    int64_t most;
} bl_table_shape;

/* Returns how many bins it wrote: 0 for no values. Zeros keep a bin of their own. */
size_t bl_tabulator_finish(const bl_tabulator *self, const bl_table_shape *shape, bl_bin *bins);

#endif
