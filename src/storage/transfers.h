/*
 * A simulation of the storage system that follows the protocols message by message and block by
 * block. Every device serves in order of arrival, and a miss really keeps its drive.
 */
#ifndef BL_STORAGE_TRANSFERS_H
#define BL_STORAGE_TRANSFERS_H

#include "queueing/experiment.h"
#include "storage/model.h"

typedef enum {
    BL_TIMING_EXPONENTIAL, /* every service time, about its mean */
    BL_TIMING_LITERAL      /* constant times, and a block seeks or not by chance */
} bl_storage_timing;

typedef struct {
    const bl_storage *storage;
    bl_storage_timing timing;

    /*
     * The blocks that one simulated block stands for. It takes that many times as long, and a file
     * has that many times fewer, so devices are shared as before at a fraction of the events.
     */
    uint32_t batch;
} bl_storage_simulation;

/* Chooses the batch if it is 0, and gives a duration that makes intervals of a few percent. */
BL_MUST_CHECK bl_status bl_storage_plan(bl_storage_simulation *simulation, const bl_task *task,
                                        double *duration, bl_error *error);

/* Time spent holding a drive counts at the tape, wherever it is spent. */
BL_MUST_CHECK bl_status bl_storage_simulate(const bl_storage_simulation *simulation,
                                            const bl_experiment *experiment, const bl_task *task,
                                            const bl_estimates *result, bl_error *error);

#endif
