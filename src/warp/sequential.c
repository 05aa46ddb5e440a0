/* One event list, no state saving, every job done on the spot. */
#include <math.h>
#include <stdlib.h>

#include "base/event_list.h"
#include "base/memory.h"
#include "warp/kernel.h"
#include "warp/pool.h"

enum { WORK_PER_REPORT = 8192, WORK_PER_JOB = 128 };

typedef struct {
    bl_warp_event event;
    bl_warp_path cause; /* when its sender would have finished, given workers without end */
} waiting;

typedef struct {
    bl_warp_step step; /* first, so that a step leads back here */
    const bl_warp_run *run;
    bl_event_list pending;
    bl_pool records;
    uint64_t *last_lineages;
    void *scratch;
    bl_warp_note note;
    bl_warp_outcome outcome;
    bool examined;
    unsigned work; /* since the last report */

    bl_warp_path *paths; /* of each process; NULL without a profile */
    double job_seconds;
} sequencer;

static uint64_t examine(bl_warp_step *step, const bl_warp_job *job)
{
    sequencer *self = (sequencer *)step;
    bl_warp_run_job(self->run->model, job, self->scratch, &self->outcome);
    self->run->result->counts.examined++;
    self->examined = true;
    self->work += WORK_PER_JOB;
    return self->outcome.verdict;
}

static uint64_t examine_timed(bl_warp_step *step, const bl_warp_job *job)
{
    const double start = bl_clock_seconds();
    const uint64_t verdict = examine(step, job);
    ((sequencer *)step)->job_seconds = bl_clock_seconds() - start;
    return verdict;
}

static bl_status schedule(sequencer *self, const bl_warp_event *event, bl_warp_path cause)
{
    waiting *record = bl_pool_take(&self->records);
    if (record == NULL) {
        return BL_FAIL_MEMORY(self->step.error);
    }
    *record = (waiting){*event, cause};
    const bl_scheduled entry = {event->time, event->lineage, {.pointer = record}};
    return bl_event_list_push(&self->pending, entry, self->step.error);
}

/* The first message takes over the finished event's record and its place in the list. */
static bl_status schedule_sent(sequencer *self, waiting *finished)
{
    const bl_warp_step *step = &self->step;
    if (step->sent_count == 0) {
        bl_event_list_pop(&self->pending);
        bl_pool_give(&self->records, finished);
        return BL_OK;
    }
    finished->event = step->sent[0];
    bl_event_list_replace_first(
        &self->pending,
        (bl_scheduled){step->sent[0].time, step->sent[0].lineage, {.pointer = finished}});
    for (unsigned i = 1; i < step->sent_count; i++) {
        BL_TRY(schedule(self, &step->sent[i], finished->cause));
    }
    return BL_OK;
}

static inline bl_status execute(sequencer *self, const bl_warp_event *event)
{
    const bl_warp_model *model = self->run->model;
    self->step.event = event;
    self->examined = false;
    BL_TRY(bl_warp_handle(model, &self->step, &self->last_lineages[event->process]));
    bl_warp_count_committed(&self->run->result->counts, event);
    if (self->step.noted) {
        model->commit(model->self, event, &self->note, self->examined ? &self->outcome : NULL,
                      self->run->tally);
    }
    return BL_OK;
}

/* An event can start once its sender and its process's previous event have finished. */
static bl_status execute_timed(sequencer *self, waiting *next)
{
    self->job_seconds = 0;
    const double start = bl_clock_seconds();
    BL_TRY(execute(self, &next->event));
    const double seconds = bl_clock_seconds() - start;
    const double deferrable = self->outcome.verdict == 0 ? self->job_seconds : 0;

    bl_warp_path *path = &self->paths[next->event.process];
    path->whole = fmax(path->whole, next->cause.whole) + seconds;
    path->deferred = fmax(path->deferred, next->cause.deferred) + seconds - deferrable;
    next->cause = *path;

    bl_warp_profile *profile = &self->run->result->profile;
    profile->work += seconds;
    profile->heavy += self->job_seconds;
    profile->path.whole = fmax(profile->path.whole, path->whole);
    profile->path.deferred = fmax(profile->path.deferred, path->deferred);
    return BL_OK;
}

static bl_status run_to_end(sequencer *self)
{
    for (uint32_t process = 0; process < self->run->model->processes; process++) {
        const bl_warp_event first = bl_warp_first_event(process);
        self->last_lineages[process] = first.lineage;
        BL_TRY(bl_task_check(self->run->task, self->step.error));
        BL_TRY(schedule(self, &first, (bl_warp_path){0}));
    }
    while (self->pending.count > 0) {
        waiting *next = bl_event_list_first(&self->pending)->payload.pointer;
        if (++self->work >= WORK_PER_REPORT) {
            self->work = 0;
            BL_TRY(bl_warp_report(self->run, next->event.time, self->run->tally, self->step.error));
        }
        BL_TRY(self->paths != NULL ? execute_timed(self, next) : execute(self, &next->event));
        BL_TRY(schedule_sent(self, next));
    }
    return BL_OK;
}

bl_status bl_warp_run_sequential(const bl_warp_run *run, bl_error *error)
{
    const bool profile = run->options->profile;
    sequencer self = {
        .step = {.error = error, .note = &self.note, .examine = profile ? examine_timed : examine},
        .run = run,
        .records = {.size = sizeof(waiting)},
        .last_lineages = bl_allocate(run->model->processes, sizeof *self.last_lineages),
        .scratch = bl_allocate(run->model->scratch_size, 1),
        .paths = profile ? bl_allocate(run->model->processes, sizeof *self.paths) : NULL,
    };
    bl_status status = BL_FAIL_MEMORY(error);
    if (self.last_lineages != NULL && self.scratch != NULL && (self.paths != NULL || !profile)) {
        status = run_to_end(&self);
    }
    run->result->counts.event_records = self.records.made;
    bl_event_list_release(&self.pending);
    bl_pool_release(&self.records);
    free(self.last_lineages);
    free(self.scratch);
    free(self.paths);
    return status;
}
