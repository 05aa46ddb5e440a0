/*
 * Lanes as one stream in time order. Threads fill them side by side with one slice of time after
 * another, and the reader merges them. The events do not depend on where the slices end.
 */
#ifndef BL_WORKLOAD_MERGE_H
#define BL_WORKLOAD_MERGE_H

#include "workload/lane.h"

/* With more lanes than this, the merge on one thread would be the limit. */
enum { BL_MERGED_MAX = 8 };

/* Its owner sets the first five members, and adds files to the lanes. */
typedef struct {
    bl_task task;
    bl_time duration;
    bool bare;
    size_t lane_count;
    bl_lane lanes[BL_MERGED_MAX];

    bl_time mean_span;          /* that fills a slice at the long-run rate */
    bl_time span;               /* of the next slice */
    bl_time last;               /* the present slice's last instant */
    size_t next[BL_MERGED_MAX]; /* in each lane's slice */
    bl_event_list overflow;     /* streams for which a surge left no room, read event by event */
} bl_merge;

/* Sizes the slices for `rate` events a second from the busiest lane. */
BL_MUST_CHECK bl_status bl_merge_start(bl_merge *self, double rate, bl_error *error);

/* Ties are in order of file. Fewer than `capacity` events means the end. */
BL_MUST_CHECK bl_status bl_merge_read(bl_merge *self, bl_event *events, size_t capacity,
                                      size_t *count, bl_error *error);

void bl_merge_release(bl_merge *self);

#endif
