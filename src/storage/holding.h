/* Solving the storage model, in which a miss holds its tape drive while it uses disk and switch. */
#ifndef BL_STORAGE_HOLDING_H
#define BL_STORAGE_HOLDING_H

#include "queueing/solve.h"
#include "storage/model.h"

typedef enum {
    BL_HOLDING_NONE,  /* the drive is let go at once: an ordinary network */
    BL_HOLDING_PAPER, /* the paper's equation 4 */
    BL_HOLDING_FCFS   /* drives serve in order of arrival, and their holders form a class */
} bl_holding;

/*
 * Auto is Schweitzer's method, as in the paper, and Linearizer for BL_HOLDING_FCFS. Unless the
 * holding is none, time spent holding a drive counts at the tape, wherever it is spent.
 */
BL_MUST_CHECK bl_status bl_storage_solve(const bl_storage *storage, bl_holding holding,
                                         bl_mva_run *run, const bl_task *task,
                                         const bl_measures *result, bl_error *error);

#endif
