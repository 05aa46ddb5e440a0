#include "trace/parse/clock.h"

#define YEAR (INT64_C(31556952) * BL_SECOND)

const bl_time_unit bl_time_units[BL_UNITS] = {
    [BL_UNIT_S] = {"s", "s sec secs second seconds", "seconds", 1, 9, 0, 1},
    [BL_UNIT_MS] = {"ms", "ms msec msecs millis millisec millisecond milliseconds", "milliseconds",
                    1, 6, 0, 1},
    [BL_UNIT_US] = {"us", "us µs μs usec usecs µsec micros microsec microsecond microseconds",
                    "microseconds", 1, 3, 0, 1},
    [BL_UNIT_NS] = {"ns", "ns nsec nsecs nano nanos nanosec nanosecond nanoseconds", "nanoseconds",
                    1, 0, 0, 1},
    [BL_UNIT_MIN] = {"min", "min mins minute minutes", "minutes", 60, 9, 0, 1},
    [BL_UNIT_H] = {"h", "h hr hrs hour hours", "hours", 3600, 9, 0, 1},
    [BL_UNIT_D] = {"d", "d days", "days", 86400, 9, 0, 1},
    [BL_UNIT_100NS] = {"100ns", "100ns", "ticks of 100 ns", 1, 2, 0, 1},
    [BL_UNIT_FILETIME] = {"filetime", "filetime", "ticks of 100 ns since 1601", 1, 0,
                          INT64_C(116444736000000000), 100},
    [BL_UNIT_DOTNET] = {"dotnet", "dotnet", "ticks of 100 ns since the year 1", 1, 0,
                        INT64_C(621355968000000000), 100},
    /* To the millisecond, as spreadsheets keep them; further digits are rounding error. */
    [BL_UNIT_EXCEL] = {"excel", "excel", "a spreadsheet's days since 1900", 86400, 3,
                       INT64_C(25569) * 86400000, 1000000},
};

const bl_clock bl_clock_of_seconds = {.unit = &bl_time_units[BL_UNIT_S]};

const bl_time_unit *bl_time_unit_find(bl_slice name)
{
    for (size_t i = 0; i < BL_UNITS; i++) {
        if (bl_slice_among(name, bl_time_units[i].spellings)) {
            return &bl_time_units[i];
        }
    }
    return NULL;
}

bool bl_time_unit_convert(const bl_time_unit *unit, bl_decimal number, bl_time *result)
{
    int64_t ticks = 0;
    return bl_decimal_scale(number, unit->factor, unit->power, &ticks) &&
           !__builtin_sub_overflow(ticks, unit->origin, &ticks) &&
           !__builtin_mul_overflow(ticks, unit->tick, result);
}

bool bl_time_is_plausible(bl_time time)
{
    return time >= 20 * YEAR && time < 90 * YEAR;
}

static bl_status fail_no_time(bl_slice text, bl_error *error)
{
    return text.length == 0 ? BL_FAIL(error, BL_BAD_INPUT, "the time is missing")
                            : BL_FAIL(error, BL_BAD_INPUT, "'%.*s' is no time", BL_SHOWN(text));
}

/* The unit that follows the number, or else `usual`; NULL if the text is no such thing. */
static const bl_time_unit *parse_number(bl_slice text, bl_mark mark, const bl_time_unit *usual,
                                        bl_decimal *number)
{
    if (!bl_decimal_take(&text, mark, number)) {
        return NULL;
    }
    return text.length == 0 ? usual : bl_time_unit_find(bl_slice_trim(text));
}

static bl_status read_number(const bl_clock *clock, bl_slice text, bl_time *time, bl_error *error)
{
    bl_decimal number;
    const bl_time_unit *unit = parse_number(text, clock->mark, clock->unit, &number);
    if (unit == NULL) {
        return fail_no_time(text, error);
    }
    if (!bl_time_unit_convert(unit, number, time)) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "the time %.*s is out of range in %s (the option time_unit sets the unit)",
                       BL_SHOWN(text), unit->description);
    }
    if (clock->inferred && (*time < 5 * YEAR || *time > 130 * YEAR)) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "the time %.*s is no plausible date in %s, as the other times are (the "
                       "option time_unit sets the unit)",
                       BL_SHOWN(text), unit->description);
    }
    return BL_OK;
}

bl_status bl_clock_read(const bl_clock *clock, bl_slice text, bl_stamp *result, bl_error *error)
{
    text = bl_slice_trim(text);
    if (clock->style == BL_CLOCK_NUMBERS) {
        *result = (bl_stamp){.kind = BL_STAMP_CERTAIN};
        return read_number(clock, text, &result->time, error);
    }
    if (!bl_calendar_parse(&clock->calendar, text, result)) {
        return fail_no_time(text, error);
    }
    if ((result->kind == BL_STAMP_TIME_OF_DAY) != (clock->style == BL_CLOCK_TIMES_OF_DAY)) {
        return BL_FAIL(error, BL_BAD_INPUT, "'%.*s' has %s date, unlike the other times",
                       BL_SHOWN(text), clock->style == BL_CLOCK_DATES ? "no" : "a");
    }
    return BL_OK;
}

bl_status bl_clock_read_dated(const bl_clock *clock, bl_slice date, bl_slice text, bl_stamp *result,
                              bl_error *error)
{
    const bl_calendar days = {.order = clock->calendar.order};
    if (!bl_calendar_parse(&days, bl_slice_trim(date), result) ||
        result->kind == BL_STAMP_TIME_OF_DAY) {
        return BL_FAIL(error, BL_BAD_INPUT, "'%.*s' is no date", BL_SHOWN(date));
    }
    bl_stamp in_day;
    BL_TRY(bl_clock_read(clock, text, &in_day, error));
    if (in_day.time > 2 * BL_DAY) {
        return fail_no_time(text, error);
    }
    result->time += in_day.time - (result->time % BL_DAY + BL_DAY) % BL_DAY;
    return BL_OK;
}

/* 20240330 and 20240330235950 are dates, though they look like numbers. */
static bool is_packed_date(bl_slice text, bl_stamp stamp)
{
    uint64_t unused = 0;
    const size_t digits = bl_digits_take(&text, &unused);
    return (digits == 14 || digits == 17) && bl_time_is_plausible(stamp.time);
}

bool bl_clock_style_of(bl_slice text, bl_clock_style *style)
{
    text = bl_slice_trim(text);
    bl_decimal number;
    const bool is_number = parse_number(text, BL_MARK_POINT, bl_time_units, &number) != NULL ||
                           parse_number(text, BL_MARK_COMMA, bl_time_units, &number) != NULL;
    bl_stamp stamp;
    if (bl_calendar_parse(&(bl_calendar){0}, text, &stamp) &&
        (!is_number || is_packed_date(text, stamp))) {
        *style = stamp.kind == BL_STAMP_TIME_OF_DAY ? BL_CLOCK_TIMES_OF_DAY : BL_CLOCK_DATES;
        return true;
    }
    *style = BL_CLOCK_NUMBERS;
    return is_number;
}
