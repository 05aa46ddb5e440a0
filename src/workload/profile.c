#include "workload/profile.h"

#include <stdlib.h>

#include "base/memory.h"
#include "trace/totals.h"

static size_t size_for(size_t slots)
{
    return sizeof(bl_profile) + slots * sizeof(bl_bin);
}

static bl_tabulated table_of(const bl_profile *profile)
{
    return (bl_tabulated){profile->bins, profile->slots};
}

static double weight_per_nanosecond(const bl_profile *profile)
{
    return profile->bins[profile->slots - 1].end / (double)profile->period;
}

bl_profile *bl_profile_new(bl_time period, const double *weights, size_t slots)
{
    bl_profile *profile = bl_allocate(1, size_for(slots));
    if (profile == NULL) {
        return NULL;
    }
    profile->period = period;
    profile->slots = slots;
    const double width = (double)period / (double)slots;
    double total = 0;
    for (size_t slot = 0; slot < slots; slot++) {
        total += weights[slot];
        profile->bins[slot] = (bl_bin){width * (double)slot, width * (double)(slot + 1), total};
    }
    return profile;
}

bl_profile *bl_profile_of(const bl_trace *trace, size_t slots)
{
    uint64_t *counts = bl_allocate(slots, sizeof *counts);
    double *weights = bl_allocate(slots, sizeof *weights);
    bl_profile *profile = NULL;
    if (counts != NULL && weights != NULL) {
        bl_trace_count_by_time(trace, BL_WHOLE, counts, slots);
        for (size_t slot = 0; slot < slots; slot++) {
            weights[slot] = (double)counts[slot];
        }
        profile = bl_profile_new(bl_trace_window(trace), weights, slots);
    }
    free(counts);
    free(weights);
    return profile;
}

bl_profile *bl_profile_copy(const bl_profile *profile)
{
    return bl_duplicate(profile, 1, size_for(profile->slots));
}

double bl_profile_weight(const bl_profile *profile, size_t slot)
{
    return profile->bins[slot].end - bl_bin_start(table_of(profile), &profile->bins[slot]);
}

bl_time bl_profile_even_time(const bl_profile *profile, bl_time real)
{
    const double place = (double)real / (double)profile->period * (double)profile->slots;
    const size_t slot = place < (double)profile->slots ? (size_t)place : profile->slots - 1;
    const double to_come = bl_profile_weight(profile, slot) * ((double)slot + 1 - place);
    return (bl_time)((profile->bins[slot].end - to_come) / weight_per_nanosecond(profile));
}

bl_time bl_profile_real_time(const bl_profile *profile, bl_time even)
{
    const bl_time within = even % profile->period;
    const double rank = (double)within * weight_per_nanosecond(profile);
    /* Rounding can reach the total weight, and the last slot may have none to divide by. */
    if (rank >= profile->bins[profile->slots - 1].end) {
        return even;
    }
    return even - within + (bl_time)bl_tabulated_at(table_of(profile), rank);
}
