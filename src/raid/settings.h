/*
 * Every parameter of the cluster of Huang, Kalbarczyk and Iyer (1998). Times are seconds, rates of
 * transfer are bytes a second, and rates of faults are faults for each bit accessed.
 */
#ifndef BL_RAID_SETTINGS_H
#define BL_RAID_SETTINGS_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

/* Where faults strike. */
typedef enum {
    BL_RAID_BUS_1,
    BL_RAID_BUS_2,
    BL_RAID_MEMORY_INTERFACE,
    BL_RAID_MEMORY,
    BL_RAID_DISK_INTERFACE,
    BL_RAID_DISK,
    BL_RAID_COMPONENTS
} bl_raid_component;

extern const char *const bl_raid_component_names[BL_RAID_COMPONENTS];

enum {
    BL_RAID_PARAMETERS = 46,
    BL_RAID_NODES_MAX = 63,
    BL_RAID_DISKS_MAX = 64,
    BL_RAID_RETRIES_MAX = 60
};

typedef struct {
    uint64_t seed;
    uint64_t requests;

    uint64_t nodes;
    uint64_t outstanding;
    double gap;
    double remote;
    double writes;
    double skew;
    double local_time;

    double link_rate;
    double switch_load;
    uint64_t packet_size;
    uint64_t header_size;
    uint64_t routing_cycles;
    uint64_t switch_samples;

    uint64_t tracks;
    uint64_t cache;
    uint64_t track_size;
    uint64_t sector_size;
    uint64_t symbol_bits;
    uint64_t crc_bits;
    double channel_rate;
    double bus1_rate;
    double bus2_rate;
    double interface_time;
    uint64_t disks;
    double seek_time;
    double rotation_time;
    double disk_rate;
    uint64_t retries;
    uint64_t resends;
    double recovery_time;

    double fault_scale;
    double fault_rates[BL_RAID_COMPONENTS];
    double bursts[BL_RAID_COMPONENTS];
    double memory_burst_sd;
    double multiple_bits;
} bl_raid_settings;

typedef struct {
    const char *name;
    size_t offset;
    bool whole; /* a uint64_t, and otherwise a double */
    double fallback;
    double least;
    double most;
    const char *origin; /* "paper", "derived" or "decided" */
    const char *meaning;
} bl_raid_parameter;

extern const bl_raid_parameter bl_raid_parameters[BL_RAID_PARAMETERS];

bl_raid_settings bl_raid_defaults(void);

/* The value must be within the parameter's range. */
void bl_raid_set(bl_raid_settings *settings, const bl_raid_parameter *parameter, double value);

/* Checks what the ranges cannot: that the values fit together. */
BL_MUST_CHECK bl_status bl_raid_check(const bl_raid_settings *settings, bl_error *error);

/* The mean number of faults as one track passes through a component. */
double bl_raid_faults_per_track(const bl_raid_settings *settings, bl_raid_component component);

#endif
