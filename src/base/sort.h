/* Radix sorts. Clustering is a sort of every file's gaps, where qsort would be most of the cost. */
#ifndef BL_BASE_SORT_H
#define BL_BASE_SORT_H

#include <stdint.h>

#include "base/error.h"

BL_MUST_CHECK bl_status bl_sort_integers(int64_t *values, size_t count, bl_error *error);

/* The values must not be NaN. */
BL_MUST_CHECK bl_status bl_sort_reals(double *values, size_t count, bl_error *error);

/* Sorts `keys`, moving `rows` along with them. Equal keys keep their order. */
BL_MUST_CHECK bl_status bl_sort_rows(int64_t *keys, uint32_t *rows, size_t count, bl_error *error);

#endif
