/*
 * The times of one stream of a model's events, one after another.
 *
 * A dealt model goes in rounds as long as the window it was fitted to. A round is a circle that
 * holds every card once, closed by the longest idle gap, and it is entered at the walk's phase.
 * So each round has exactly the file's events, and yet files do not all start together.
 */
#ifndef BL_WORKLOAD_WALK_H
#define BL_WORKLOAD_WALK_H

#include "base/event_list.h"
#include "workload/hand.h"
#include "workload/model.h"

/* The time of a walk that has run off the end of the clock. */
#define BL_NEVER (BL_TIME_MAX + 1)

typedef struct {
    bl_time time; /* of the present event */
    bool opens_burst;

    const bl_model *model;
    bl_time horizon; /* no round is opened from here on, as entering one costs half of walking it */
    double stretch;  /* of the gaps between bursts */
    bl_random random;
    bl_time clock;   /* in even time, if the model has a profile */
    bl_time precise; /* `time` before it is put on the model's tick */
    uint32_t left_in_burst;
    uint32_t left_in_run[2];  /* within bursts, and between them */
    bl_hand *hands[BL_PARTS]; /* NULL where the model has no law */

    bl_random shuffler;
    uint64_t shuffle; /* the seed of this round's order */
    bl_time period;
    bl_time phase;
    bl_time round_start;
    uint32_t bursts_left; /* before the circle closes */
    uint32_t events_left; /* in this round */

    bl_event_list bursts; /* overlapping ones under way */
} bl_walk;

/* A load too heavy to fit into the idle gaps is shared among several streams, as among users. */
double bl_walk_streams(const bl_model *model);

/* Moves to the first event. `phase` is from 0 to below 1. Release the walk even if this fails. */
BL_MUST_CHECK bl_status bl_walk_start(bl_walk *walk, const bl_model *model, bl_random random,
                                      double phase, bl_time horizon, bl_error *error);
BL_MUST_CHECK bl_status bl_walk_advance(bl_walk *walk, bl_error *error);
void bl_walk_release(bl_walk *walk);

#endif
