/* The paper's validation (section 6): each file against a synthetic run of its model. */
#ifndef BL_FIDELITY_ASSESS_H
#define BL_FIDELITY_ASSESS_H

#include "fidelity/measures.h"
#include "workload/workload.h"

typedef struct {
    bl_file file; /* at least one event, in a window of some length */

    /* What stands in for it: a model, or with no workload another recorded file. */
    const bl_workload *workload;
    uint32_t model;
    bl_file other;

    bl_measures recorded;
    bl_measures synthetic;
} bl_pairing;

typedef struct {
    const bl_staleness *staleness;
    uint64_t seed;
    uint32_t windows; /* how many to generate; 0 for enough to make the noise small */
    bool thorough;
} bl_assessment;

/* Fills in both measures of every pairing. */
BL_MUST_CHECK bl_status bl_assess(const bl_assessment *assessment, bl_pairing *pairings,
                                  size_t count, const bl_task *task, bl_error *error);

/* The paper's error: the difference in conflict rate, over the trace's rate at the slowest mu. */
double bl_conflict_error(const bl_pairing *pairing, size_t rate);

#endif
