/* The cached RAID cluster under transient faults, of Huang, Kalbarczyk and Iyer (1998). */
#ifndef BL_RAID_CLUSTER_H
#define BL_RAID_CLUSTER_H

#include "raid/measures.h"
#include "trace/source.h"
#include "warp/engine.h"

typedef struct {
    bl_warp_result engine;
    double network_latency; /* the mean of the switch's distribution */
    bl_raid_measures measures;
} bl_raid_result;

/* A value of tl that rarely holds speculation back: the time for some hundreds of requests. */
bl_time bl_raid_usual_lag(const bl_raid_settings *settings, const bl_arrivals *arrivals);

/* Without `arrivals` the requests are made up from the settings. */
BL_MUST_CHECK bl_status bl_raid_simulate(const bl_raid_settings *settings,
                                         const bl_arrivals *arrivals,
                                         const bl_warp_options *options, const bl_task *task,
                                         bl_raid_result *result, bl_error *error);

#endif
