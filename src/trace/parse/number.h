/* Decimal numbers read without passing through a double, which would lose nanoseconds. */
#ifndef BL_TRACE_PARSE_NUMBER_H
#define BL_TRACE_PARSE_NUMBER_H

#include <stdint.h>

#include "base/hash.h"
#include "trace/parse/slice.h"

/* `digits` times ten to the `exponent`. It keeps 19 significant digits. */
typedef struct {
    uint64_t digits;
    int exponent;
    bool negative;
} bl_decimal;

/* The decimal mark. Once it is known, the other one, a space or an apostrophe groups thousands. */
typedef enum { BL_MARK_EITHER, BL_MARK_POINT, BL_MARK_COMMA } bl_mark;

/* Removes a number such as -12, 0.5, 1,234.5 or 1.7e9, or returns false. */
bool bl_decimal_take(bl_slice *text, bl_mark mark, bl_decimal *result);

/* The nearest integer to number * factor * 10^power; false if that does not fit. */
bool bl_decimal_scale(bl_decimal number, int64_t factor, int power, int64_t *result);

/* The whole text as digits, or as hexadecimal ones after 0x. */
bool bl_count_parse(bl_slice text, int64_t *result);

/* The value of a hexadecimal digit, or -1. */
int bl_hex_digit(char byte);

/* The bytes in "KiB", "MB" and the like, or 0. */
int64_t bl_bytes_unit(bl_slice name);

/* A size such as 4096, 4.096 (grouped), 0x1000 or 4 KiB. Without a unit, it counts in `unit`s. */
bool bl_bytes_parse(bl_slice text, bl_mark mark, int64_t unit, int64_t *result);

/* Eight bytes of text as digits, the first in the lowest byte. Others come out above 9. */
static inline uint64_t bl_digits_at(const char *text)
{
    return bl_hash_word_at(text) ^ UINT64_C(0x3030303030303030);
}

static inline bool bl_digits_are_valid(uint64_t digits)
{
    return ((digits | (digits + UINT64_C(0x7676767676767676))) & UINT64_C(0x8080808080808080)) == 0;
}

/* Neighbours join into pairs, fours and then all eight. */
static inline uint32_t bl_digits_value(uint64_t digits)
{
    digits = (digits * 10 + (digits >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
    digits = (digits * 100 + (digits >> 16)) & UINT64_C(0x0000ffff0000ffff);
    return (uint32_t)(digits * 10000 + (digits >> 32));
}

/*
 * The value of 1 to 16 digits, without a branch for each. It looks at up to seven bytes after them,
 * so it is only for cells of a block or of an arena.
 */
static inline bool bl_cell_digits(bl_slice cell, uint64_t *value)
{
    if (cell.length - 1 >= 16) {
        return false;
    }
    const bool is_long = cell.length > 8;
    const uint64_t first = bl_digits_at(cell.text) << 8 * ((0 - cell.length) % 8);
    const uint64_t second = is_long ? bl_digits_at(bl_slice_end(cell) - 8) : 0;
    *value = is_long ? bl_digits_value(first) * UINT64_C(100000000) + bl_digits_value(second)
                     : bl_digits_value(first);
    return bl_digits_are_valid(first) && bl_digits_are_valid(second);
}

/* Removes leading digits, folding them into *value, which wraps beyond 19. Returns how many. */
static inline size_t bl_digits_take(bl_slice *text, uint64_t *value)
{
    uint64_t sum = *value;
    size_t count = 0;
    for (; text->length - count >= 8 && bl_digits_are_valid(bl_digits_at(text->text + count));
         count += 8) {
        sum = sum * 100000000 + bl_digits_value(bl_digits_at(text->text + count));
    }
    for (; count < text->length && bl_is_digit(text->text[count]); count++) {
        sum = sum * 10 + (uint64_t)(text->text[count] - '0');
    }
    *value = sum;
    *text = (bl_slice){text->text + count, text->length - count};
    return count;
}

#endif
