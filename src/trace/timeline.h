/*
 * Settles what no single row of an input can: the day of a bare time of day, and whether dates such
 * as 01/02/2024 have the day or the month first. Those are stored with the day first, and moved if
 * a later row shows otherwise, so that even a pipe is read only once.
 */
#ifndef BL_TRACE_TIMELINE_H
#define BL_TRACE_TIMELINE_H

#include "trace/builder.h"
#include "trace/parse/calendar.h"

/* Events from `first` on, up to the next stretch, are that much later with the month first. */
typedef struct {
    size_t first;
    int32_t swap_days;
} bl_date_stretch;

/* Zeroed but for `same_day` at the start of each input. */
typedef struct {
    bool same_day;

    bool has_times_of_day;
    bl_time previous;
    int64_t trend; /* steps forward less steps back */
    int64_t day;
    uint64_t midnights;
    bool shuffled;

    bl_stamp_kind order; /* BL_STAMP_CERTAIN until a date shows it */
    bl_date_stretch *stretches;
    size_t count;
    size_t capacity;
} bl_timeline;

/* The time for the event that will be number `row` in the builder. */
BL_MUST_CHECK bl_status bl_timeline_place(bl_timeline *timeline, bl_stamp stamp, size_t row,
                                          bl_time *time, bl_error *error);

/* After an input's last event: moves its events if need be, and adds to the notes. */
BL_MUST_CHECK bl_status bl_timeline_finish(const bl_timeline *timeline, bl_builder *builder,
                                           bl_error *notes, bl_error *error);
void bl_timeline_release(bl_timeline *timeline);

#endif
