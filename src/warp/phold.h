/*
 * PHOLD (Fujimoto, 1990), the usual benchmark of parallel simulation: a fixed population of
 * messages hops between processes that do nothing else.
 */
#ifndef BL_WARP_PHOLD_H
#define BL_WARP_PHOLD_H

#include "warp/engine.h"

typedef struct {
    uint32_t processes;
    uint32_t population; /* messages that each process starts with */
    double remote;       /* the share of hops that go to a process drawn at random */
    double lookahead;    /* a hop takes this many seconds, */
    double mean;         /* and an exponential time with this mean */
    double duration;
    uint64_t seed;
} bl_phold;

typedef struct {
    uint64_t hops;
    uint64_t remote_hops; /* that changed process */
} bl_phold_tally;

BL_MUST_CHECK bl_status bl_phold_simulate(const bl_phold *phold, const bl_warp_options *options,
                                          const bl_task *task, bl_phold_tally *tally,
                                          bl_warp_result *result, bl_error *error);

#endif
