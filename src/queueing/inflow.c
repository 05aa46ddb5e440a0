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
    return bl_cursor_open(&inflow->cursor, &plan->arrivals, seed, error);
}

void bl_inflow_release(bl_inflow *inflow)
{
    bl_cursor_close(&inflow->cursor);
}

bl_status bl_inflow_next(bl_inflow *inflow, bl_trial *trial, double *time, bl_error *error)
{
    if (inflow->cursor.source == NULL) {
        *time = trial->now + bl_random_exponential(&trial->random, 1 / inflow->rate);
        return BL_OK;
    }
    const double end = trial->experiment->warmup + trial->experiment->duration;
    do {
        const bl_event *event = NULL;
        BL_TRY(bl_task_check(trial->task, error));
        BL_TRY(bl_cursor_next(&inflow->cursor, &event, error));
        if (event == NULL) {
            return BL_FAIL(
                error, BL_TOO_LARGE,
                "the arrivals ran out after 126 years of their own time; shorten the duration");
        }
        *time = bl_time_seconds(event->time) * inflow->stretch;
    } while (*time < end && inflow->share < 1 && bl_random_uniform(&trial->random) > inflow->share);
    return BL_OK;
}
