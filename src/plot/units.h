/* What counts as a round number in each unit, and how it is written on an axis. */
#ifndef BL_PLOT_UNITS_H
#define BL_PLOT_UNITS_H

#include <stdbool.h>

typedef struct {
    char text[32];
} bl_tick_text;

typedef struct {
    const char *name; /* NULL for plain numbers */

    /* The least round step that is at least `least`, which is above 0. */
    double (*step)(double least);

    /* The round values of a log axis, in rising order; rung 0 is 1. */
    double (*rung)(int number);

    /* Writes one of the multiples of `step`, none of which is larger than `largest`. */
    bl_tick_text (*write)(double value, double step, double largest);
} bl_axis_unit;

/* "s", "B" and "%" appear in the ticks. Any other name, or NULL, gives plain numbers. */
const bl_axis_unit *bl_axis_unit_find(const char *name);

#endif
