/* Bytes that grow at the end. A zeroed buffer is empty. */
#ifndef BL_TRACE_PARSE_BUFFER_H
#define BL_TRACE_PARSE_BUFFER_H

#include <stdint.h>

#include "base/error.h"
#include "trace/parse/slice.h"

enum { BL_DIGITS_MAX = 20 };

typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
} bl_buffer;

/* Makes room for `more` bytes after those held. */
BL_MUST_CHECK bl_status bl_buffer_reserve(bl_buffer *buffer, size_t more, bl_error *error);
BL_MUST_CHECK bl_status bl_buffer_add(bl_buffer *buffer, bl_slice text, bl_error *error);
BL_MUST_CHECK bl_status bl_buffer_add_count(bl_buffer *buffer, uint64_t count, bl_error *error);

/* Removes the first `count` bytes. */
void bl_buffer_drop(bl_buffer *buffer, size_t count);
void bl_buffer_release(bl_buffer *buffer);

/* Valid until the buffer changes. */
static inline bl_slice bl_buffer_text(const bl_buffer *buffer)
{
    return buffer->length > 0 ? (bl_slice){buffer->bytes, buffer->length} : BL_EMPTY;
}

/* Eight digits with leading zeros, the first in the lowest byte, found by halving in parallel. */
static inline uint64_t bl_eight_digits(uint32_t value)
{
    const uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    const uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007f0000007f);
    const uint64_t pairs = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = (pairs * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    return tens | (pairs - 10 * tens) << 8;
}

/* Writes eight bytes, of which the digits after the first `dropped` count. Returns their end. */
static inline char *bl_put_digits(char *at, uint64_t digits, unsigned dropped)
{
    uint64_t text = (digits | UINT64_C(0x3030303030303030)) >> 8 * dropped;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    text = __builtin_bswap64(text);
#endif
    memcpy(at, &text, sizeof text);
    return at + sizeof text - dropped;
}

/* Writes a number where there is room for BL_DIGITS_MAX bytes, and returns its end. */
static inline char *bl_put_count(char *at, uint64_t count)
{
    const uint64_t group = 100000000;
    uint32_t lower[2];
    size_t groups = 0;
    for (; count >= group; count /= group) {
        lower[groups++] = (uint32_t)(count % group);
    }
    const uint64_t digits = bl_eight_digits((uint32_t)count);
    at = bl_put_digits(at, digits, (unsigned)__builtin_ctzll(digits | UINT64_C(1) << 56) / 8);
    while (groups > 0) {
        at = bl_put_digits(at, bl_eight_digits(lower[--groups]), 0);
    }
    return at;
}

#endif
