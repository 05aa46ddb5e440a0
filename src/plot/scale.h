/* An axis fitted to its data and its room: a range, round ticks, and the cell for each value. */
#ifndef BL_PLOT_SCALE_H
#define BL_PLOT_SCALE_H

#include <math.h>
#include <stddef.h>

#include "plot/units.h"

enum { BL_TICKS_MAX = 40 };

/* Keeps rounding from moving a value off the edge of a cell, where it was meant to lie. */
#define BL_SLACK 1e-6

typedef struct {
    const char *label;
    const char *unit;
    bool log;
    double min; /* NaN follows the data */
    double max;
    const char *const *names; /* shown in place of the numbers 1, 2, ... */
    size_t name_count;
} bl_axis;

static inline bool bl_axis_can_show(const bl_axis *axis, double value)
{
    return isfinite(value) && (value > 0 || !axis->log);
}

/* The values that an axis has to cover. */
typedef struct {
    double least;
    double most;
    bool whole; /* none has a fraction, so no tick should */
} bl_extent;

#define BL_NO_EXTENT ((bl_extent){INFINITY, -INFINITY, true})

static inline void bl_extent_add(bl_extent *extent, double value)
{
    extent->least = value < extent->least ? value : extent->least;
    extent->most = value > extent->most ? value : extent->most;
    extent->whole = extent->whole && value == floor(value);
}

typedef struct {
    double value;
    bl_tick_text number;
    const char *name; /* shown instead, if not NULL */
} bl_tick;

typedef struct {
    bool log;
    bool vertical;
    double origin; /* the position of `least`, in cells from the left or the bottom */
    double length; /* cells from there to `most` */

    /* Set by bl_scale_fit. */
    double least;
    double most;
    double offset; /* `least` and the range, levelled */
    double span;
    bl_tick ticks[BL_TICKS_MAX];
    size_t tick_count;
} bl_scale;

/* Completes a scale whose direction and room are set. The range is never empty. */
void bl_scale_fit(bl_scale *scale, const bl_axis *axis, bl_extent extent);

/* Makes equal distances on the axis equal. Halving keeps the widest range of doubles finite. */
static inline double bl_scale_level(const bl_scale *scale, double value)
{
    return scale->log ? log(value) : value / 2;
}

/* In cells. Values outside the range lie beyond the ends, perhaps infinitely far. */
static inline double bl_scale_position(const bl_scale *scale, double value)
{
    const double share = (bl_scale_level(scale, value) - scale->offset) / scale->span;
    return scale->origin + share * scale->length;
}

/* The cell of a value within the range. */
int bl_scale_cell(const bl_scale *scale, double value);

bool bl_scale_covers(const bl_scale *scale, double value);

#endif
