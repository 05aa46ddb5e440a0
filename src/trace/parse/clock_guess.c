/* What a sample of a column says about its clock, and refusing where it could say two things. */
#include "trace/parse/clock.h"

/* Whole numbers from here on would be seconds after the year 2100. */
#define MOST_WHOLE_SECONDS INT64_C(4100000000)

typedef struct {
    size_t only_point; /* numbers that make sense with one decimal mark alone */
    size_t only_comma;
    size_t unmarked;
    bl_slice doubtful; /* one like 1,234, which makes sense with either */
} marks;

static bl_clock_style commonest_style(const bl_slice *cells, size_t count)
{
    size_t votes[BL_CLOCK_TIMES_OF_DAY + 1] = {0};
    bl_clock_style best = BL_CLOCK_NUMBERS;
    for (size_t i = 0; i < count; i++) {
        bl_clock_style style = BL_CLOCK_NUMBERS;
        if (bl_clock_style_of(cells[i], &style) && ++votes[style] > votes[best]) {
            best = style;
        }
    }
    return best;
}

static bool is_number(bl_slice text, bl_mark mark, bl_decimal *number)
{
    text = bl_slice_trim(text);
    return bl_decimal_take(&text, mark, number) && text.length == 0;
}

static marks count_marks(const bl_slice *cells, size_t count)
{
    marks seen = {.doubtful = BL_EMPTY};
    for (size_t i = 0; i < count; i++) {
        bl_decimal by_point;
        bl_decimal by_comma;
        const bool point = is_number(cells[i], BL_MARK_POINT, &by_point);
        const bool comma = is_number(cells[i], BL_MARK_COMMA, &by_comma);
        seen.only_point += point && !comma;
        seen.only_comma += comma && !point;
        if (point && comma && by_point.exponent != by_comma.exponent) {
            seen.doubtful = cells[i];
        } else if (point && comma && by_point.digits > 0) {
            seen.unmarked++;
        }
    }
    return seen;
}

/* A mark that suits the file's locale is trusted, unless whole numbers suggest that it groups. */
static bl_status guess_mark(bl_clock *clock, marks seen, bool comma_is_likely, bl_error *error)
{
    if (seen.only_point > 0 || seen.only_comma > 0) {
        clock->mark = seen.only_comma > seen.only_point ? BL_MARK_COMMA : BL_MARK_POINT;
        return BL_OK;
    }
    const bool has_comma = bl_slice_has(seen.doubtful, ",");
    if (seen.doubtful.length > 0 && (comma_is_likely ? seen.unmarked > 0 : has_comma)) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "the mark in the time %.*s could be decimal or group thousands; set the "
                       "option decimal to point or comma",
                       BL_SHOWN(seen.doubtful));
    }
    clock->mark = has_comma ? BL_MARK_COMMA : BL_MARK_EITHER;
    return BL_OK;
}

static size_t count_plausible(const bl_clock *clock, const bl_time_unit *unit,
                              const bl_slice *cells, size_t count)
{
    size_t plausible = 0;
    for (size_t i = 0; i < count; i++) {
        bl_decimal number;
        bl_time time = 0;
        plausible += is_number(cells[i], clock->mark, &number) &&
                     bl_time_unit_convert(unit, number, &time) && bl_time_is_plausible(time);
    }
    return plausible;
}

/* The unit in which most of the sample is a plausible date, or NULL. */
static const bl_time_unit *find_epoch_unit(const bl_clock *clock, const bl_slice *cells,
                                           size_t count)
{
    static const bl_time_unit_number candidates[] = {BL_UNIT_MS, BL_UNIT_US, BL_UNIT_FILETIME,
                                                     BL_UNIT_DOTNET, BL_UNIT_NS};
    for (size_t i = 0; i < BL_COUNT(candidates); i++) {
        const bl_time_unit *unit = &bl_time_units[candidates[i]];
        if (2 * count_plausible(clock, unit, cells, count) > count) {
            return unit;
        }
    }
    return NULL;
}

static bl_status check_could_be_seconds(const bl_clock *clock, const bl_slice *cells, size_t count,
                                        bl_error *error)
{
    size_t too_large = 0;
    for (size_t i = 0; i < count; i++) {
        bl_decimal number;
        int64_t whole = 0;
        too_large += is_number(cells[i], clock->mark, &number) && number.exponent >= 0 &&
                     (!bl_decimal_scale(number, 1, 0, &whole) || whole > MOST_WHOLE_SECONDS);
        if (2 * too_large > count) {
            return BL_FAIL(error, BL_BAD_INPUT,
                           "times such as %.*s are too large for seconds and no plausible date in "
                           "any unit; set the option time_unit to ms, us, 100ns or ns",
                           BL_SHOWN(cells[i]));
        }
    }
    return BL_OK;
}

static bl_status guess_unit(bl_clock *clock, const bl_slice *cells, size_t count, bl_error *error)
{
    const bl_time_unit *epoch_unit = find_epoch_unit(clock, cells, count);
    if (clock->unit == &bl_time_units[BL_UNIT_100NS] && epoch_unit != NULL &&
        epoch_unit->tick == 100) {
        /* The same ticks, but counted from so long ago that they would not fit. */
        clock->unit = epoch_unit;
    }
    if (clock->unit != NULL) {
        return BL_OK;
    }
    clock->inferred = epoch_unit != NULL;
    clock->unit = clock->inferred ? epoch_unit : &bl_time_units[BL_UNIT_S];
    return clock->inferred ? BL_OK : check_could_be_seconds(clock, cells, count, error);
}

/* Dashes go with the year first as often as with the year last. */
static bl_status check_year_is_clear(const bl_clock *clock, bl_slice cell, bl_error *error)
{
    const bool is_short = bl_slice_at(cell, 2) == '-' && bl_is_digit(bl_slice_at(cell, 3)) &&
                          bl_slice_at(cell, 5) == '-' && !bl_is_digit(bl_slice_at(cell, 8));
    bl_stamp stamp;
    if (clock->calendar.order == BL_ORDER_UNKNOWN && is_short &&
        bl_calendar_parse(&(bl_calendar){.order = BL_ORDER_YMD}, cell, &stamp)) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "the year in %.*s could be first or last; set the option date_order to "
                       "ymd, dmy or mdy",
                       BL_SHOWN(cell));
    }
    return BL_OK;
}

bl_status bl_clock_guess(bl_clock *clock, const bl_slice *cells, size_t count, bool comma_is_likely,
                         bl_error *error)
{
    clock->style = commonest_style(cells, count);
    bl_decimal number;
    if (clock->unit != NULL && count > 0 && is_number(cells[0], BL_MARK_EITHER, &number) &&
        clock->style == BL_CLOCK_DATES) {
        /* With a unit named, fourteen digits are a number and no date. */
        clock->style = BL_CLOCK_NUMBERS;
    }
    if (clock->style != BL_CLOCK_NUMBERS) {
        return check_year_is_clear(clock, cells[0], error);
    }
    if (clock->mark == BL_MARK_EITHER) {
        BL_TRY(guess_mark(clock, count_marks(cells, count), comma_is_likely, error));
    }
    return guess_unit(clock, cells, count, error);
}
