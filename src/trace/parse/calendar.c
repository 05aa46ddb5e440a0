/* The text is first taken apart into numbers and words, in any order, and then judged as a whole.
 */
#include "trace/parse/calendar.h"

#include "trace/parse/calendar_words.h"
#include "trace/parse/number.h"

enum {
    FIRST_YEAR = 1680,
    LAST_YEAR = 2260,
    FIRST_SHORT_YEAR = 69, /* as POSIX reads two digits: 1969 to 2068 */
    LONGEST_TEXT = 100,
    MOST_HOURS = 99999,
    NO_HALF_DAY = -1
};

#define MINUTE (60 * BL_SECOND)

typedef struct {
    int numbers[3];
    bool is_year[3]; /* written with four digits */
    size_t count;
    int month; /* if named */
    bool dotted;

    bool has_clock;
    int hour;
    bl_time in_hour;
    int half_day;

    bool has_zone;
    bl_time zone;
} parts;

/* Removes from `least` to `most` digits. */
static bool take_number(bl_slice *text, size_t least, size_t most, int *value)
{
    size_t count = 0;
    for (*value = 0; count < most && bl_is_digit(bl_slice_at(*text, count)); count++) {
        *value = *value * 10 + text->text[count] - '0';
    }
    bl_slice_take(text, count);
    return count >= least;
}

/* Removes one of `marks` if a digit follows it. */
static bool skip_mark(bl_slice *text, const char *marks)
{
    const bool found = bl_is_digit(bl_slice_at(*text, 1)) && text->text[0] != '\0' &&
                       strchr(marks, text->text[0]) != NULL;
    bl_slice_take(text, found);
    return found;
}

static bl_time take_fraction(bl_slice *text)
{
    bl_time fraction = 0;
    for (bl_time worth = BL_SECOND / 10; bl_is_digit(bl_slice_at(*text, 0)); worth /= 10) {
        fraction += worth * (bl_slice_take(text, 1).text[0] - '0');
    }
    return fraction;
}

static bool set_clock(parts *found, int hour, int minute, int second, bl_time fraction)
{
    const bool first = !found->has_clock;
    found->has_clock = true;
    found->hour = hour;
    found->in_hour = minute * MINUTE + second * BL_SECOND + fraction;
    return first && minute < 60 && second <= 60;
}

/* 23:59, 23:59:50.125, or a spreadsheet's 59:50.1, which is minutes and seconds. */
static bool take_clock(bl_slice *text, const char *mark, parts *found)
{
    int first = 0;
    int second = 0;
    int third = 0;
    if (!take_number(text, 1, 5, &first) || !skip_mark(text, mark) ||
        !take_number(text, 1, 2, &second)) {
        return false;
    }
    if (skip_mark(text, mark)) {
        take_number(text, 1, 2, &third);
    } else if (skip_mark(text, ".,")) {
        return found->count == 0 &&
               set_clock(found, first / 60, first % 60, second, take_fraction(text));
    }
    const bl_time fraction = skip_mark(text, ".,:") ? take_fraction(text) : 0;
    return set_clock(found, first, second, third, fraction) && !bl_is_digit(bl_slice_at(*text, 0));
}

/* 235950.125, or 235950125 as the tail of one long number. */
static bool take_packed_clock(bl_slice *text, parts *found)
{
    int hour = 0;
    int minute = 0;
    int second = 0;
    if (!take_number(text, 2, 2, &hour) || !take_number(text, 2, 2, &minute) ||
        (bl_is_digit(bl_slice_at(*text, 0)) && !take_number(text, 2, 2, &second))) {
        return false;
    }
    skip_mark(text, ".,");
    return set_clock(found, hour, minute, second, take_fraction(text));
}

static bool has_date(const parts *found)
{
    return found->count + (found->month > 0) >= 3;
}

static bool take_date_number(bl_slice *text, size_t digits, parts *found)
{
    if (has_date(found) || digits == 3 || digits > 4) {
        return false;
    }
    found->is_year[found->count] = digits == 4;
    found->dotted = found->dotted || bl_slice_at(*text, digits) == '.';
    return take_number(text, digits, digits, &found->numbers[found->count++]);
}

static bool take_digits(bl_slice *text, bool no_date, parts *found)
{
    size_t digits = 0;
    while (bl_is_digit(bl_slice_at(*text, digits))) {
        digits++;
    }
    const char next = bl_slice_at(*text, digits);
    const bool clock_is_due = no_date || has_date(found);
    /* A web server's log puts a colon between the year and the hour. */
    if (next == ':' && !(digits == 4 && found->count > 0)) {
        return take_clock(text, ":", found);
    }
    if (clock_is_due && digits <= 2 && (next == '.' || next == '-')) {
        return take_clock(text, next == '.' ? "." : "-", found);
    }
    if (clock_is_due) {
        return take_packed_clock(text, found);
    }
    if (digits >= 8 && found->count == 0) {
        return take_date_number(text, 4, found) && take_date_number(text, 2, found) &&
               take_date_number(text, 2, found);
    }
    return take_date_number(text, digits, found);
}

/* +02, +2:00 or -0400. */
static bool take_offset(bl_slice *text, parts *found)
{
    const bool west = bl_slice_take(text, 1).text[0] == '-';
    int hours = 0;
    int minutes = 0;
    const bool has_hours = take_number(text, 1, 2, &hours);
    skip_mark(text, ":");
    if (!has_hours || (bl_is_digit(bl_slice_at(*text, 0)) && !take_number(text, 2, 2, &minutes))) {
        return false;
    }
    found->has_zone = true;
    found->zone = (west ? -1 : 1) * (hours * BL_HOUR + minutes * MINUTE);
    return hours <= 14 && minutes < 60;
}

