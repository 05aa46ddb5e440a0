/*
 * The crossbar switch, simulated on its own to give the network's latency. Every port sends tracks
 * to the others at random, cut into packets. A packet's header is routed at the head of its input
 * FIFO; it then holds its output, a byte a cycle, until its tail has passed. A blocked packet
 * stalls all behind it, and rivals for a free output are chosen between at random.
 */
#ifndef BL_RAID_WORMHOLE_H
#define BL_RAID_WORMHOLE_H

#include "base/task.h"
#include "base/time.h"
#include "raid/settings.h"

/*
 * Fills in the times that settings->switch_samples tracks took, in order of delivery. Cycles in
 * which bytes merely flow are taken together, unless `every_cycle`; the result is the same.
 */
BL_MUST_CHECK bl_status bl_wormhole_simulate(const bl_raid_settings *settings, bool every_cycle,
                                             const bl_task *task, bl_time *latencies,
                                             bl_error *error);

#endif
