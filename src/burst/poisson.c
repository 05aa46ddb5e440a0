#include "burst/poisson.h"

#include <math.h>
#include <stdlib.h>

#include "base/hash.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/sort.h"

/* The published approximation of the p-value ends here. */
#define HOPELESS 10.0

/* Rounding adds about count * (tick / mean)^2 to the statistic; below this it cannot matter. */
#define FINE_CLOCK 1e-3

/* A tick is divided into this many parts when events are spread over it. */
#define TICK_PARTS (INT64_C(1) << 24)

enum { PROBES = 8, FEWEST_GAPS = 2 };

static double p_value_of(double statistic)
{
    static const struct {
        double below;
        bool complement;
        double terms[3];
    } pieces[] = {
        {0.260, true, {-12.2204, 67.459, -110.3}},
        {0.510, true, {-6.1327, 20.218, -18.663}},
        {0.950, false, {0.9209, -3.353, 0.300}},
        {HOPELESS, false, {0.731, -3.009, 0.15}},
    };
    for (size_t i = 0; i < BL_COUNT(pieces); i++) {
        if (statistic < pieces[i].below) {
            const double *terms = pieces[i].terms;
            const double value = exp(terms[0] + statistic * (terms[1] + statistic * terms[2]));
            return pieces[i].complement ? 1 - value : value;
        }
    }
    return 0;
}

/* The statistic is at least 4nD^3/3 for any distance D between the two distribution functions. */
static bool is_hopeless(bl_heights gaps, double mean)
{
    const double count = (double)gaps.count;
    for (size_t probe = 1; probe < PROBES; probe++) {
        const size_t at = gaps.count * probe / PROBES;
        const double distance = fabs((double)at / count + expm1(-(double)gaps.values[at] / mean));
        if (4 * count * distance * distance * distance / 3 > HOPELESS) {
            return true;
        }
    }
    return false;
}

/* A gap of 0 is taken as `least`. */
static double test_gaps(bl_heights gaps, double mean, double least)
{
    if (is_hopeless(gaps, mean)) {
        return 0;
    }
    const double count = (double)gaps.count;
    double sum = 0;
    for (size_t at = 0; at < gaps.count; at++) {
        const double scaled = fmax((double)gaps.values[at], least) / mean;
        const double weight = 2 * (double)at + 1;
        sum += weight * log(-expm1(-scaled)) - (2 * count - weight) * scaled;
    }
    return p_value_of((-count - sum / count) * (1 + 0.6 / count));
}

static bl_status test_spread(const bl_file *file, bl_time tick, bl_time *times, double *p_value,
                             bl_error *error)
{
    /* Seeded by the ticks alone, so neither the file's name nor the time unit plays a part. */
    uint64_t seed = 0;
    for (size_t i = 0; i < file->count; i++) {
        times[i] = (file->times[i] - file->times[0]) / tick;
        seed = bl_hash_add(seed, (uint64_t)times[i]);
    }
    bl_random random = bl_random_stream(seed, 0);
    const bl_time room = BL_TIME_MAX / (times[file->count - 1] + 1);
    const bl_time parts = room < TICK_PARTS ? room + 1 : TICK_PARTS;
    for (size_t i = 0; i < file->count; i++) {
        times[i] = times[i] * parts + bl_random_below(&random, (uint32_t)parts);
    }
    BL_TRY(bl_sort_integers(times, file->count, error));

    const bl_heights gaps = {times, file->count - 1};
    const double mean = (double)(times[gaps.count] - times[0]) / (double)gaps.count;
    for (size_t i = 0; i < gaps.count; i++) {
        times[i] = times[i + 1] - times[i];
    }
    BL_TRY(bl_sort_integers(times, gaps.count, error));
    *p_value = test_gaps(gaps, mean, 0.25);
    return BL_OK;
}

/* Equal batches at equal intervals: their period would pass for the tick of a clock. */
static bool is_periodic(const bl_file *file, bl_heights heights)
{
    const size_t ties = bl_stop_at_gap(heights, 0);
    const size_t batches = heights.count - ties + 1;
    if (batches == 1) {
        return true;
    }
    if (heights.values[ties] != heights.values[heights.count - 1] || file->count % batches != 0) {
        return false;
    }
    const size_t batch = file->count / batches;
    for (size_t first = 0; first < file->count; first += batch) {
        if (file->times[first] != file->times[first + batch - 1]) {
            return false;
        }
    }
    return true;
}

bl_status bl_poisson_test(const bl_file *file, bl_heights heights, double *p_value, bl_error *error)
{
    if (heights.count < FEWEST_GAPS || is_periodic(file, heights)) {
        *p_value = heights.count < FEWEST_GAPS ? 1 : 0;
        return BL_OK;
    }
    const double count = (double)heights.count;
    const double mean = (double)(file->times[heights.count] - file->times[0]) / count;
    const bl_time tick = bl_clock_tick(heights);
    const double coarseness = (double)tick / mean;
    if (count * coarseness * coarseness < FINE_CLOCK) {
        *p_value = test_gaps(heights, mean, (double)tick / 4);
        return BL_OK;
    }
    bl_time *times = bl_allocate_raw(file->count, sizeof *times);
    if (times == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status = test_spread(file, tick, times, p_value, error);
    free(times);
    return status;
}
