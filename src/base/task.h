/* What long work needs from whoever runs it: threads, a way to stop, a place to show progress. */
#ifndef BL_BASE_TASK_H
#define BL_BASE_TASK_H

#include <stdatomic.h>

#include "base/error.h"

enum { BL_THREADS_MAX = 256 };

/* A zeroed task runs on the calling thread, silently and to the end. */
typedef struct {
    unsigned threads;
    const atomic_bool *cancel;
    void (*report)(void *listener, const char *label, double fraction);
    void *listener;
} bl_task;

/* From 1 to BL_THREADS_MAX. */
unsigned bl_task_threads(const bl_task *task);
unsigned bl_processor_count(void);

/* Fails with BL_CANCELLED once the user has asked to stop. Any thread may call it. */
BL_MUST_CHECK bl_status bl_task_check(const bl_task *task, bl_error *error);

/*
 * Reports progress, then checks. Only the thread that was handed the task calls it, every few
 * milliseconds of work. A negative fraction means that the total is unknown.
 */
BL_MUST_CHECK bl_status bl_task_step(const bl_task *task, const char *label, double fraction,
                                     bl_error *error);

/* Has the listener take its report down, by a NULL label, before anything else is shown. */
void bl_task_end_report(const bl_task *task);

typedef struct {
    unsigned number; /* below bl_task_threads(), to pick scratch space */
    bl_task task;    /* for the long work inside one item */
} bl_worker;

typedef bl_status bl_item_function(void *context, size_t item, const bl_worker *worker,
                                   bl_error *error);

/*
 * Calls `function` for items 0 to count - 1 across the task's threads. After a failure no further
 * items start, and the lowest failed item's error comes back.
 */
BL_MUST_CHECK bl_status bl_task_for_each(const bl_task *task, const char *label, size_t count,
                                         bl_item_function *function, void *context,
                                         bl_error *error);

#endif
