/* The events of some of a workload's files, merged into time order by one thread. */
#ifndef BL_WORKLOAD_LANE_H
#define BL_WORKLOAD_LANE_H

#include "workload/walk.h"
#include "workload/workload.h"

typedef struct {
    bl_walk walk;
    bl_marker marker;
    uint32_t file;
} bl_stream;

/* Zeroed means no files. */
typedef struct {
    bool bare; /* leaves the events without marks */
    const bl_model *models;
    bl_stream *streams;
    size_t count;
    size_t capacity;

    /* The few streams inside a burst have a list of their own, so most events skip the long one. */
    bl_event_list busy;
    bl_event_list idle;
} bl_lane;

/* Files are added in rising order. A file's events depend only on the seed and on its name. */
BL_MUST_CHECK bl_status bl_lane_add(bl_lane *lane, const bl_workload *workload, uint32_t file,
                                    uint64_t seed, bl_error *error);

/* Gives events up to `duration`, ties in order of file. Fewer than `capacity` means the end. */
BL_MUST_CHECK bl_status bl_lane_read(bl_lane *lane, bl_time duration, bl_event *events,
                                     size_t capacity, size_t *count, bl_error *error);

void bl_lane_release(bl_lane *lane);

#endif
