/*
 * Fitting a Johnson distribution to a sample, by the methods of FITTR1 (Swain, Venkatraman and
 * Wilson, 1988). Every sample of finite values gets a sound distribution; where the method asked
 * for could not give one, the result says what was done instead.
 */
#ifndef BL_DIST_JOHNSON_FIT_H
#define BL_DIST_JOHNSON_FIT_H

#include <stdbool.h>

#include "dist/johnson.h"

typedef enum {
    BL_JOHNSON_DWLS,
    BL_JOHNSON_OLS,
    BL_JOHNSON_WLS,
    BL_JOHNSON_L1,
    BL_JOHNSON_LINF,
    BL_JOHNSON_MOMENTS,
    BL_JOHNSON_PERCENTILES,
} bl_johnson_method;

typedef enum {
    BL_FALLBACK_NONE,
    BL_FALLBACK_CONSTANT,
    BL_FALLBACK_TWO_VALUED,
    BL_FALLBACK_TINY,
    BL_FALLBACK_TIED,
    BL_FALLBACK_UNMATCHED,
    BL_FALLBACK_HEAVY_TAIL,
} bl_johnson_fallback;

enum {
    BL_JOHNSON_METHODS = BL_JOHNSON_PERCENTILES + 1,
    BL_JOHNSON_FALLBACKS = BL_FALLBACK_HEAVY_TAIL + 1,
    BL_JOHNSON_POINTS_MIN = 16,
    BL_JOHNSON_POINTS_MAX = 512
};

/* The largest magnitude of a value: its square must fit a double. */
#define BL_JOHNSON_VALUE_MAX 1e150

extern const char *const bl_johnson_method_names[BL_JOHNSON_METHODS];

typedef struct {
    const char *name; /* NULL for BL_FALLBACK_NONE */
    const char *explanation;
} bl_johnson_fallback_text;

extern const bl_johnson_fallback_text bl_johnson_fallback_texts[BL_JOHNSON_FALLBACKS];

/* Zeroed options ask for "dwls", any family, and a lower bound of 0 if no value is negative. */
typedef struct {
    bl_johnson_method method;
    bool has_family;
    bl_johnson_family family; /* SN, SL, SB or SU */
    bool has_lower;
    double lower;  /* no value may be below it; -INFINITY for no bound at all */
    size_t points; /* the most order statistics to fit, which sets the cost; 0 for the maximum */
} bl_johnson_options;

typedef struct {
    bl_johnson distribution;
    bl_johnson_method method; /* the one that was used in the end */
    bl_johnson_fallback fallback;
} bl_johnson_fitted;

/* Needs at least one value. */
BL_MUST_CHECK bl_status bl_johnson_fit(const double *values, size_t count,
                                       const bl_johnson_options *options, bl_johnson_fitted *result,
                                       bl_error *error);

/* The same for values in ascending order. It allocates nothing. */
BL_MUST_CHECK bl_status bl_johnson_fit_sorted(const double *sorted, size_t count,
                                              const bl_johnson_options *options,
                                              bl_johnson_fitted *result, bl_error *error);

#endif
