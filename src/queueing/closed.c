#include "queueing/closed.h"

#include <stdlib.h>

#include "base/memory.h"
#include "queueing/wide.h"

static void list_classes(const bl_network *network, bl_closed *closed)
{
    size_t *const origin = closed->origin;
    for (size_t c = 0; c < network->class_count; c++) {
        const uint32_t population = network->classes[c].population;
        if (population == 0) {
            continue;
        }
        const size_t last = closed->class_count++;
        origin[last] = c;
        if (last > 0 && network->classes[origin[last - 1]].population > population) {
            origin[last] = origin[last - 1];
            origin[last - 1] = c;
        }
    }
}

static void copy_class(const bl_network *network, bl_closed *closed, size_t c)
{
    const size_t origin = closed->origin[c];
    closed->population[c] = network->classes[origin].population;
    closed->think[c] = network->classes[origin].think;
    for (size_t k = 0; k < closed->centre_count; k++) {
        const double demand = network->stations[k].demand[origin];
        closed->demand[c * closed->centre_count + k] = demand;
        closed->centres[k].visitors += demand > 0 ? closed->population[c] : 0;
    }
}

/*
 * With A(x) the sum of x^n / (rate(1) ... rate(n)), j closed customers have the weight of y^j in
 * A(load + y). Horner's rule finds it from the geometric tail backwards, adding positive terms
 * only.
 */
static bl_status weigh(const bl_station *station, double load, bl_wide *weights, uint32_t degree,
                       const bl_task *task, bl_error *error)
{
    const double last = bl_station_rate(station, station->count);
    weights[0] = bl_wide_of(last / (last - load));
    for (uint32_t j = 1; j <= degree; j++) {
        weights[j] = bl_wide_multiply(weights[j - 1], bl_wide_of(1 / (last - load)));
    }
    const bl_wide wide_load = bl_wide_of(load);
    for (uint32_t level = station->count - 1; level > 0; level--) {
        BL_TRY(bl_task_check(task, error));
        const bl_wide slowness = bl_wide_of(1 / bl_station_rate(station, level));
        for (uint32_t j = degree; j > 0; j--) {
            const bl_wide sum =
                bl_wide_add(bl_wide_multiply(weights[j], wide_load), weights[j - 1]);
            weights[j] = bl_wide_multiply(sum, slowness);
        }
        const bl_wide busy = bl_wide_multiply(bl_wide_multiply(weights[0], wide_load), slowness);
        weights[0] = bl_wide_add(bl_wide_of(1), busy);
    }
    return BL_OK;
}

static bl_status slow_down(const bl_station *station, double load, bl_centre *centre,
                           const bl_task *task, bl_error *error)
{
    if ((double)station->count * centre->levels > 1e10) {
        return BL_FAIL(error, BL_TOO_LARGE,
                       "station '%s' has too many servers for open and closed classes together; "
                       "make it a delay",
                       station->name);
    }
    bl_wide *weights = bl_allocate((size_t)centre->levels + 1, sizeof *weights);
    if (weights == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status = weigh(station, load, weights, centre->levels, task, error);
    for (uint32_t j = 0; status == BL_OK && j < centre->levels; j++) {
        centre->rates[j] = bl_wide_ratio(weights[j], weights[j + 1]);
    }
    free(weights);
    return status;
}

/* Chooses the cheapest shape that is the same for every queue that can arise. */
static void shape(const bl_station *station, double load, bl_centre *centre)
{
    const bool roomy = station->count > centre->visitors;
    centre->copies = 1;
    centre->levels = 1;
    if (station->kind == BL_STATION_DELAY ||
        (station->kind == BL_STATION_SERVERS && roomy && load == 0)) {
        centre->copies = 0;
    } else if (station->kind == BL_STATION_COPIES) {
        centre->copies = station->count;
    } else {
        centre->levels = roomy ? (uint32_t)centre->visitors + 1 : station->count;
    }
}

static void summarise(bl_centre *centre)
{
    const double *const rates = centre->rates;
    while (centre->levels > 1 && rates[centre->levels - 1] == rates[centre->levels - 2]) {
        centre->levels--;
    }
    centre->slowest = centre->fastest = rates[0];
    for (uint32_t j = 1; j < centre->levels; j++) {
        centre->slowest = fmin(centre->slowest, rates[j]);
        centre->fastest = fmax(centre->fastest, rates[j]);
    }
}

static bl_status make_centre(const bl_station *station, double load, bl_centre *centre,
                             const bl_task *task, bl_error *error)
{
    shape(station, load, centre);
    centre->rates = bl_allocate(centre->levels, sizeof *centre->rates);
    if (centre->rates == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    if (centre->copies == 0 || station->kind == BL_STATION_COPIES) {
        centre->rates[0] = 1 - load * bl_centre_crowding(centre);
    } else if (load > 0) {
        BL_TRY(slow_down(station, load, centre, task, error));
    } else {
        for (uint32_t j = 0; j < centre->levels; j++) {
            centre->rates[j] = bl_station_rate(station, j + 1);
        }
    }
    summarise(centre);
    return BL_OK;
}

bl_status bl_closed_init(const bl_network *network, const bl_task *task, bl_closed *result,
                         bl_error *error)
{
    const size_t classes = network->class_count;
    *result = (bl_closed){
        .centre_count = network->station_count,
        .origin = bl_allocate(classes, sizeof *result->origin),
        .population = bl_allocate(classes, sizeof *result->population),
        .think = bl_allocate(classes, sizeof *result->think),
        .demand = bl_allocate(classes * network->station_count, sizeof *result->demand),
        .centres = bl_allocate(network->station_count, sizeof *result->centres),
    };
    if (result->origin == NULL || result->population == NULL || result->think == NULL ||
        result->demand == NULL || result->centres == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    list_classes(network, result);
    for (size_t c = 0; c < result->class_count; c++) {
        copy_class(network, result, c);
    }
    for (size_t k = 0; k < network->station_count; k++) {
        const bl_station *station = &network->stations[k];
        const double load = bl_network_open_load(network, station);
        BL_TRY(make_centre(station, load, &result->centres[k], task, error));
    }
    return BL_OK;
}

void bl_closed_release(bl_closed *closed)
{
    for (size_t k = 0; closed->centres != NULL && k < closed->centre_count; k++) {
        free(closed->centres[k].rates);
    }
    free(closed->origin);
    free(closed->population);
    free(closed->think);
    free(closed->demand);
    free(closed->centres);
    *closed = (bl_closed){0};
}

bool bl_closed_is_load_dependent(const bl_closed *closed)
{
    for (size_t k = 0; k < closed->centre_count; k++) {
        if (closed->centres[k].levels > 1) {
            return true;
        }
    }
    return false;
}
