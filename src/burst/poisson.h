/*
 * The test that comes before clustering: are a file's gaps exponential? It is Anderson and
 * Darling's test with the mean estimated (D'Agostino and Stephens 1986, section 4.9). Events on a
 * coarse clock are first spread at random over their tick, which restores a Poisson process
 * exactly.
 */
#ifndef BL_BURST_POISSON_H
#define BL_BURST_POISSON_H

#include "burst/rules.h"
#include "trace/trace.h"

/* The p-value, 0 where it is below about 1e-6. The same file always gives the same one. */
BL_MUST_CHECK bl_status bl_poisson_test(const bl_file *file, bl_heights heights, double *p_value,
                                        bl_error *error);

#endif