static bool skip_wide_space(bl_slice *text)
{
    return bl_slice_skip(text, "\u00a0") || bl_slice_skip(text, "\u202f");
}

static bool is_in_word(char byte)
{
    return bl_is_letter(byte) || (unsigned char)byte >= 0x80;
}

static bool take_word(bl_slice *text, parts *found)
{
    size_t length = 1;
    while (is_in_word(bl_slice_at(*text, length))) {
        length++;
    }
    const bl_slice spelling = bl_slice_take(text, length);
    const bl_calendar_word word = bl_calendar_word_find(spelling, found->has_clock);
    switch (word.kind) {
    case BL_WORD_MONTH:
        if (found->month > 0 || has_date(found)) {
            return false;
        }
        found->month = word.value;
        return true;
    case BL_WORD_HALF_DAY:
        found->half_day = word.value;
        return true;
    case BL_WORD_ZONE:
        found->zone = found->has_zone ? found->zone : word.value * MINUTE;
        found->has_zone = true;
        return true;
    default:
        return word.kind == BL_WORD_FILLER;
    }
}

static bool take_part(bl_slice *text, bool no_date, parts *found)
{
    const char byte = text->text[0];
    if (bl_is_digit(byte)) {
        return take_digits(text, no_date, found);
    }
    if ((byte == '+' || byte == '-') && found->has_clock) {
        return take_offset(text, found);
    }
    if (is_in_word(byte)) {
        return skip_wide_space(text) || take_word(text, found);
    }
    /* JavaScript and Java follow the offset with the zone's name in brackets. */
    const bool is_remark = found->has_zone && (byte == '(' || byte == '[');
    const bool is_sign = byte == '-' && found->count == 0 && found->month == 0;
    bl_slice_take(text, is_remark ? text->length : 1);
    return is_remark || (byte != '\0' && !is_sign && strchr(" -/.,:_[]@\t", byte) != NULL);
}

/* Days since 1970, counting years from March so that the leap day comes last. */
static bool count_days(int year, int month, int day, int *days)
{
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    if (year < FIRST_YEAR || year > LAST_YEAR || month < 1 || month > 12 || day < 1 ||
        day > lengths[month - 1] + (leap && month == 2)) {
        return false;
    }
    const int years = year - (month <= 2);
    const int in_year = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
    *days = years * 365 + years / 4 - years / 100 + years / 400 + in_year - 719468;
    return true;
}

static int year_at(const parts *found, size_t place)
{
    const int year = found->numbers[place];
    return found->is_year[place] ? year : year + (year < FIRST_SHORT_YEAR ? 2000 : 1900);
}

/* No country puts the month first with dots. With slashes and dashes, only the numbers can tell. */
static bool settle_day_and_month(const parts *found, bl_date_order order, int *days,
                                 bl_stamp *stamp)
{
    const int *numbers = found->numbers;
    int swapped = 0;
    const bool day_first = count_days(year_at(found, 2), numbers[1], numbers[0], days);
    const bool month_first = count_days(year_at(found, 2), numbers[0], numbers[1], &swapped);
    if (order == BL_ORDER_DMY || (order == BL_ORDER_UNKNOWN && found->dotted && day_first)) {
        return day_first;
    }
    if (order == BL_ORDER_MDY || !day_first) {
        stamp->kind = order == BL_ORDER_MDY ? BL_STAMP_CERTAIN : BL_STAMP_MONTH_FIRST;
        *days = swapped;
        return month_first;
    }
    stamp->kind = month_first ? BL_STAMP_EITHER_FIRST : BL_STAMP_DAY_FIRST;
    stamp->swap_days = month_first ? swapped - *days : 0;
    return true;
}

static bool settle_date(const parts *found, bl_date_order order, int *days, bl_stamp *stamp)
{
    const int *numbers = found->numbers;
    const bool year_first = found->is_year[0] || order == BL_ORDER_YMD;
    if (found->month > 0) {
        const size_t year = year_first && !found->is_year[1] ? 0 : 1;
        return count_days(year_at(found, year), found->month, numbers[1 - year], days);
    }
    if (year_first) {
        return count_days(year_at(found, 0), numbers[1], numbers[2], days);
    }
    return settle_day_and_month(found, order, days, stamp);
}

/* Without a date the hours may run on past 24, as elapsed time does. */
static bool settle_hour(parts *found)
{
    if (found->half_day == NO_HALF_DAY) {
        return found->hour <= (has_date(found) ? 24 : MOST_HOURS);
    }
    const bool valid = found->has_clock && found->hour <= 12;
    found->hour = found->hour % 12 + found->half_day;
    return valid;
}

bool bl_calendar_parse(const bl_calendar *calendar, bl_slice text, bl_stamp *result)
{
    parts found = {.half_day = NO_HALF_DAY, .zone = calendar->zone};
    while (text.length > 0) {
        if (text.length > LONGEST_TEXT || !take_part(&text, calendar->no_date, &found)) {
            return false;
        }
    }
    int days = 0;
    *result = (bl_stamp){.kind = has_date(&found) ? BL_STAMP_CERTAIN : BL_STAMP_TIME_OF_DAY};
    const bool whole = has_date(&found) ? settle_date(&found, calendar->order, &days, result)
                                        : found.has_clock && found.count == 0 && found.month == 0;
    if (!whole || !settle_hour(&found)) {
        return false;
    }
    result->time = days * BL_DAY + found.hour * BL_HOUR + found.in_hour - found.zone;
    return true;
}

bool bl_zone_parse(bl_slice text, bl_time *east)
{
    parts found = {.has_clock = true};
    while (text.length > 0) {
        if (!take_part(&text, true, &found)) {
            return false;
        }
    }
    *east = found.zone;
    return found.has_zone;
}
