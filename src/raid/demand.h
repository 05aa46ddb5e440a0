/*
 * The requests of one compute node, by number: made up, or dealt out to the nodes in turn from a
 * trace or a workload. A source cannot be rolled back, so what has been read from it is kept until
 * the node has committed it.
 */
#ifndef BL_RAID_DEMAND_H
#define BL_RAID_DEMAND_H

#include "raid/settings.h"
#include "trace/source.h"

typedef struct {
    bl_time gap; /* since the node's previous request */
    uint32_t track;
    bool remote;
    bool write;
} bl_raid_demand;

/* Zeroed but for the first three members, a feed is ready. */
typedef struct {
    const bl_raid_settings *settings;
    const bl_arrivals *arrivals; /* or NULL */
    uint32_t node;

    bl_cursor cursor;
    uint64_t events_read;
    bl_time previous;
    bl_raid_demand *kept;
    size_t kept_count;
    size_t kept_capacity;
    uint64_t dropped; /* the node's requests that came before kept[0] */
    uint64_t committed;
} bl_raid_feed;

/* Request numbers count across the nodes, so this node has every `nodes`th from its own number. */
BL_MUST_CHECK bl_status bl_raid_feed_get(bl_raid_feed *feed, uint64_t request,
                                         bl_raid_demand *demand, bl_error *error);

/* The node's oldest request will not be asked for again. */
static inline void bl_raid_feed_commit(bl_raid_feed *feed)
{
    feed->committed++;
}

void bl_raid_feed_release(bl_raid_feed *feed);

#endif
