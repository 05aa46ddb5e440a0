/* Stopping rules. Each reads a file's heights, its sorted gaps, and says how many merges to do. */
#ifndef BL_BURST_RULES_H
#define BL_BURST_RULES_H

#include <stddef.h>

#include "base/time.h"

typedef struct {
    const bl_time *values; /* rising */
    size_t count;
} bl_heights;

/* The second difference around values[at], for 0 < at < count - 1. */
static inline bl_time bl_second_derivative(bl_heights heights, size_t at)
{
    const bl_time *value = &heights.values[at];
    return (value[1] - value[0]) - (value[0] - value[-1]);
}

/* The tick of the clock, as far as the gaps tell: their greatest common divisor, or 0. */
bl_time bl_clock_tick(bl_heights heights);

/* How many heights are at most `gap`. */
size_t bl_stop_at_gap(bl_heights heights, bl_time gap);

/* The paper's rule: stop where the second derivative first exceeds the threshold. */
size_t bl_stop_at_threshold(bl_heights heights, bl_time threshold);

/* The unit-free rule: stop at the step of the logarithmic curve that best parts the gaps. */
size_t bl_stop_at_step(bl_heights heights);

#endif
