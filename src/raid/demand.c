#include "raid/demand.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/memory.h"
#include "raid/model.h"

/* Track k has the weight of x^-skew between k + 1 and k + 2, so the hottest tracks are lowest. */
static uint32_t draw_track(const bl_raid_settings *settings, bl_random *random)
{
    const double span = log((double)settings->tracks + 1);
    const double power = 1 - settings->skew;
    const double share = bl_random_uniform(random);
    const double exponent = power == 0 ? share * span : log1p(share * expm1(power * span)) / power;
    return (uint32_t)fmin(exp(exponent) - 1, (double)settings->tracks - 1);
}

static bl_raid_demand draw_kind(const bl_raid_settings *settings, bl_random *random)
{
    const bool remote = bl_random_uniform(random) < settings->remote;
    return (bl_raid_demand){.remote = remote,
                            .write = bl_random_uniform(random) < settings->writes};
}

static bl_raid_demand make_up(const bl_raid_settings *settings, uint64_t request)
{
    bl_random random = bl_raid_stream(settings, request, 0, BL_DRAW_DEMAND);
    bl_raid_demand demand = draw_kind(settings, &random);
    demand.gap = bl_raid_ticks(bl_random_exponential(&random, settings->gap));
    demand.track = demand.remote ? draw_track(settings, &random) : 0;
    return demand;
}

/* Each file starts at a track of its own, and runs on from there. */
static bl_raid_demand translate(const bl_raid_feed *feed, const bl_event *event)
{
    const bl_raid_settings *settings = feed->settings;
    bl_random random = bl_raid_stream(settings, feed->events_read, 0, BL_DRAW_DEMAND);
    bl_raid_demand demand = draw_kind(settings, &random);
    const uint64_t start = bl_hash_add(0, event->file) % settings->tracks;
    const uint64_t within = event->offset > 0 ? (uint64_t)event->offset / settings->track_size : 0;
    demand.gap = event->time - feed->previous;
    demand.track = (uint32_t)((start + within) % settings->tracks);
    if (event->op == BL_OP_READ || event->op == BL_OP_WRITE) {
        demand.write = event->op == BL_OP_WRITE;
    }
    return demand;
}

static bl_status make_room(bl_raid_feed *feed, bl_error *error)
{
    const size_t stale = (size_t)(feed->committed - feed->dropped);
    if (stale > feed->kept_count / 2) {
        feed->kept_count -= stale;
        feed->dropped += stale;
        memmove(feed->kept, feed->kept + stale, feed->kept_count * sizeof *feed->kept);
    }
    bl_raid_demand *kept =
        bl_reserve(feed->kept, &feed->kept_capacity, feed->kept_count + 1, sizeof *kept);
    if (kept == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    feed->kept = kept;
    return BL_OK;
}

static bl_status read_event(bl_raid_feed *feed, bl_error *error)
{
    if (feed->events_read == 0) {
        BL_TRY(bl_cursor_open(&feed->cursor, feed->arrivals, feed->settings->seed, error));
    }
    const bl_event *event = NULL;
    BL_TRY(bl_cursor_next(&feed->cursor, &event, error));
    if (event == NULL) {
        return BL_FAIL(error, BL_INVALID,
                       "the source has only %.0f events in 126 years; ask for fewer requests",
                       (double)feed->events_read);
    }
    if (feed->events_read % feed->settings->nodes == feed->node) {
        BL_TRY(make_room(feed, error));
        feed->kept[feed->kept_count++] = translate(feed, event);
        feed->previous = event->time;
    }
    feed->events_read++;
    return BL_OK;
}

bl_status bl_raid_feed_get(bl_raid_feed *feed, uint64_t request, bl_raid_demand *demand,
                           bl_error *error)
{
    if (feed->arrivals == NULL) {
        *demand = make_up(feed->settings, request);
        return BL_OK;
    }
    while (feed->events_read <= request) {
        BL_TRY(read_event(feed, error));
    }
    *demand = feed->kept[request / feed->settings->nodes - feed->dropped];
    return BL_OK;
}

void bl_raid_feed_release(bl_raid_feed *feed)
{
    bl_cursor_close(&feed->cursor);
    free(feed->kept);
}
