/* What a run of the cluster measures. Every member is a counter, so that shares add up exactly. */
#ifndef BL_RAID_MEASURES_H
#define BL_RAID_MEASURES_H

#include "base/time.h"
#include "raid/settings.h"

enum { BL_RAID_BINS_PER_OCTAVE = 16, BL_RAID_BINS = 60 * 16, BL_RAID_EPOCHS = 64 };

/* In two parts, since a long run's nanoseconds would overflow. */
typedef struct {
    uint64_t count;
    uint64_t seconds;
    uint64_t nanoseconds;
} bl_time_sum;

/* Bins grow with the time: each is at most a sixteenth of its start wide. */
typedef struct {
    bl_time_sum sum;
    uint64_t bins[BL_RAID_BINS];
} bl_time_histogram;

typedef enum {
    BL_DELIVERY_HIT, /* a read from the cache at the first try */
    BL_DELIVERY_DISK,
    BL_DELIVERY_RETRIED,
    BL_DELIVERY_CLASSES
} bl_delivery_class;

/* Wrong units by what a code made of them. */
typedef struct {
    uint64_t corrected;
    uint64_t detected; /* and not corrected */
    uint64_t missed;
} bl_code_counts;

typedef enum {
    BL_CODE_PARITY,
    BL_CODE_EDAC,
    BL_CODE_SECTOR_CRC,
    BL_CODE_FRONT_CRC,
    BL_CODES
} bl_raid_code;

/* One of the equal runs of request numbers into which a simulation is cut. */
typedef struct {
    bl_time_sum times; /* of its EDAC checks */
    bl_code_counts edac;
} bl_raid_epoch;

typedef struct {
    uint64_t faults;
    uint64_t overwritten;      /* or evicted, before any check had seen them */
    bl_time_histogram latency; /* of the first fault in each copy or transfer */
} bl_component_measures;

typedef struct {
    bl_time_sum local;
    uint64_t stalls;
    uint64_t reads;
    uint64_t writes;
    uint64_t hits;
    uint64_t retries;
    uint64_t rebuilds;
    uint64_t resent;
    uint64_t failures;
    uint64_t last_requests[BL_RAID_NODES_MAX]; /* when each node's was due */
    bl_time_histogram delivery[BL_DELIVERY_CLASSES];
    bl_code_counts codes[BL_CODES];
    bl_raid_epoch epochs[BL_RAID_EPOCHS];
    bl_component_measures components[BL_RAID_COMPONENTS];
} bl_raid_measures;

void bl_time_sum_add(bl_time_sum *sum, bl_time time);
void bl_time_histogram_add(bl_time_histogram *histogram, bl_time time);
void bl_time_histogram_merge(bl_time_histogram *sum, const bl_time_histogram *part);

/* These two give seconds, and NaN for nothing. A quantile is interpolated within its bin. */
double bl_time_sum_mean(const bl_time_sum *sum);
double bl_time_histogram_quantile(const bl_time_histogram *histogram, double share);

/* Where a bin starts, in seconds. `bin` may be BL_RAID_BINS. */
double bl_time_bin_start(size_t bin);

/* The share of wrong units that were corrected or detected, or corrected; NaN for none. */
double bl_code_coverage(const bl_code_counts *counts);
double bl_code_correction(const bl_code_counts *counts);

#endif
