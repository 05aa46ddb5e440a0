/* The arrival times of an open class: Poisson, or those of a trace or a workload. */
#ifndef BL_QUEUEING_FEED_H
#define BL_QUEUEING_FEED_H

#include "queueing/experiment.h"
#include "trace/source.h"

enum { BL_FEED_BATCH = 256 };

/* The source's clock is stretched so that the class gets its own mean rate. */
typedef struct {
    bl_arrivals arrivals; /* Poisson if its `open` is NULL */
    double share;         /* of the events, picked at random; above 0 and at most 1 */
} bl_feed_plan;

typedef struct {
    double rate;
    double share;
    double stretch;
    bl_source *source;
    size_t next;
    size_t count;
    bl_event events[BL_FEED_BATCH];
} bl_feed;

/* Release the feed even if this fails. `rate` is above 0. */
BL_MUST_CHECK bl_status bl_feed_init(bl_feed *feed, const bl_feed_plan *plan, double rate,
                                     uint64_t seed, bl_error *error);
void bl_feed_release(bl_feed *feed);

/* The time of the arrival after the one that is now. */
BL_MUST_CHECK bl_status bl_feed_next(bl_feed *feed, bl_replication *replication, double *time,
                                     bl_error *error);

#endif
