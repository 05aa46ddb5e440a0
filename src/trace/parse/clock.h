/* How one column spells its times: as numbers in some unit, as dates, or as times of day. */
#ifndef BL_TRACE_PARSE_CLOCK_H
#define BL_TRACE_PARSE_CLOCK_H

#include "base/error.h"
#include "trace/parse/calendar.h"
#include "trace/parse/number.h"

/* A number x is at (x * factor * 10^power - origin) * tick nanoseconds. */
typedef struct {
    const char *name;
    const char *spellings;
    const char *description;
    int64_t factor;
    int power;
    int64_t origin;
    int64_t tick;
} bl_time_unit;

typedef enum {
    BL_UNIT_S,
    BL_UNIT_MS,
    BL_UNIT_US,
    BL_UNIT_NS,
    BL_UNIT_MIN,
    BL_UNIT_H,
    BL_UNIT_D,
    BL_UNIT_100NS,
    BL_UNIT_FILETIME,
    BL_UNIT_DOTNET,
    BL_UNIT_EXCEL,
    BL_UNITS
} bl_time_unit_number;

extern const bl_time_unit bl_time_units[BL_UNITS];

/* By any of its spellings, or NULL. */
const bl_time_unit *bl_time_unit_find(bl_slice name);

bool bl_time_unit_convert(const bl_time_unit *unit, bl_decimal number, bl_time *result);

/* From 1990 to 2060: the dates from which a unit may be inferred. */
bool bl_time_is_plausible(bl_time time);

typedef enum { BL_CLOCK_NUMBERS, BL_CLOCK_DATES, BL_CLOCK_TIMES_OF_DAY } bl_clock_style;

typedef struct {
    bl_clock_style style;
    bl_calendar calendar;
    const bl_time_unit *unit;
    bl_mark mark;
    bool inferred; /* the unit is a guess, which holds only while the dates stay believable */
} bl_clock;

extern const bl_clock bl_clock_of_seconds;

/* Fails with BL_BAD_INPUT. A number may bring its own unit, as in 250ms. */
BL_MUST_CHECK bl_status bl_clock_read(const bl_clock *clock, bl_slice text, bl_stamp *result,
                                      bl_error *error);

/* Reads the time of day from `text`, and the day from a column of its own. */
BL_MUST_CHECK bl_status bl_clock_read_dated(const bl_clock *clock, bl_slice date, bl_slice text,
                                            bl_stamp *result, bl_error *error);

/* The style of clock that could read the text, if any could. */
bool bl_clock_style_of(bl_slice text, bl_clock_style *style);

/*
 * Completes a clock from a sample of its column. A unit or mark that is set already stays.
 * `comma_is_likely` is for files whose separator suggests a locale of decimal commas.
 */
BL_MUST_CHECK bl_status bl_clock_guess(bl_clock *clock, const bl_slice *cells, size_t count,
                                       bool comma_is_likely, bl_error *error);

#endif
