#include "queueing/feed.h"

bl_status bl_feed_init(bl_feed *feed, const bl_feed_plan *plan, double rate, uint64_t seed,
                       bl_error *error)
{
    *feed = (bl_feed){.rate = rate, .share = plan->share};
    if (plan->arrivals.open == NULL) {
        return BL_OK;
    }
    if (!(plan->arrivals.rate > 0)) {
        return BL_FAIL(error, BL_INVALID, "the arrivals need some events, spread over some time");
    }
    feed->stretch = plan->arrivals.rate * plan->share / rate;
    return plan->arrivals.open(&plan->arrivals, BL_TIME_MAX, seed, &feed->source, error);
}

void bl_feed_release(bl_feed *feed)
{
    bl_source_free(feed->source);
    feed->source = NULL;
}

static bl_status refill(bl_feed *feed, const bl_task *task, bl_error *error)
{
    BL_TRY(bl_task_check(task, error));
    BL_TRY(feed->source->read(feed->source, feed->events, BL_FEED_BATCH, &feed->count, error));
    feed->next = 0;
    if (feed->count == 0) {
        return BL_FAIL(
            error, BL_TOO_LARGE,
            "the arrivals ran out after 126 years of their own time; shorten the duration");
    }
    return BL_OK;
}

bl_status bl_feed_next(bl_feed *feed, bl_replication *replication, double *time, bl_error *error)
{
    if (feed->source == NULL) {
        *time = replication->now + bl_random_exponential(&replication->random, 1 / feed->rate);
        return BL_OK;
    }
    do {
        if (feed->next == feed->count) {
            BL_TRY(refill(feed, replication->task, error));
        }
        *time = bl_time_seconds(feed->events[feed->next++].time) * feed->stretch;
    } while (feed->share < 1 && bl_random_uniform(&replication->random) > feed->share);
    return BL_OK;
}
