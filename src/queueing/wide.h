/*
 * Non-negative numbers with a double's precision and no practical limit of range. Normalising
 * constants hold factorials of the population, which pass 1e308 at 171 customers; logarithms would
 * keep the range but lose digits as they grow.
 */
#ifndef BL_QUEUEING_WIDE_H
#define BL_QUEUEING_WIDE_H

#include <math.h>
#include <stdint.h>

/* digits * 2^(256 * scale). Steps so coarse make rescaling rare. A zeroed number is 0. */
typedef struct {
    double digits; /* 0, or from 2^-128 to 2^128 */
    int64_t scale;
} bl_wide;

static inline bl_wide bl_wide_scaled(double digits, int64_t scale)
{
    for (; digits > 0x1p128 && isfinite(digits); scale++) {
        digits *= 0x1p-256;
    }
    for (; digits < 0x1p-128 && digits > 0; scale--) {
        digits *= 0x1p256;
    }
    return (bl_wide){digits, scale};
}

static inline bl_wide bl_wide_of(double value)
{
    return bl_wide_scaled(value, 0);
}

static inline bl_wide bl_wide_multiply(bl_wide a, bl_wide b)
{
    return bl_wide_scaled(a.digits * b.digits, a.scale + b.scale);
}

static inline bl_wide bl_wide_add(bl_wide a, bl_wide b)
{
    if (a.scale == b.scale) {
        return bl_wide_scaled(a.digits + b.digits, a.scale);
    }
    if (a.digits == 0 || b.digits == 0) {
        return a.digits == 0 ? b : a;
    }
    const bl_wide high = a.scale > b.scale ? a : b;
    const bl_wide low = a.scale > b.scale ? b : a;
    return high.scale - low.scale > 1
               ? high
               : bl_wide_scaled(high.digits + low.digits * 0x1p-256, high.scale);
}

static inline double bl_wide_ratio(bl_wide a, bl_wide b)
{
    return scalbln(a.digits / b.digits, 256 * (a.scale - b.scale));
}

#endif
