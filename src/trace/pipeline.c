#include "trace/pipeline.h"

#include <pthread.h>
#include <stdint.h>

typedef struct {
    const bl_pipeline *pipeline;
    const bl_task *task;
    atomic_bool stopped; /* nothing more is to be fetched */

    pthread_mutex_t fetching;
    uint64_t fetched;

    pthread_mutex_t committing;
    pthread_cond_t turn_passed;
    uint64_t turn;
    bl_status status;
    bl_error *error;
} flow;

typedef struct {
    uint64_t turn;
    bool ended;
    bl_status status;
    bl_error error;
} piece;

static void fetch(flow *shared, unsigned lane, piece *held)
{
    pthread_mutex_lock(&shared->fetching);
    held->turn = shared->fetched++;
    held->ended = atomic_load(&shared->stopped);
    if (!held->ended) {
        held->status =
            shared->pipeline->fetch(shared->pipeline->context, lane, &held->ended, &held->error);
    }
    if (held->ended || held->status != BL_OK) {
        atomic_store(&shared->stopped, true);
    }
    pthread_mutex_unlock(&shared->fetching);
}

/* Lane 0 is the calling thread, the only one that may report progress. */
static bl_status commit(const flow *shared, unsigned lane, bl_error *error)
{
    double done = -1;
    BL_TRY(shared->pipeline->commit(shared->pipeline->context, lane, &done, error));
    return lane == 0 ? bl_task_step(shared->task, shared->pipeline->label, done, error)
                     : bl_task_check(shared->task, error);
}

/* Even a failed piece waits for its turn, since an earlier one may yet fail too. */
static void take_turn(flow *shared, unsigned lane, piece *held)
{
    pthread_mutex_lock(&shared->committing);
    while (shared->turn != held->turn) {
        pthread_cond_wait(&shared->turn_passed, &shared->committing);
    }
    if (shared->status == BL_OK && held->status == BL_OK && !held->ended) {
        held->status = commit(shared, lane, &held->error);
    }
    if (shared->status == BL_OK && held->status != BL_OK) {
        shared->status = held->status;
        *shared->error = held->error;
        atomic_store(&shared->stopped, true);
    }
    shared->turn++;
    pthread_mutex_unlock(&shared->committing);
    pthread_cond_broadcast(&shared->turn_passed);
}

static bl_status run_lane(void *context, size_t item, const bl_worker *worker, bl_error *error)
{
    (void)item;
    (void)error;
    flow *shared = context;
    for (piece held = {0}; !held.ended && held.status == BL_OK;) {
        fetch(shared, worker->number, &held);
        if (!held.ended && held.status == BL_OK) {
            held.status =
                shared->pipeline->work(shared->pipeline->context, worker->number, &held.error);
        }
        take_turn(shared, worker->number, &held);
    }
    return BL_OK;
}

bl_status bl_pipeline_run(const bl_pipeline *pipeline, const bl_task *task, bl_error *error)
{
    flow shared = {.pipeline = pipeline,
                   .task = task,
                   .fetching = PTHREAD_MUTEX_INITIALIZER,
                   .committing = PTHREAD_MUTEX_INITIALIZER,
                   .turn_passed = PTHREAD_COND_INITIALIZER,
                   .error = error};
    const unsigned threads = pipeline->serial ? 1 : bl_task_threads(task);
    const bl_task lanes = {.threads = threads < BL_LANES_MAX ? threads : BL_LANES_MAX};
    BL_TRY(bl_task_for_each(&lanes, pipeline->label, lanes.threads, run_lane, &shared, error));
    return shared.status;
}
