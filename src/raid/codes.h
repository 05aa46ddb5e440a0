/*
 * The cache's codes. All are linear, so what a check finds depends on the error pattern alone and
 * no data need be simulated. In a pattern the data bits are lowest, and check bits follow.
 */
#ifndef BL_RAID_CODES_H
#define BL_RAID_CODES_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

enum { BL_PARITY_CHECK_BITS = 1, BL_EDAC_CHECK_BITS = 13 };

static inline bool bl_parity_detects(uint64_t pattern)
{
    return __builtin_parityll(pattern);
}

/* A shortened BCH code of distance 6: it corrects two wrong bits in a symbol and detects three. */
typedef struct {
    uint16_t syndromes[64];                     /* of each single bit */
    uint64_t repairs[1U << BL_EDAC_CHECK_BITS]; /* the bits to flip for a syndrome, or 0 */
} bl_edac;

/* For at most 50 data bits. */
void bl_edac_init(bl_edac *edac, unsigned data_bits);

/* False if the decoder gives up. Otherwise *pattern becomes what is wrong after its repair. */
bool bl_edac_decode(const bl_edac *edac, uint64_t *pattern);

typedef struct {
    uint32_t *remainders; /* of each single bit of the longest message */
    unsigned symbol_bits;
} bl_crc;

/* `width` is 8, 16 or 32. */
BL_MUST_CHECK bl_status bl_crc_init(bl_crc *crc, unsigned width, unsigned symbol_bits,
                                    size_t symbols, bl_error *error);
void bl_crc_release(bl_crc *crc);

/* A check fails unless these, taken over the wrong symbols, cancel under exclusive or. */
static inline uint32_t bl_crc_remainder(const bl_crc *crc, size_t symbol, uint64_t pattern)
{
    const uint32_t *remainders = crc->remainders + symbol * crc->symbol_bits;
    uint32_t remainder = 0;
    for (; pattern != 0; pattern &= pattern - 1) {
        remainder ^= remainders[__builtin_ctzll(pattern)];
    }
    return remainder;
}

#endif
