/* What the engines share, and what makes their results equal. */
#ifndef BL_WARP_KERNEL_H
#define BL_WARP_KERNEL_H

#include "base/hash.h"
#include "warp/engine.h"

/* A lineage is the process that founded it, above this many bits that count its foundings. */
enum { BL_WARP_COUNT_BITS = 40 };

#define BL_WARP_NEVER INT64_MAX

static inline bl_warp_event bl_warp_first_event(uint32_t process)
{
    return (bl_warp_event){
        .lineage = (uint64_t)process << BL_WARP_COUNT_BITS, .process = process, .sender = process};
}

static inline bool bl_warp_precedes(const bl_warp_event *a, const bl_warp_event *b)
{
    return a->time != b->time ? a->time < b->time : a->lineage < b->lineage;
}

/* Runs the event routine, and numbers new lineages on from the process's last. */
static inline bl_status bl_warp_handle(const bl_warp_model *model, bl_warp_step *step,
                                       uint64_t *last_lineage)
{
    step->sent_count = 0;
    step->noted = false;
    BL_TRY(model->handle(model->self, step));
    if (step->overran) {
        return BL_FAIL(step->error, BL_INVALID, "an event of %s sent or saved too much",
                       model->name);
    }
    for (unsigned i = 0; i < step->sent_count; i++) {
        if (step->sent[i].time > BL_TIME_MAX) {
            return BL_FAIL(step->error, BL_TOO_LARGE,
                           "simulated time has passed 126 years; ask for a shorter run");
        }
        if (i > 0) {
            step->sent[i].lineage = ++*last_lineage;
        }
    }
    return BL_OK;
}

/* The digest is a sum, so it does not matter which worker commits an event, or when. */
static inline void bl_warp_count_committed(bl_warp_counts *counts, const bl_warp_event *event)
{
    uint64_t hash = bl_hash_add(bl_hash_add((uint64_t)event->time, event->process), event->lineage);
    for (size_t i = 0; i < BL_COUNT(event->message.words); i++) {
        hash = bl_hash_add(hash, event->message.words[i]);
    }
    counts->digest += hash;
    counts->committed++;
}

static inline void bl_warp_run_job(const bl_warp_model *model, const bl_warp_job *job,
                                   void *scratch, bl_warp_outcome *outcome)
{
    *outcome = (bl_warp_outcome){0};
    model->examine(model->self, job, scratch, outcome);
}

BL_MUST_CHECK bl_status bl_warp_report(const bl_warp_run *run, bl_time time, const uint64_t *tally,
                                       bl_error *error);

BL_MUST_CHECK bl_status bl_warp_run_sequential(const bl_warp_run *run, bl_error *error);
BL_MUST_CHECK bl_status bl_warp_run_optimistic(const bl_warp_run *run, bl_error *error);

#endif
