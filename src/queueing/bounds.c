#include "queueing/bounds.h"

#include <math.h>

#include "queueing/closed.h"

/* What a newcomer's stretch can be, whatever it finds. */
typedef struct {
    double least;
    double most;
    double growth; /* the steepest line from an empty centre that lies above every stretch */
} envelope;

static envelope envelope_of(const bl_centre *centre, uint64_t others)
{
    const double alone = 1 / centre->rates[0];
    const double crowding = bl_centre_crowding(centre);
    if (centre->levels == 1) {
        return (envelope){alone, alone * (1 + crowding * (double)others), alone * crowding};
    }
    envelope result = {alone, alone, 0};
    /* The stretch is linear past the last level, so only the far end matters there. */
    for (uint64_t level = 1; level <= centre->levels && level <= others; level++) {
        const uint64_t found = level < centre->levels ? level : others;
        const double stretch = (double)(found + 1) / bl_centre_rate(centre, found + 1);
        result.least = fmin(result.least, stretch);
        result.most = fmax(result.most, stretch);
        result.growth = fmax(result.growth, (stretch - alone) / (double)found);
    }
    return result;
}

/* One class's demands, summed up. */
typedef struct {
    bl_interval response;
    double delay;      /* at the centres where nobody waits */
    double alone;      /* at the others, if they are empty */
    double queues;     /* how many those are */
    double growth;     /* the most that one more customer can add to the response */
    double bottleneck; /* the least time between completions */
} profile;

static profile profile_of(const bl_network *network, const bl_closed *closed, size_t c)
{
    profile result = {0};
    for (size_t k = 0; k < closed->centre_count; k++) {
        const bl_centre *centre = &closed->centres[k];
        const double demand = network->stations[k].demand[c];
        if (demand > 0) {
            const envelope stretch =
                envelope_of(centre, centre->visitors - !network->classes[c].open);
            const double spacing = demand * bl_centre_crowding(centre) / centre->fastest;
            result.response.low += demand * stretch.least;
            result.response.high += demand * stretch.most;
            *(centre->copies > 0 ? &result.alone : &result.delay) += demand / centre->rates[0];
            result.queues += centre->copies;
            result.growth = fmax(result.growth, demand * stretch.growth);
            result.bottleneck = fmax(result.bottleneck, spacing);
        }
    }
    return result;
}

/* At worst the others all queue at one centre; at best, in one class, they spread evenly. */
static bl_interval balance(const bl_closed *closed, const bl_job_class *class, profile demands)
{
    double others = class->open ? 0 : -1;
    for (size_t c = 0; c < closed->class_count; c++) {
        others += closed->population[c];
    }
    const double base = demands.delay + demands.alone;
    bl_interval response = demands.response;
    double most_queueing = 1;
    if (closed->class_count == 1 && !class->open && !bl_closed_is_load_dependent(closed)) {
        const double away = class->think + demands.delay;
        const double least_queueing = 1 / (1 + away / demands.alone);
        most_queueing = 1 / (1 + away / (demands.alone * class->population));
        response.low = base + others * least_queueing * demands.alone / demands.queues;
    }
    response.high = fmin(response.high, base + others * most_queueing * demands.growth);
    return response;
}

static bl_class_bounds bound_class(const bl_network *network, const bl_closed *closed,
                                   bl_bounds_method method, size_t c)
{
    const bl_job_class *class = &network->classes[c];
    const profile demands = profile_of(network, closed, c);
    bl_interval response = method == BL_BOUNDS_BALANCED && demands.alone > 0
                               ? balance(closed, class, demands)
                               : demands.response;
    if (class->open) {
        return (bl_class_bounds){{class->rate, class->rate}, response};
    }
    response.low = fmax(response.low, class->population * demands.bottleneck - class->think);
    return (bl_class_bounds){{class->population / (class->think + response.high),
                              class->population / (class->think + response.low)},
                             response};
}

bl_status bl_network_bounds(const bl_network *network, bl_bounds_method method, const bl_task *task,
                            bl_class_bounds *result, bl_error *error)
{
    BL_TRY(bl_network_check(network, error));
    bl_closed closed;
    const bl_status status = bl_closed_init(network, task, &closed, error);
    for (size_t c = 0; status == BL_OK && c < network->class_count; c++) {
        const bool empty = !network->classes[c].open && network->classes[c].population == 0;
        result[c] = empty ? (bl_class_bounds){0} : bound_class(network, &closed, method, c);
    }
    bl_closed_release(&closed);
    return status;
}
