#include "dist/ranks.h"

/* A run of equal values is heavy from this many, and from this part of the sample. */
enum { HEAVY_COUNT = 3, HEAVY_PART = 10 };

/* The first index from `low` on whose value is not below `value`. */
static size_t first_reaching(const double *sorted, size_t low, size_t high, double value)
{
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (sorted[middle] < value) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t bl_end_of_ties(const double *sorted, size_t count, size_t index)
{
    if (index + 1 == count || sorted[index + 1] > sorted[index]) {
        return index + 1;
    }
    return first_reaching(sorted, index, count, nextafter(sorted[index], HUGE_VAL));
}

static size_t start_of_ties(const double *sorted, size_t index)
{
    if (index == 0 || sorted[index - 1] < sorted[index]) {
        return index;
    }
    return first_reaching(sorted, 0, index, sorted[index]);
}

static bool is_heavy(size_t ties, size_t count)
{
    return ties >= HEAVY_COUNT && ties >= count / HEAVY_PART;
}

/* Spaced as Chebyshev's nodes, which is evenly in units of an order statistic's own deviation. */
static size_t pick(size_t point, size_t most, size_t count)
{
    if (count <= most) {
        return point;
    }
    const double sine = sin(M_PI_2 * (double)point / (double)(most - 1));
    return point + (size_t)llround(sine * sine * (double)(count - most));
}

static void bound_tied_ends(bl_ranks *self, const double *sorted, size_t count)
{
    const size_t at_least = bl_end_of_ties(sorted, count, 0);
    const size_t at_most = count - start_of_ties(sorted, count - 1);
    if (is_heavy(at_least, count) || sorted[0] == self->lower) {
        self->lower = sorted[0];
        self->points[0].level = (double)at_least / (double)(count + 1);
    }
    if (is_heavy(at_most, count)) {
        self->upper = sorted[count - 1];
        self->points[self->count - 1].level = 1 - (double)at_most / (double)(count + 1);
    }
}

void bl_ranks_take(bl_ranks *self, const double *sorted, size_t count, size_t most, double lower)
{
    self->count = 0;
    self->lower = lower;
    self->upper = HUGE_VAL;
    self->tied = false;
    const double step = 1 / (double)(count + 1);
    size_t end = 0;
    for (size_t point = 0; point < most && end < count; point++) {
        const size_t index = pick(point, most, count);
        if (index < end) {
            continue;
        }
        /* The ranks passed over are shared between the points on either side. */
        const size_t start = start_of_ties(sorted, index);
        const double passed = (double)(start - end) * step / 2;
        if (self->count > 0) {
            self->points[self->count - 1].share += passed;
        }
        end = bl_end_of_ties(sorted, count, index);
        self->tied = self->tied || is_heavy(end - start, count);
        self->points[self->count++] = (bl_rank){sorted[index], (double)(start + 1 + end) * step / 2,
                                                (double)(end - start) * step + passed};
    }
    bound_tied_ends(self, sorted, count);
}
