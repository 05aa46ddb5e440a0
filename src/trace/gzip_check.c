#include "trace/gzip_check.h"

#include "base/hash.h"

#define POLYNOMIAL UINT32_C(0xedb88320)

/* Two marking bytes, the method, and flags whose top three bits are clear. */
#define HEADER UINT32_C(0x1f8b0800)
#define HEADER_MASK UINT32_C(0xffffffe0)

/* Table k advances a byte past k further bytes, so that eight are folded in at a time. */
void bl_gzip_check_start(bl_gzip_check *check)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t remainder = byte;
        for (size_t bit = 0; bit < 64; bit++) {
            remainder = remainder >> 1 ^ (remainder & 1 ? POLYNOMIAL : 0);
            check->tables[bit / 8][byte] = remainder;
        }
    }
    check->remainder = UINT32_MAX;
}

void bl_gzip_check_compressed(bl_gzip_check *check, bl_slice bytes)
{
    uint64_t last = check->last_bytes;
    uint64_t headers = 0;
    for (size_t at = 0; at < bytes.length; at++) {
        last = last << 8 | (unsigned char)bytes.text[at];
        headers += ((uint32_t)last & HEADER_MASK) == HEADER;
    }
    check->last_bytes = last;
    check->headers += headers;
}

void bl_gzip_check_plain(bl_gzip_check *check, bl_slice bytes)
{
    uint32_t remainder = check->remainder;
    check->length += (uint32_t)bytes.length;
    for (; bytes.length >= 8; bl_slice_take(&bytes, 8)) {
        const uint64_t word = bl_hash_word_at(bytes.text) ^ remainder;
        remainder = 0;
#pragma GCC unroll 8
        for (size_t i = 0; i < 8; i++) {
            remainder ^= check->tables[7 - i][word >> 8 * i & 0xff];
        }
    }
    for (size_t at = 0; at < bytes.length; at++) {
        remainder =
            remainder >> 8 ^ check->tables[0][(remainder ^ (unsigned char)bytes.text[at]) & 0xff];
    }
    check->remainder = remainder;
}

bool bl_gzip_check_passes(const bl_gzip_check *check)
{
    const uint64_t trailer = __builtin_bswap64(check->last_bytes);
    if (trailer >> 32 == check->length) {
        return (uint32_t)trailer == ~check->remainder;
    }
    /* Tapes and some downloads pad a file with zeros. */
    return check->headers > 1 || trailer >> 32 == 0;
}
