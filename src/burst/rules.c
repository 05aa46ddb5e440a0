#include "burst/rules.h"

#include <math.h>

#include "base/statistics.h"

/*
 * Among the smallest of any random gaps, the logarithmic step above the i-th is about 1/i by chance
 * alone. It exceeds CHANCE_STEP/i one time in fifty, so that much of a step is not counted.
 */
#define CHANCE_STEP 4.0

/* Credit that every cut gets, so that gaps with no step at all are parted where they differ most.
 */
#define LEAST_STEP 0.05

/* Bursts need either a threefold step, or gaps clearly more variable than a Poisson process's. */
#define CLEAR_STEP 1.0986
#define CLEAR_VARIATION 1.2

bl_time bl_clock_tick(bl_heights heights)
{
    bl_time tick = 0;
    for (size_t at = 0; at < heights.count && tick != 1; at++) {
        if (tick != 0 && heights.values[at] % tick == 0) {
            continue;
        }
        for (bl_time other = heights.values[at]; other != 0;) {
            const bl_time rest = tick % other;
            tick = other;
            other = rest;
        }
    }
    return tick;
}

size_t bl_stop_at_gap(bl_heights heights, bl_time gap)
{
    size_t low = 0;
    size_t high = heights.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (heights.values[middle] <= gap) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t bl_stop_at_threshold(bl_heights heights, bl_time threshold)
{
    for (size_t at = 1; at + 1 < heights.count; at++) {
        if (bl_second_derivative(heights, at) > threshold) {
            return at + 1;
        }
    }
    return heights.count;
}

typedef struct {
    size_t below;
    double step;
    double score;
} candidate;

/* The score is the step times the separation of the logarithms on its two sides (Otsu's). */
static candidate best_step(bl_heights heights, double log_sum)
{
    const bl_time tick = bl_clock_tick(heights);
    const double count = (double)heights.count;
    candidate best = {.below = heights.count};
    double log_sum_below = 0;
    for (size_t below = 1; below < heights.count; below++) {
        const bl_time lower = heights.values[below - 1];
        const bl_time upper = heights.values[below];
        log_sum_below += log((double)lower);
        if (upper == lower) {
            continue;
        }
        /* A gap may be up to a tick longer than the clock shows. */
        const double ratio = (double)upper / (double)(lower + tick);
        const double chance = CHANCE_STEP / (double)below;
        const double step = ratio > 1 + chance ? fmax(log(ratio) - chance, 0) : 0;
        const double separation = (log_sum * (double)below / count - log_sum_below) /
                                  sqrt((double)below * (count - (double)below));
        const double score = (step + LEAST_STEP) * separation;
        if (score > best.score) {
            best = (candidate){below, step, score};
        }
    }
    return best;
}

size_t bl_stop_at_step(bl_heights heights)
{
    /* Ties have no logarithm. They lie within bursts wherever the cut falls. */
    const size_t ties = bl_stop_at_gap(heights, 0);
    const bl_heights positive = {heights.values + ties, heights.count - ties};
    bl_tally tally = {0};
    double log_sum = 0;
    for (size_t at = 0; at < positive.count; at++) {
        bl_tally_add(&tally, (double)positive.values[at]);
        log_sum += log((double)positive.values[at]);
    }
    const candidate best = best_step(positive, log_sum);
    if (best.step >= CLEAR_STEP || bl_tally_deviation(&tally) > CLEAR_VARIATION * tally.mean) {
        return ties + best.below;
    }
    return ties > 0 ? ties : heights.count;
}
