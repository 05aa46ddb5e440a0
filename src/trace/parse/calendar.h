/* Dates and times of day, in the spellings that logs, databases and spreadsheets use. */
#ifndef BL_TRACE_PARSE_CALENDAR_H
#define BL_TRACE_PARSE_CALENDAR_H

#include "base/time.h"
#include "trace/parse/slice.h"

#define BL_HOUR (3600 * BL_SECOND)
#define BL_DAY (24 * BL_HOUR)

typedef enum { BL_ORDER_UNKNOWN, BL_ORDER_DMY, BL_ORDER_MDY, BL_ORDER_YMD } bl_date_order;

/* What one time's text settles. The rest is settled across all rows, by bl_timeline. */
typedef enum {
    BL_STAMP_CERTAIN,
    BL_STAMP_TIME_OF_DAY,  /* no date */
    BL_STAMP_DAY_FIRST,    /* as in 30/03/2024 */
    BL_STAMP_MONTH_FIRST,  /* as in 03/30/2024 */
    BL_STAMP_EITHER_FIRST, /* as in 01/02/2024, read with the day first */
} bl_stamp_kind;

typedef struct {
    bl_time time;      /* since 1970 began in UTC, where there is a date */
    int32_t swap_days; /* how much later it is with the month first */
    bl_stamp_kind kind;
} bl_stamp;

typedef struct {
    bl_date_order order;
    bl_time zone; /* east of UTC, for times that name no zone */
    bool no_date; /* so 10.11.12 is a time of day */
} bl_calendar;

/* The whole text as a date, a time of day or both. Years run from 1680 to 2260. */
bool bl_calendar_parse(const bl_calendar *calendar, bl_slice text, bl_stamp *result);

/* The whole text as a zone: Z, +02:00, -0400, UTC+1, CEST. */
bool bl_zone_parse(bl_slice text, bl_time *east);

#endif
