#include "workload/profile.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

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

static size_t slot_at(bl_time period, size_t slots, bl_time time)
{
    const size_t slot = (size_t)((double)time / (double)period * (double)slots);
    return slot < slots ? slot : slots - 1;
}

bool bl_profile_suits(const bl_profile *profile, const bl_file *file)
{
    const double steady = profile->bins[profile->slots - 1].end / (double)profile->slots;
    double log_ratio = 0;
    for (size_t i = 0; i < file->count; i++) {
        const size_t slot = slot_at(profile->period, profile->slots, file->times[i]);
        log_ratio += log(bl_profile_weight(profile, slot) / steady);
    }
    return log_ratio >= 0;
}

/* Counts the events of the files that `rough` suits, or of all if it is NULL. */
static bl_profile *count_events(const bl_trace *trace, size_t slots, const bl_profile *rough)
{
    double *weights = bl_allocate(slots, sizeof *weights);
    if (weights == NULL) {
        return NULL;
    }
    size_t counted = 0;
    for (uint32_t number = 0; number < bl_trace_file_count(trace); number++) {
        const bl_file file = bl_trace_file(trace, number);
        const size_t count = rough == NULL || bl_profile_suits(rough, &file) ? file.count : 0;
        for (size_t i = 0; i < count; i++) {
            weights[slot_at(file.window, slots, file.times[i])]++;
        }
        counted += count;
    }
    bl_profile *profile = counted > 0 || rough == NULL
                              ? bl_profile_new(bl_trace_window(trace), weights, slots)
                              : bl_profile_copy(rough);
    free(weights);
    return profile;
}

bl_profile *bl_profile_of(const bl_trace *trace, size_t slots)
{
    bl_profile *rough = count_events(trace, slots, NULL);
    bl_profile *profile = rough != NULL ? count_events(trace, slots, rough) : NULL;
    free(rough);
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
    const size_t slot = slot_at(profile->period, profile->slots, real);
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
