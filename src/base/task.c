#include "base/task.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"

/* Small enough shares to balance uneven items, large enough to make the shared counter cheap. */
enum { SHARES_PER_LOOP = 4096 };

typedef struct {
    const bl_task *task;
    const char *label;
    size_t count;
    size_t share;
    bl_item_function *function;
    void *context;
    atomic_size_t next;
    atomic_bool failed;
} loop;

typedef struct {
    loop *loop;
    bl_worker worker;
    pthread_t thread;
    size_t item;
    bl_status status;
    bl_error error;
} runner;

static unsigned clamp_threads(long wanted)
{
    if (wanted < 1) {
        return 1;
    }
    return wanted > BL_THREADS_MAX ? BL_THREADS_MAX : (unsigned)wanted;
}

unsigned bl_task_threads(const bl_task *task)
{
    return clamp_threads((long)task->threads);
}

unsigned bl_processor_count(void)
{
    return clamp_threads(sysconf(_SC_NPROCESSORS_ONLN));
}

bl_status bl_task_check(const bl_task *task, bl_error *error)
{
    if (task->cancel != NULL && atomic_load_explicit(task->cancel, memory_order_relaxed)) {
        return BL_FAIL(error, BL_CANCELLED, "interrupted");
    }
    return BL_OK;
}

bl_status bl_task_step(const bl_task *task, const char *label, double fraction, bl_error *error)
{
    if (task->report != NULL) {
        task->report(task->listener, label, fraction);
    }
    return bl_task_check(task, error);
}

void bl_task_end_report(const bl_task *task)
{
    if (task->report != NULL) {
        task->report(task->listener, NULL, 0);
    }
}

/* Shows progress inside an item as progress of the whole loop. */
static void report_item(void *listener, const char *label, double fraction)
{
    (void)label;
    const runner *self = listener;
    const loop *shared = self->loop;
    const double done = (double)self->item + (fraction > 0 ? fraction : 0);
    shared->task->report(shared->task->listener, shared->label, done / (double)shared->count);
}

static bl_status run_share(runner *self, size_t first)
{
    const loop *shared = self->loop;
    const size_t end =
        shared->count - first > shared->share ? first + shared->share : shared->count;
    self->item = first;
    BL_TRY(bl_task_step(&self->worker.task, shared->label, 0, &self->error));
    for (; self->item < end; self->item++) {
        BL_TRY(bl_task_check(&self->worker.task, &self->error));
        BL_TRY(shared->function(shared->context, self->item, &self->worker, &self->error));
    }
    return BL_OK;
}

static void *run(void *argument)
{
    runner *self = argument;
    loop *shared = self->loop;
    while (!atomic_load(&shared->failed)) {
        const size_t first = atomic_fetch_add(&shared->next, shared->share);
        if (first >= shared->count) {
            break;
        }
        self->status = run_share(self, first);
        if (self->status != BL_OK) {
            atomic_store(&shared->failed, true);
        }
    }
    return NULL;
}

/* A thread that cannot start is no failure: the others do its share. Returns how many ran. */
static unsigned run_all(runner *runners, unsigned count)
{
    unsigned started = 1;
    while (started < count &&
           pthread_create(&runners[started].thread, NULL, run, &runners[started]) == 0) {
        started++;
    }
    run(&runners[0]);
    for (unsigned i = 1; i < started; i++) {
        pthread_join(runners[i].thread, NULL);
    }
    return started;
}

static bl_status first_failure(const runner *runners, unsigned count, bl_error *error)
{
    const runner *first = NULL;
    for (unsigned i = 0; i < count; i++) {
        if (runners[i].status != BL_OK && (first == NULL || runners[i].item < first->item)) {
            first = &runners[i];
        }
    }
    if (first == NULL) {
        return BL_OK;
    }
    *error = first->error;
    return first->status;
}

bl_status bl_task_for_each(const bl_task *task, const char *label, size_t count,
                           bl_item_function *function, void *context, bl_error *error)
{
    if (count == 0) {
        return BL_OK;
    }
    const unsigned threads =
        count < bl_task_threads(task) ? (unsigned)count : bl_task_threads(task);
    runner *runners = bl_allocate(threads, sizeof *runners);
    if (runners == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    loop shared = {.task = task,
                   .label = label,
                   .count = count,
                   .share = count / SHARES_PER_LOOP + 1,
                   .function = function,
                   .context = context};
    for (unsigned i = 0; i < threads; i++) {
        runners[i].loop = &shared;
        runners[i].worker = (bl_worker){.number = i, .task = {.cancel = task->cancel}};
    }
    if (task->report != NULL) {
        runners[0].worker.task.report = report_item;
        runners[0].worker.task.listener = &runners[0];
    }
    const bl_status status = first_failure(runners, run_all(runners, threads), error);
    free(runners);
    return status;
}
