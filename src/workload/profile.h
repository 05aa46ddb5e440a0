/*
 * How busy a trace is over its window, in equal slots that repeat for ever. It defines a second
 * clock, "even time", which runs fast where the trace is busy so that its events are evenly spread.
 * Both clocks agree at every multiple of the period.
 */
#ifndef BL_WORKLOAD_PROFILE_H
#define BL_WORKLOAD_PROFILE_H

#include "dist/tabulated.h"
#include "trace/trace.h"

enum { BL_PROFILE_SLOTS_DEFAULT = 120, BL_PROFILE_SLOTS_MAX = 100000 };

typedef struct {
    bl_time period;
    size_t slots;
    bl_bin bins[]; /* each slot's stretch of time in nanoseconds, and its weight, which may be 0 */
} bl_profile;

/* Each gives NULL when out of memory; free() releases the rest. The weights have a positive sum. */
bl_profile *bl_profile_new(bl_time period, const double *weights, size_t slots);
bl_profile *bl_profile_copy(const bl_profile *profile);

/* Of the files that are busy when the whole trace is. Steady files would only dilute it. */
bl_profile *bl_profile_of(const bl_trace *trace, size_t slots);

/* Whether the file's times are likelier under the profile than under a steady rate. */
bool bl_profile_suits(const bl_profile *profile, const bl_file *file);

double bl_profile_weight(const bl_profile *profile, size_t slot);

/* For a time within the first period. */
bl_time bl_profile_even_time(const bl_profile *profile, bl_time real);

/* For any time that is not negative. */
bl_time bl_profile_real_time(const bl_profile *profile, bl_time even);

#endif
