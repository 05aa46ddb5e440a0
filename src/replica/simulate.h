/*
 * The paper's event simulation of the replicated file. It ends when the 95% interval for the mean
 * time to a conflict is narrower than 5% of that mean, or after 5 million seconds without one.
 */
#ifndef BL_REPLICA_SIMULATE_H
#define BL_REPLICA_SIMULATE_H

#include "replica/updates.h"

BL_MUST_CHECK bl_status bl_conflict_simulate(const bl_conflict_run *run, const bl_task *task,
                                             bl_conflict_result *result, bl_error *error);

#endif
