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

/* Removes leading digits, folding them into *value, which wraps beyond 19. Returns how many. */
static inline size_t bl_digits_take(bl_slice *text, uint64_t *value)
{
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t sum = *value;
    size_t count = 0;
    for (; text->length - count >= sizeof(uint64_t); count += sizeof(uint64_t)) {
        uint64_t digits = bl_hash_word_at(text->text + count) ^ '0' * ones;
        if ((digits | (digits + 0x76 * ones)) & 0x80 * ones) {
            break;
        }
        /* Neighbours join into pairs, fours and then all eight. */
        digits = (digits * 10 + (digits >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
        digits = (digits * 100 + (digits >> 16)) & UINT64_C(0x0000ffff0000ffff);
        sum = sum * 100000000 + (uint32_t)(digits * 10000 + (digits >> 32));
    }
    for (; count < text->length && bl_is_digit(text->text[count]); count++) {
        sum = sum * 10 + (uint64_t)(text->text[count] - '0');
    }
    *value = sum;
    *text = (bl_slice){text->text + count, text->length - count};
    return count;
}

#endif
