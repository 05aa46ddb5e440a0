#include "trace/timeline.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"

enum { MOST_DAYS = 40000 };

/*
 * A step of over half a day against the run of the rows has passed midnight. One of nearly a whole
 * day has done so in either direction, as rows slightly out of order around midnight do.
 */
static int64_t days_passed(const bl_timeline *timeline, bl_time step)
{
    const bl_time nearly_a_day = 23 * BL_HOUR;
    if (step < -nearly_a_day || (step < -BL_DAY / 2 && timeline->trend >= 0)) {
        return 1;
    }
    return step > nearly_a_day || (step > BL_DAY / 2 && timeline->trend < 0) ? -1 : 0;
}

static bl_status place_in_day(bl_timeline *timeline, bl_time clock, bl_time *time, bl_error *error)
{
    /* Hours past 24 are elapsed time, which never wraps. */
    const bool wraps = !timeline->same_day && clock < BL_DAY && timeline->previous < BL_DAY;
    if (timeline->has_times_of_day && wraps) {
        const int64_t days = days_passed(timeline, clock - timeline->previous);
        const bl_time step = clock - timeline->previous + days * BL_DAY;
        timeline->shuffled = timeline->shuffled || (step > BL_HOUR && timeline->trend < 0) ||
                             (step < -BL_HOUR && timeline->trend > 0);
        timeline->trend += (step > 0) - (step < 0);
        timeline->day += days;
        timeline->midnights += days != 0;
    }
    if (llabs(timeline->day) > MOST_DAYS || (timeline->shuffled && timeline->midnights > 0)) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "the times of day are out of order, so there is no telling when they pass "
                       "midnight; the option same_day says that they never do");
    }
    timeline->has_times_of_day = true;
    timeline->previous = clock;
    *time = clock + timeline->day * BL_DAY;
    return BL_OK;
}

static bl_status note_stretch(bl_timeline *timeline, int32_t swap_days, size_t row, bl_error *error)
{
    if (timeline->count > 0 && timeline->stretches[timeline->count - 1].swap_days == swap_days) {
        return BL_OK;
    }
    bl_date_stretch *stretches = bl_reserve(timeline->stretches, &timeline->capacity,
                                            timeline->count + 1, sizeof *stretches);
    if (stretches == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    timeline->stretches = stretches;
    stretches[timeline->count++] = (bl_date_stretch){row, swap_days};
    return BL_OK;
}

bl_status bl_timeline_place(bl_timeline *timeline, bl_stamp stamp, size_t row, bl_time *time,
                            bl_error *error)
{
    if (stamp.kind == BL_STAMP_TIME_OF_DAY) {
        return place_in_day(timeline, stamp.time, time, error);
    }
    if (stamp.kind == BL_STAMP_DAY_FIRST || stamp.kind == BL_STAMP_MONTH_FIRST) {
        if (timeline->order != BL_STAMP_CERTAIN && timeline->order != stamp.kind) {
            return BL_FAIL(error, BL_BAD_INPUT,
                           "this date has the %s first, unlike an earlier one; set the option "
                           "date_order to dmy, mdy or ymd",
                           stamp.kind == BL_STAMP_DAY_FIRST ? "day" : "month");
        }
        timeline->order = stamp.kind;
    }
    *time = stamp.time;
    if (timeline->order != BL_STAMP_CERTAIN) {
        *time += timeline->order == BL_STAMP_MONTH_FIRST ? stamp.swap_days * BL_DAY : 0;
        stamp.swap_days = 0;
    } else if (stamp.kind == BL_STAMP_CERTAIN && timeline->count == 0) {
        return BL_OK;
    }
    return note_stretch(timeline, stamp.swap_days, row, error);
}

static void move_to_month_first(const bl_timeline *timeline, bl_builder *builder)
{
    for (size_t i = 0; i + 1 < timeline->count; i++) {
        const bl_date_stretch *stretch = &timeline->stretches[i];
        bl_builder_shift(builder, stretch->first, stretch[1].first, stretch->swap_days * BL_DAY);
    }
}

bl_status bl_timeline_finish(const bl_timeline *timeline, bl_builder *builder, bl_error *notes,
                             bl_error *error)
{
    if (timeline->order == BL_STAMP_MONTH_FIRST) {
        move_to_month_first(timeline, builder);
        bl_error_append(notes, "; month before day");
    } else if (timeline->order == BL_STAMP_DAY_FIRST) {
        bl_error_append(notes, "; day before month");
    } else if (timeline->count > 1) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "the dates could be day first or month first; set the option date_order "
                       "to dmy or mdy");
    } else if (timeline->count == 1 && timeline->stretches[0].swap_days != 0) {
        bl_error_append(notes, "; day before month, which changes no gap");
    }
    if (timeline->day != 0) {
        bl_error_append(notes, "; the clock passes midnight, over %" PRId64 " days",
                        imaxabs(timeline->day) + 1);
    } else if (timeline->shuffled) {
        bl_error_append(notes, "; times of day out of order, taken as one day");
    }
    return BL_OK;
}

void bl_timeline_release(bl_timeline *timeline)
{
    free(timeline->stretches);
}
