#include "plot/bins.h"

#include <float.h>
#include <string.h>

#include "base/sort.h"

enum { FEWEST_BINS = 8, MOST_BINS = 60 };

static bool is_binned(const bl_axis *axis, double value)
{
    return bl_axis_can_show(axis, value) && !(value < axis->min) && !(value > axis->max);
}

static void omit(bl_omissions *omitted, const bl_axis *axis, double value)
{
    if (bl_axis_can_show(axis, value)) {
        omitted->beyond++;
    } else if (isfinite(value)) {
        omitted->not_positive++;
    } else {
        omitted->not_finite++;
    }
}

static void divide_evenly(bl_histogram *self, const bl_scale *scale, size_t bins)
{
    self->count = bins;
    for (size_t i = 1; i < bins; i++) {
        const double level = scale->offset + scale->span * ((double)i / (double)bins);
        self->edges[i] = scale->log ? exp(level) : level * 2;
    }
    self->edges[0] = scale->least;
    self->edges[bins] = scale->most;
}

/* Edges on the multiples of a round step; whole numbers with a bin each sit in its middle. */
static bool divide_roundly(bl_histogram *self, const bl_axis *axis, bl_extent extent, size_t bins)
{
    const double least_step = (extent.most - extent.least) / (double)bins;
    if (!(least_step > fmax(fabs(extent.most) * 1e-12, DBL_MIN)) ||
        fmax(extent.most, -extent.least) > DBL_MAX / 4) {
        return false;
    }
    const bool singly = extent.whole && least_step <= 1;
    const double step = singly ? 1 : bl_axis_unit_find(axis->unit)->step(least_step);
    const double first = floor(extent.least / step) - (singly ? 0.5 : 0);
    self->count = (size_t)(extent.most / step - first) + 1;
    for (size_t i = 0; i <= self->count; i++) {
        /* Dividing makes an edge such as 0.3 the very double that a value of 0.3 is. */
        const double multiple = first + (double)i;
        self->edges[i] = step < 1 ? multiple / round(1 / step) : multiple * step;
    }
    return true;
}

static size_t find_bin(const bl_histogram *self, double value)
{
    size_t low = 0;
    for (size_t span = self->count; span > 1; span -= span / 2) {
        low += value >= self->edges[low + span / 2] ? span / 2 : 0;
    }
    return low;
}

static void choose_edges(bl_histogram *self, const bl_axis *axis, bl_extent extent, size_t count,
                         size_t bins)
{
    /* Twice the square-root rule, since rounding the step up can more than halve the bins. */
    const size_t suited = (size_t)fmin(fmax(2 * sqrt((double)count), FEWEST_BINS), MOST_BINS);
    const bool is_free = bins == 0 && !axis->log && isnan(axis->min) && isnan(axis->max);
    if (!is_free || !divide_roundly(self, axis, extent, suited)) {
        bl_scale scale = {.length = 1};
        bl_scale_fit(&scale, axis, extent);
        /* An odd number keeps a constant sample off an edge. */
        divide_evenly(self, &scale, bins > 0 ? bins : suited / 2 | 1);
    }
}

void bl_histogram_fill(bl_histogram *histogram, const double *values, size_t count,
                       const bl_axis *axis, size_t bins)
{
    bl_extent extent = BL_NO_EXTENT;
    memset(histogram, 0, sizeof *histogram);
    for (size_t i = 0; i < count; i++) {
        if (is_binned(axis, values[i])) {
            bl_extent_add(&extent, values[i]);
        } else {
            omit(&histogram->omitted, axis, values[i]);
        }
    }
    if (extent.least > extent.most) {
        return;
    }
    choose_edges(histogram, axis, extent, count, bins);
    for (size_t i = 0; i < count; i++) {
        if (is_binned(axis, values[i])) {
            histogram->tallies[find_bin(histogram, values[i])]++;
        }
    }
}

bl_status bl_staircase_fill(bl_staircase *stairs, const double *values, size_t count,
                            const bl_axis *axis, bl_error *error)
{
    double *sorted = stairs->values + 1;
    size_t below = 0;
    size_t shown = 0;
    size_t known = 0;
    for (size_t i = 0; i < count; i++) {
        known += isnan(values[i]) ? 0 : 1;
        if (bl_axis_can_show(axis, values[i])) {
            sorted[shown++] = values[i];
        } else {
            below += values[i] <= 0;
            omit(&stairs->omitted, axis, values[i]);
        }
    }
    BL_TRY(bl_sort_reals(sorted, shown, error));
    stairs->count = 0;
    for (size_t i = 0; i <= shown && shown > 0; i++) {
        if (i == 0 || i == shown || sorted[i] > sorted[i - 1]) {
            stairs->values[stairs->count] = sorted[i > 0 ? i - 1 : 0];
            stairs->shares[stairs->count++] = (double)(below + i) / (double)known;
        }
    }
    return BL_OK;
}
