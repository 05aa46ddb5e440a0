/*
 * Each thread has a few lanes of its own, so it need not sleep just because its piece is not the
 * next to be committed, and no piece has to move to another processor's cache. One lock guards all
 * of `flow`, and is given up for the length of each stage.
 */
#include "trace/pipeline.h"

#include <pthread.h>

enum { LANES_PER_THREAD = 3, NO_LANE = BL_LANES_MAX };

typedef struct {
    bool is_held;
    bool ended;
    bl_status status;
    bl_error error;
} piece;

typedef struct {
    const bl_pipeline *pipeline;
    const bl_task *task;
    pthread_mutex_t lock;
    pthread_cond_t changed;

    piece pieces[BL_LANES_MAX];
    unsigned queue[BL_LANES_MAX]; /* a ring of lanes in the order fetched */
    size_t fetched;
    size_t committed;

    bool is_fetching;
    bool exhausted; /* nothing more is to be fetched */
    double done;
    const piece *last; /* the one that ended the stream or failed, once its turn has come */
} flow;

static void leave(flow *self)
{
    pthread_mutex_unlock(&self->lock);
    pthread_cond_broadcast(&self->changed);
}

static void fetch_and_work(flow *self, unsigned lane, const bl_task *task)
{
    const bl_pipeline *pipeline = self->pipeline;
    piece *held = &self->pieces[lane];
    self->queue[self->fetched++ % BL_LANES_MAX] = lane;
    self->is_fetching = true;
    const double done = self->done;
    leave(self);
    held->status = bl_task_step(task, pipeline->label, done, &held->error);
    if (held->status == BL_OK) {
        held->status = pipeline->fetch(pipeline->context, lane, &held->ended, &held->error);
    }
    pthread_mutex_lock(&self->lock);
    self->is_fetching = false;
    self->exhausted = held->ended || held->status != BL_OK;
    if (!self->exhausted) {
        leave(self);
        held->status = pipeline->work(pipeline->context, lane, &held->error);
        pthread_mutex_lock(&self->lock);
    }
    held->is_held = true;
}

static bool has_turn(const flow *self, unsigned thread)
{
    return self->committed < self->fetched &&
           self->queue[self->committed % BL_LANES_MAX] / LANES_PER_THREAD == thread;
}

static unsigned lane_to_fetch_into(const flow *self, unsigned thread)
{
    for (unsigned i = 0; i < LANES_PER_THREAD && !self->is_fetching && !self->exhausted; i++) {
        if (!self->pieces[thread * LANES_PER_THREAD + i].is_held) {
            return thread * LANES_PER_THREAD + i;
        }
    }
    return NO_LANE;
}

/* Even a failed piece waits for its turn, since an earlier one may yet fail too. */
static void commit(flow *self)
{
    const unsigned lane = self->queue[self->committed % BL_LANES_MAX];
    piece *held = &self->pieces[lane];
    if (held->status == BL_OK && !held->ended) {
        double done = self->done;
        leave(self);
        held->status = self->pipeline->commit(self->pipeline->context, lane, &done, &held->error);
        pthread_mutex_lock(&self->lock);
        self->done = done;
    }
    self->last = held->status != BL_OK || held->ended ? held : NULL;
    held->is_held = false;
    self->committed++;
    pthread_cond_broadcast(&self->changed);
}

static bl_status serve(void *context, size_t item, const bl_worker *worker, bl_error *error)
{
    (void)item;
    (void)error;
    flow *self = context;
    /* Worker 0 is the calling thread, the only one that may report progress. */
    const bl_task silent = {.cancel = self->task->cancel};
    pthread_mutex_lock(&self->lock);
    while (self->last == NULL) {
        const unsigned lane = lane_to_fetch_into(self, worker->number);
        if (has_turn(self, worker->number)) {
            commit(self);
        } else if (lane != NO_LANE) {
            fetch_and_work(self, lane, worker->number == 0 ? self->task : &silent);
        } else {
            pthread_cond_wait(&self->changed, &self->lock);
        }
    }
    leave(self);
    return BL_OK;
}

bl_status bl_pipeline_run(const bl_pipeline *pipeline, const bl_task *task, bl_error *error)
{
    flow self = {.pipeline = pipeline,
                 .task = task,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .changed = PTHREAD_COND_INITIALIZER,
                 .done = -1};
    const unsigned most = BL_LANES_MAX / LANES_PER_THREAD;
    const unsigned threads = pipeline->serial ? 1 : bl_task_threads(task);
    const bl_task crew = {.threads = threads < most ? threads : most};
    BL_TRY(bl_task_for_each(&crew, pipeline->label, crew.threads, serve, &self, error));
    if (self.last->status != BL_OK) {
        *error = self.last->error;
    }
    return self.last->status;
}
