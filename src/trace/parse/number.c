#include "trace/parse/number.h"

#include <math.h>

#include "base/error.h"

enum { MOST_DIGITS = 19, MOST_EXPONENT_DIGITS = 3 };

static const uint64_t powers_of_ten[MOST_DIGITS + 1] = {1,
                                                        10,
                                                        100,
                                                        1000,
                                                        10000,
                                                        100000,
                                                        1000000,
                                                        10000000,
                                                        100000000,
                                                        1000000000,
                                                        10000000000,
                                                        100000000000,
                                                        1000000000000,
                                                        10000000000000,
                                                        100000000000000,
                                                        1000000000000000,
                                                        10000000000000000,
                                                        100000000000000000,
                                                        1000000000000000000,
                                                        10000000000000000000U};

static bool is_mark(char byte, bl_mark mark)
{
    return (byte == '.' && mark != BL_MARK_COMMA) || (byte == ',' && mark != BL_MARK_POINT);
}

/* Removes what separates thousands, if exactly three digits follow it. */
static bool skip_grouping(bl_slice *text, bl_mark mark)
{
    static const char *const separators[] = {".", ",", " ", "'", "\u00a0", "\u202f", "\u2019"};
    for (size_t i = 0; i < BL_COUNT(separators); i++) {
        bl_slice rest = *text;
        if (!is_mark(separators[i][0], mark) && bl_slice_skip(&rest, separators[i])) {
            bl_slice group = rest;
            uint64_t unused = 0;
            const bool grouped = bl_digits_take(&group, &unused) == 3;
            *text = grouped ? rest : *text;
            return grouped;
        }
    }
    return false;
}

/* Digits past the nineteenth only move the exponent. */
static size_t take_digits(bl_slice *text, bool in_fraction, bl_decimal *number)
{
    size_t count = 0;
    for (; bl_is_digit(bl_slice_at(*text, 0)); count++) {
        const char digit = bl_slice_take(text, 1).text[0];
        const bool kept = number->digits < powers_of_ten[MOST_DIGITS - 1];
        number->digits = kept ? number->digits * 10 + (uint64_t)(digit - '0') : number->digits;
        number->exponent += !kept - in_fraction;
    }
    return count;
}

static void take_exponent(bl_slice *text, bl_decimal *number)
{
    bl_slice rest = *text;
    if (!bl_slice_skip(&rest, "e") && !bl_slice_skip(&rest, "E")) {
        return;
    }
    const bool negative = !bl_slice_skip(&rest, "+") && bl_slice_skip(&rest, "-");
    uint64_t size = 0;
    const size_t count = bl_digits_take(&rest, &size);
    if (count > 0 && count <= MOST_EXPONENT_DIGITS) {
        number->exponent += negative ? -(int)size : (int)size;
        *text = rest;
    }
}

static bool take_any(bl_slice *text, bl_mark mark, bl_decimal *number)
{
    const bool negative =
        !bl_slice_skip(text, "+") && (bl_slice_skip(text, "-") || bl_slice_skip(text, "\u2212"));
    *number = (bl_decimal){.negative = negative};
    size_t count = take_digits(text, false, number);
    while (count <= 3 && number->digits > 0 && skip_grouping(text, mark)) {
        take_digits(text, false, number);
    }
    if (is_mark(bl_slice_at(*text, 0), mark)) {
        bl_slice_take(text, 1);
        count += take_digits(text, true, number);
    }
    take_exponent(text, number);
    return count > 0;
}

/* Nearly every number is the whole text, and is digits with at most a mark among them. */
static bool take_plain(bl_slice text, bl_mark mark, bl_decimal *number)
{
    uint64_t digits = 0;
    size_t decimals = 0;
    const size_t whole = bl_digits_take(&text, &digits);
    if (is_mark(bl_slice_at(text, 0), mark)) {
        bl_slice_take(&text, 1);
        decimals = bl_digits_take(&text, &digits);
    }
    *number = (bl_decimal){digits, -(int)decimals, false};
    return text.length == 0 && whole > 0 && whole + decimals <= MOST_DIGITS;
}

bool bl_decimal_take(bl_slice *text, bl_mark mark, bl_decimal *result)
{
    if (take_plain(*text, mark, result)) {
        bl_slice_take(text, text->length);
        return true;
    }
    return take_any(text, mark, result);
}

/* For minutes and the like with many decimals, whose product with the digits would overflow. */
static bool scale_roughly(bl_decimal number, int64_t factor, int shift, uint64_t *size)
{
    const long double value = (long double)number.digits * (long double)factor * powl(10, shift);
    *size = value < 0x1p63L ? (uint64_t)(value + 0.5L) : UINT64_MAX;
    return value < 0x1p63L;
}

