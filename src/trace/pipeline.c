/*
 * There are more lanes than threads, and a thread does whatever stage can go ahead, so none sleeps
 * just because its piece is not the next to be committed. One lock guards all of `flow`, and is
 * given up for the length of each stage.
 */
#include "trace/pipeline.h"

#include <pthread.h>

typedef struct {
    bool is_ready;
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
    unsigned idle[BL_LANES_MAX]; /* a stack, so that the lane used last, still cached, goes first */
    size_t idle_count;
    unsigned queue[BL_LANES_MAX]; /* a ring of lanes in the order fetched */
    size_t fetched;
    size_t committed;

    bool is_fetching;
    bool is_committing;
    bool exhausted; /* nothing more is to be fetched */
    double done;
    const piece *last; /* the one that ended the stream or failed, once its turn has come */
} flow;

static void leave(flow *self)
{
    pthread_mutex_unlock(&self->lock);
    pthread_cond_broadcast(&self->changed);
}

static void fetch_and_work(flow *self, const bl_task *task)
{
    const bl_pipeline *pipeline = self->pipeline;
    const unsigned lane = self->idle[--self->idle_count];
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
    held->is_ready = true;
}

static bool can_commit(const flow *self)
{
    return !self->is_committing && self->committed < self->fetched &&
           self->pieces[self->queue[self->committed % BL_LANES_MAX]].is_ready;
}

/* Even a failed piece waits for its turn, since an earlier one may yet fail too. */
static void commit(flow *self)
{
    const unsigned lane = self->queue[self->committed % BL_LANES_MAX];
    piece *held = &self->pieces[lane];
    if (held->status == BL_OK && !held->ended) {
        double done = self->done;
        self->is_committing = true;
        leave(self);
        held->status = self->pipeline->commit(self->pipeline->context, lane, &done, &held->error);
        pthread_mutex_lock(&self->lock);
        self->is_committing = false;
        self->done = done;
    }
    self->last = held->status != BL_OK || held->ended ? held : NULL;
    held->is_ready = false;
    self->committed++;
    self->idle[self->idle_count++] = lane;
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
        if (can_commit(self)) {
            commit(self);
        } else if (!self->is_fetching && !self->exhausted && self->idle_count > 0) {
            fetch_and_work(self, worker->number == 0 ? self->task : &silent);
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
    for (unsigned lane = BL_LANES_MAX; lane-- > 0;) {
        self.idle[self.idle_count++] = lane;
    }
    const unsigned threads = pipeline->serial ? 1 : bl_task_threads(task);
    const bl_task crew = {.threads = threads < BL_LANES_MAX / 2 ? threads : BL_LANES_MAX / 2};
    BL_TRY(bl_task_for_each(&crew, pipeline->label, crew.threads, serve, &self, error));
    if (self.last->status != BL_OK) {
        *error = self.last->error;
    }
    return self.last->status;
}
