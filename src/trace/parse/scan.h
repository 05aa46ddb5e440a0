/* Looking at many bytes at once. SSE2 is in every x86-64 processor; others get a plain loop. */
#ifndef BL_TRACE_PARSE_SCAN_H
#define BL_TRACE_PARSE_SCAN_H

#include <stdint.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "trace/parse/slice.h"

/* Text to be scanned is followed by this many readable bytes. */
enum { BL_SCAN_WIDTH = 64 };

/* Bit i tells whether at[i] is one of the three bytes. */
static inline uint64_t bl_scan(const char *at, char first, char second, char third)
{
    uint64_t found = 0;
#ifdef __SSE2__
#pragma GCC unroll 4
    for (unsigned i = 0; i < BL_SCAN_WIDTH; i += sizeof(__m128i)) {
        const __m128i bytes = _mm_loadu_si128((const void *)(at + i));
        const __m128i either = _mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(first)),
                                            _mm_cmpeq_epi8(bytes, _mm_set1_epi8(second)));
        const __m128i any = _mm_or_si128(either, _mm_cmpeq_epi8(bytes, _mm_set1_epi8(third)));
        found |= (uint64_t)(unsigned)_mm_movemask_epi8(any) << i;
    }
#else
    for (unsigned i = 0; i < BL_SCAN_WIDTH; i++) {
        found |= (uint64_t)(at[i] == first || at[i] == second || at[i] == third) << i;
    }
#endif
    return found;
}

/* Counted in runs of fixed length, which compilers turn into vector instructions. */
static inline uint64_t bl_count_lines(bl_slice text)
{
    enum { RUN = 240 };
    uint64_t lines = 0;
    for (; text.length >= RUN; bl_slice_take(&text, RUN)) {
        uint8_t in_run = 0;
        for (size_t i = 0; i < RUN; i++) {
            in_run = (uint8_t)(in_run + (text.text[i] == '\n'));
        }
        lines += in_run;
    }
    for (size_t i = 0; i < text.length; i++) {
        lines += text.text[i] == '\n';
    }
    return lines;
}

#endif
