/* The cluster as logical processes. Process 0 is the I/O node, and the compute nodes follow. */
#ifndef BL_RAID_MODEL_H
#define BL_RAID_MODEL_H

#include "raid/demand.h"
#include "raid/measures.h"
#include "raid/passes.h"
#include "raid/track_cache.h"

enum { BL_RAID_IO_NODE = 0, BL_RAID_CACHE_LINE = 64 };

/* What happens to a request next. The legs of a pass are in order, and end in its check. */
typedef enum {
    BL_AT_START,
    BL_AT_ISSUE,
    BL_AT_REPLY,

    BL_AT_ARRIVAL,
    BL_AT_WRITE_CHANNEL,
    BL_AT_WRITE_BUS_1,
    BL_AT_WRITE_CHECK,
    BL_AT_STAGE_DISK,
    BL_AT_STAGE_BUS_1,
    BL_AT_STAGE_BUS_2,
    BL_AT_STAGE_CHECK,
    BL_AT_READ_BUS_2,
    BL_AT_READ_BUS_1,
    BL_AT_READ_CHANNEL,
    BL_AT_READ_CHECK
} bl_raid_stage;

typedef enum {
    BL_REQUEST_REMOTE = 1,
    BL_REQUEST_WRITE = 2,
    BL_REQUEST_MISSED = 4,
    BL_REQUEST_REREAD = 8,   /* this cached copy has failed it once */
    BL_REQUEST_REBUILD = 16, /* the track's own disk has failed it */
    BL_REQUEST_FAILED = 32
} bl_request_flag;

/* Every message is a request on its way. */
typedef struct {
    uint64_t number;
    bl_time created;
    uint32_t track;
    uint8_t stage;
    uint8_t attempt;
    uint16_t flags;
} bl_raid_request;

_Static_assert(sizeof(bl_raid_request) == sizeof(bl_warp_message), "a request fills a message");

typedef struct {
    struct {
        bl_time disk_free;
        uint32_t outstanding;
        bool stalled;
    } state;
    bl_raid_request held; /* while stalled */
    bl_raid_feed feed;
    char apart[BL_RAID_CACHE_LINE]; /* the next node may be another thread's */
} bl_compute_node;

/* An interface is busy for as long as the bus or channel behind it. */
typedef enum { BL_LINK_CHANNEL, BL_LINK_BUS_1, BL_LINK_BUS_2, BL_LINKS } bl_raid_link;

/* Everything serves in order of arrival, so a queue is just the time at which it will be empty. */
typedef struct {
    bl_time links_free[BL_LINKS];
    bl_time disks_free[BL_RAID_DISKS_MAX];
    bl_track_cache cache;
} bl_io_node;

typedef struct {
    const bl_raid_settings *settings;
    bl_time *latencies; /* of the network */
    bl_time link_times[BL_LINKS];
    bl_compute_node *nodes;
    bl_data_path path;
    char apart[BL_RAID_CACHE_LINE]; /* every thread reads the above, and one writes what follows */
    bl_io_node io;
} bl_raid_model;

/* What a compute node tells the statistics. */
typedef struct {
    bl_time local_response; /* 0 for a remote request */
    bool stalled;
} bl_node_note;

/* What a check tells them: the copies that it read or replaced, where their faults were unseen. */
typedef struct {
    bl_track_copy in_cache;
    bl_track_copy on_disk;
    bl_time spoilt_at; /* or 0 */
    bool cached;       /* the pass left a copy in the cache */
} bl_check_note;

_Static_assert(sizeof(bl_check_note) <= sizeof(bl_warp_note), "a note has room");

typedef enum { BL_DRAW_DEMAND, BL_DRAW_OUTWARD, BL_DRAW_RETURN, BL_DRAW_DISK } bl_raid_draw;

/* Draws belong to a request, not a process: no stream needs saving, and sweeps share their luck. */
static inline bl_random bl_raid_stream(const bl_raid_settings *settings, uint64_t request,
                                       unsigned attempt, bl_raid_draw draw)
{
    return bl_pass_stream(settings->seed, bl_pass_name(request, attempt, BL_PASS_NONE), draw);
}

/* The parameters' ranges keep every such time far from overflow. */
static inline bl_time bl_raid_ticks(double seconds)
{
    return (bl_time)(seconds * (double)BL_SECOND + 0.5);
}

/* Joins a queue at `now`, and returns when the service ends. */
static inline bl_time bl_raid_queue(bl_time *free, bl_time now, bl_time service)
{
    *free = (*free > now ? *free : now) + service;
    return *free;
}

static inline bl_time bl_raid_network_time(const bl_raid_model *model, uint64_t request,
                                           bl_raid_draw direction)
{
    bl_random random = bl_raid_stream(model->settings, request, 0, direction);
    return model->latencies[bl_random_below(&random, (uint32_t)model->settings->switch_samples)];
}

static inline bl_raid_request bl_raid_request_of(const bl_warp_event *event)
{
    bl_raid_request request;
    memcpy(&request, &event->message, sizeof request);
    return request;
}

static inline void bl_raid_send(bl_warp_step *step, uint32_t process, bl_time time,
                                bl_raid_request request, bl_raid_stage stage)
{
    bl_warp_message message;
    request.stage = (uint8_t)stage;
    memcpy(&message, &request, sizeof message);
    bl_warp_send(step, process, time, message);
}

bl_status bl_compute_node_handle(bl_raid_model *model, bl_warp_step *step);
void bl_io_node_handle(bl_raid_model *model, bl_warp_step *step);

/* The most that an event of the I/O node saves, which is more than one of a compute node does. */
size_t bl_io_node_undo_size(const bl_raid_settings *settings);

void bl_raid_commit(void *context, const bl_warp_event *event, const bl_warp_note *note,
                    const bl_warp_outcome *outcome, uint64_t *tally);

#endif
