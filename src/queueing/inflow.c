#include "queueing/inflow.h"

bl_status bl_inflow_init(bl_inflow *inflow, const bl_inflow_plan *plan, double rate, uint64_t seed,
                         bl_error *error)
{
    *inflow = (bl_inflow){.rate = rate, .share = plan->share};
    if (plan->arrivals.open == NULL) {
        return BL_OK;
    }
    if (!(plan->arrivals.rate > 0)) {
        return BL_FAIL(error, BL_INVALID, "the arrivals need some events, spread over some time");
    }
    inflow->stretch = plan->arrivals.rate * plan->share / rate;
    return plan->arrivals.open(&plan->arrivals, BL_TIME_MAX, seed, &inflow->source, error);
}

void bl_inflow_release(bl_inflow *inflow)
{
    bl_source_free(inflow->source);
    inflow->source = NULL;
}

static bl_status refill(bl_inflow *inflow, const bl_task *task, bl_error *error)
{
    BL_TRY(bl_task_check(task, error));
    BL_TRY(inflow->source->read(inflow->source, inflow->events, BL_INFLOW_BATCH, &inflow->count,
                                error));
    inflow->next = 0;
    if (inflow->count == 0) {
        return BL_FAIL(
            error, BL_TOO_LARGE,
            "the arrivals ran out after 126 years of their own time; shorten the duration");
    }
    return BL_OK;
}

bl_status bl_inflow_next(bl_inflow *inflow, bl_replication *replication, double *time,
                         bl_error *error)
{
    if (inflow->source == NULL) {
        *time = replication->now + bl_random_exponential(&replication->random, 1 / inflow->rate);
        return BL_OK;
    }
    do {
        if (inflow->next == inflow->count) {
            BL_TRY(refill(inflow, replication->task, error));
        }
        *time = bl_time_seconds(inflow->events[inflow->next++].time) * inflow->stretch;
    } while (inflow->share < 1 && bl_random_uniform(&replication->random) > inflow->share);
    return BL_OK;
}
