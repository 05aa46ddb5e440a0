/* Method "auto": trying a dealt model against the file that it is for. */
#ifndef BL_WORKLOAD_TRIAL_H
#define BL_WORKLOAD_TRIAL_H

#include "workload/congestion.h"
#include "workload/sample.h"

typedef struct {
    const bl_sample *sample;
    bl_congestion queue; /* these two are the file's own */
    double conflict[BL_PAPER_RATES];
    size_t rounds;
    bl_time *times; /* of the model last tried, up to the start of one round more */
} bl_trial;

typedef struct {
    double queue;    /* the root mean square, over the loads, of the queue measure's log ratio */
    double conflict; /* the paper's error, at the rate where it is worst */
    double error;    /* both in one */
    bool plausible;  /* the file's queue is no further off than the model's own rounds are */
} bl_trial_result;

/* Release the trial even if this fails. */
BL_MUST_CHECK bl_status bl_trial_init(bl_trial *trial, const bl_sample *sample, bl_error *error);
void bl_trial_release(bl_trial *trial);

/* Its random numbers are its own: no seed that a user can pass gives them again. */
BL_MUST_CHECK bl_status bl_trial_run(bl_trial *trial, const bl_model *model,
                                     bl_trial_result *result, bl_error *error);

/* The queue measure's error in one round alone: noisy, but a fraction of a trial's cost. */
BL_MUST_CHECK bl_status bl_trial_glance(const bl_sample *sample, const bl_model *model,
                                        double *queue_error, bl_error *error);

/* How far the share of ties is off, in the model last tried. */
double bl_trial_tie_error(const bl_trial *trial);

#endif
