/*
 * A stream worked on in pieces by several threads, with the result of working on it in order. Each
 * piece passes through three stages in a numbered lane, which tells the caller whose buffers to
 * use.
 */
#ifndef BL_TRACE_PIPELINE_H
#define BL_TRACE_PIPELINE_H

#include <stdbool.h>

#include "base/task.h"

/* Enough for six threads. Two of the stages are serial, so more would only wait. */
enum { BL_LANES_MAX = 18 };

typedef struct {
    const char *label;
    void *context;
    bool serial; /* one lane, on the calling thread */

    /* One lane at a time: gets the next piece, or sets *ended. */
    bl_status (*fetch)(void *context, unsigned lane, bool *ended, bl_error *error);

    /* All lanes at once. */
    bl_status (*work)(void *context, unsigned lane, bl_error *error);

    /* One lane at a time, in the order fetched. Sets the fraction done, as bl_task_step takes it.
     */
    bl_status (*commit)(void *context, unsigned lane, double *done, bl_error *error);
} bl_pipeline;

/* The failure that comes back is that of the earliest piece. */
BL_MUST_CHECK bl_status bl_pipeline_run(const bl_pipeline *pipeline, const bl_task *task,
                                        bl_error *error);

#endif
