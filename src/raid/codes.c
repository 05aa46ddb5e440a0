#include "raid/codes.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* The generator of BCH(63, 51) times x + 1, which raises the distance from 5 to 6. */
enum { EDAC_GENERATOR = 0x1539 ^ (0x1539 << 1) };

static uint64_t times_x(uint64_t remainder, uint64_t generator, unsigned degree)
{
    remainder <<= 1;
    return remainder ^ (generator * (remainder >> degree));
}

void bl_edac_init(bl_edac *edac, unsigned data_bits)
{
    memset(edac, 0, sizeof *edac);
    uint64_t syndrome = 1;
    for (unsigned bit = 0; bit < data_bits + BL_EDAC_CHECK_BITS; bit++) {
        edac->syndromes[bit] = (uint16_t)syndrome;
        edac->repairs[syndrome] = UINT64_C(1) << bit;
        for (unsigned other = 0; other < bit; other++) {
            edac->repairs[syndrome ^ edac->syndromes[other]] = UINT64_C(1) << bit | UINT64_C(1)
                                                                                        << other;
        }
        syndrome = times_x(syndrome, EDAC_GENERATOR, BL_EDAC_CHECK_BITS);
    }
}

bool bl_edac_decode(const bl_edac *edac, uint64_t *pattern)
{
    unsigned syndrome = 0;
    for (uint64_t rest = *pattern; rest != 0; rest &= rest - 1) {
        syndrome ^= edac->syndromes[__builtin_ctzll(rest)];
    }
    *pattern ^= edac->repairs[syndrome];
    return syndrome == 0 || edac->repairs[syndrome] != 0;
}

/* ATM's, CCITT's and Castagnoli's. Each has the factor x + 1, so it sees any odd number of bits. */
static uint64_t crc_generator(unsigned width)
{
    if (width == 8) {
        return 0x107;
    }
    return width == 16 ? 0x11021 : UINT64_C(0x11edc6f41);
}

bl_status bl_crc_init(bl_crc *crc, unsigned width, unsigned symbol_bits, size_t symbols,
                      bl_error *error)
{
    *crc = (bl_crc){bl_allocate_raw(symbols * symbol_bits, sizeof *crc->remainders), symbol_bits};
    if (crc->remainders == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const uint64_t generator = crc_generator(width);
    uint64_t remainder = 1;
    for (size_t bit = 0; bit < symbols * symbol_bits; bit++) {
        crc->remainders[bit] = (uint32_t)remainder;
        remainder = times_x(remainder, generator, width);
    }
    return BL_OK;
}

void bl_crc_release(bl_crc *crc)
{
    free(crc->remainders);
    crc->remainders = NULL;
}