static bool scale_size(bl_decimal number, int64_t factor, int shift, uint64_t *size)
{
    if (__builtin_mul_overflow(number.digits, factor, size) || shift > MOST_DIGITS ||
        shift < -MOST_DIGITS) {
        return scale_roughly(number, factor, shift, size);
    }
    if (shift >= 0) {
        return !__builtin_mul_overflow(*size, powers_of_ten[shift], size);
    }
    const uint64_t divisor = powers_of_ten[-shift];
    *size = *size / divisor + (*size % divisor >= divisor / 2);
    return true;
}

bool bl_decimal_scale(bl_decimal number, int64_t factor, int power, int64_t *result)
{
    uint64_t size = 0;
    if (!scale_size(number, factor, number.exponent + power, &size) || size > INT64_MAX) {
        return false;
    }
    *result = number.negative ? -(int64_t)size : (int64_t)size;
    return true;
}

int bl_hex_digit(char byte)
{
    const char letter = bl_lower(byte);
    if (letter >= 'a' && letter <= 'f') {
        return letter - 'a' + 10;
    }
    return bl_is_digit(byte) ? byte - '0' : -1;
}

static bool parse_hexadecimal(bl_slice text, int64_t *result)
{
    *result = 0;
    for (size_t at = 0; at < text.length; at++) {
        if (bl_hex_digit(text.text[at]) < 0 || *result > INT64_MAX / 16) {
            return false;
        }
        *result = *result * 16 + bl_hex_digit(text.text[at]);
    }
    return text.length > 0;
}

bool bl_count_parse(bl_slice text, int64_t *result)
{
    uint64_t value = 0;
    const size_t count = bl_digits_take(&text, &value);
    if (text.length > 0) {
        return count == 1 && value == 0 && bl_lower(bl_slice_take(&text, 1).text[0]) == 'x' &&
               parse_hexadecimal(text, result);
    }
    *result = (int64_t)(value & INT64_MAX);
    return count > 0 && count <= MOST_DIGITS && value <= INT64_MAX;
}

int64_t bl_bytes_unit(bl_slice name)
{
    static const struct {
        const char *names;
        int64_t bytes;
    } units[] = {
        {"b byte bytes", 1},         {"k kib", INT64_C(1) << 10}, {"kb kbytes", 1000},
        {"m mib", INT64_C(1) << 20}, {"mb mbytes", 1000000},      {"g gib", INT64_C(1) << 30},
        {"gb gbytes", 1000000000},   {"t tib", INT64_C(1) << 40}, {"tb", 1000000000000},
    };
    for (size_t i = 0; i < BL_COUNT(units); i++) {
        if (bl_slice_among(name, units[i].names)) {
            return units[i].bytes;
        }
    }
    return 0;
}

static bool parse_amount(bl_slice text, bl_mark mark, int64_t unit, int64_t *result)
{
    bl_decimal number;
    if (!bl_decimal_take(&text, mark, &number) || number.negative) {
        return false;
    }
    const int64_t factor = text.length > 0 ? bl_bytes_unit(bl_slice_trim(text)) : unit;
    /* Bytes come whole, so a fraction of one means that the mark was misjudged. */
    const bool splits_byte =
        factor == 1 && number.exponent < 0 &&
        (number.exponent < -MOST_DIGITS || number.digits % powers_of_ten[-number.exponent] != 0);
    return factor > 0 && !splits_byte && bl_decimal_scale(number, factor, 0, result);
}

/* Whether 4.096 or 4,096 is all that the text holds. */
static bool is_grouped(bl_slice text, bl_mark mark)
{
    bl_decimal number;
    return bl_decimal_take(&text, mark, &number) && text.length == 0 && number.exponent == 0;
}

bool bl_bytes_parse(bl_slice text, bl_mark mark, int64_t unit, int64_t *result)
{
    int64_t count = 0;
    if (bl_count_parse(text, &count)) {
        return !__builtin_mul_overflow(count, unit, result);
    }
    text = bl_slice_trim(text);
    if (unit == 1 && is_grouped(text, BL_MARK_POINT)) {
        return parse_amount(text, BL_MARK_POINT, unit, result);
    }
    if (unit == 1 && is_grouped(text, BL_MARK_COMMA)) {
        return parse_amount(text, BL_MARK_COMMA, unit, result);
    }
    return parse_amount(text, mark, unit, result);
}
