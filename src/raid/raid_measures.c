#include <math.h>

#include "raid/measures.h"

enum { OCTAVE_BITS = 4 };

void bl_time_sum_add(bl_time_sum *sum, bl_time time)
{
    sum->count++;
    sum->seconds += (uint64_t)(time / BL_SECOND);
    sum->nanoseconds += (uint64_t)(time % BL_SECOND);
}

double bl_time_sum_mean(const bl_time_sum *sum)
{
    const double total = (double)sum->seconds + (double)sum->nanoseconds / (double)BL_SECOND;
    return sum->count > 0 ? total / (double)sum->count : (double)NAN;
}

/* A bin is a time's exponent and its leading bits, as in a small floating-point number. */
void bl_time_histogram_add(bl_time_histogram *histogram, bl_time time)
{
    const int shift = 63 - OCTAVE_BITS - __builtin_clzll((uint64_t)time | BL_RAID_BINS_PER_OCTAVE);
    histogram->bins[(time >> shift) + ((bl_time)shift << OCTAVE_BITS)]++;
    bl_time_sum_add(&histogram->sum, time);
}

double bl_time_bin_start(size_t bin)
{
    const size_t shift = bin < BL_RAID_BINS_PER_OCTAVE ? 0 : bin / BL_RAID_BINS_PER_OCTAVE - 1;
    return ldexp((double)(bin - (shift << OCTAVE_BITS)), (int)shift) / (double)BL_SECOND;
}

void bl_time_histogram_merge(bl_time_histogram *sum, const bl_time_histogram *part)
{
    sum->sum.count += part->sum.count;
    sum->sum.seconds += part->sum.seconds;
    sum->sum.nanoseconds += part->sum.nanoseconds;
    for (size_t bin = 0; bin < BL_RAID_BINS; bin++) {
        sum->bins[bin] += part->bins[bin];
    }
}

double bl_time_histogram_quantile(const bl_time_histogram *histogram, double share)
{
    double rest = share * (double)histogram->sum.count;
    for (size_t bin = 0; bin < BL_RAID_BINS; bin++) {
        const double count = (double)histogram->bins[bin];
        if (count > 0 && rest <= count) {
            const double start = bl_time_bin_start(bin);
            return start + (bl_time_bin_start(bin + 1) - start) * rest / count;
        }
        rest -= count;
    }
    return (double)NAN;
}

static double share_of_wrong(uint64_t part, const bl_code_counts *counts)
{
    const uint64_t wrong = counts->corrected + counts->detected + counts->missed;
    return wrong > 0 ? (double)part / (double)wrong : (double)NAN;
}

double bl_code_coverage(const bl_code_counts *counts)
{
    return share_of_wrong(counts->corrected + counts->detected, counts);
}

double bl_code_correction(const bl_code_counts *counts)
{
    return share_of_wrong(counts->corrected, counts);
}
