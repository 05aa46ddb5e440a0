#include "fidelity/assess.h"

#include <stdlib.h>

#include "base/memory.h"
#include "workload/generate.h"

/* A run is about this many events, or fewer where files are so many that their noise cancels. */
#define RUN_EVENTS 4096.0
#define RUN_EVENTS_MIN 256.0
#define TOTAL_EVENTS 3e6

/* Rounds of a dealt model differ little, so a small file needs no more of them than this. */
#define DEALT_WINDOWS_MAX 32.0

/* A model far busier than its file is not run for a whole window. */
#define EXCESS_MAX 4.0

enum { BATCH = 512 };

typedef struct {
    const bl_assessment *assessment;
    bl_pairing *pairings;
    double run_events;
} job;

typedef struct {
    bl_time *times;
    size_t count;
    size_t capacity;
    size_t most;
    bl_time duration;
} run;

static bl_status plan_run(const job *self, const bl_pairing *pairing, run *planned, bl_error *error)
{
    const uint32_t asked = self->assessment->windows;
    const bl_workload *workload = pairing->workload;
    const bl_model *model = &workload->models[pairing->model];
    const bl_time window = workload->window > 0 ? workload->window : pairing->file.window;
    const double each = bl_model_rate(model) * bl_time_seconds(window);
    double windows = ceil(self->run_events / each);
    windows = model->draw == BL_DRAW_DEALT ? fmin(windows, DEALT_WINDOWS_MAX) : windows;
    windows = fmin(asked > 0 ? asked : windows, floor((double)BL_TIME_MAX / (double)window));
    const double events = fmax((double)pairing->file.count, model->origin.events);
    const double most = EXCESS_MAX * fmax(RUN_EVENTS, events * (asked > 0 ? asked : 1));
    if (asked > 0) {
        BL_TRY(bl_check_room(most, "events", sizeof(bl_time), error));
    }
    const bl_time whole = (bl_time)windows <= BL_TIME_MAX / window ? (bl_time)windows : 1;
    *planned = (run){.most = (size_t)most, .duration = window * whole};
    return BL_OK;
}

static bl_status drain(bl_source *source, run *self, const bl_task *task, bl_error *error)
{
    bl_event events[BATCH];
    for (size_t count = 1; count > 0 && self->count < self->most;) {
        BL_TRY(source->read(source, events, BATCH, &count, error));
        bl_time *times =
            bl_reserve(self->times, &self->capacity, self->count + BATCH, sizeof *times);
        if (times == NULL) {
            return BL_FAIL_MEMORY(error);
        }
        self->times = times;
        for (size_t i = 0; i < count; i++) {
            times[self->count++] = events[i].time;
        }
        BL_TRY(bl_task_check(task, error));
    }
    if (self->count > 0 && self->count >= self->most) {
        self->duration = self->times[self->count - 1] + 1;
    }
    return BL_OK;
}

/*
 * Most of the noise in a run of independent draws is in how many events it happens to have. Their
 * expected number is known, so the run gives only the conflicts for each event.
 */
static void use_known_rate(const bl_model *model, bl_measures *measures)
{
    if (model->draw != BL_DRAW_DEALT && measures->rate > 0) {
        const double rate = bl_model_rate(model);
        for (size_t mu = 0; mu < BL_PAPER_RATES; mu++) {
            measures->conflict[mu] *= rate / measures->rate;
        }
        measures->rate = rate;
    }
}

static bl_status measure_model(const job *self, const bl_yardstick *yardstick, bl_pairing *pairing,
                               const bl_task *task, bl_error *error)
{
    run synthetic;
    BL_TRY(plan_run(self, pairing, &synthetic, error));
    /* An event at the very end would be the first of the next window. */
    const bl_generation request = {pairing->workload, pairing->model, synthetic.duration - 1,
                                   self->assessment->seed, true};
    bl_source *source = NULL;
    BL_TRY(bl_workload_source(&request, task, &source, error));
    const bl_status status = drain(source, &synthetic, task, error);
    if (status == BL_OK) {
        const bl_file file = {
            .count = synthetic.count, .times = synthetic.times, .window = synthetic.duration};
        pairing->synthetic = bl_measure(&file, yardstick);
        use_known_rate(&pairing->workload->models[pairing->model], &pairing->synthetic);
    }
    bl_source_free(source);
    free(synthetic.times);
    return status;
}

static bl_status assess_one(void *context, size_t item, const bl_worker *worker, bl_error *error)
{
    const job *self = context;
    bl_pairing *pairing = &self->pairings[item];
    const double window = bl_time_seconds(pairing->file.window);
    const bl_yardstick yardstick = {self->assessment->staleness, window,
                                    window / (double)pairing->file.count,
                                    self->assessment->thorough};
    pairing->recorded = bl_measure(&pairing->file, &yardstick);
    if (pairing->workload == NULL) {
        pairing->synthetic = bl_measure(&pairing->other, &yardstick);
        return BL_OK;
    }
    return measure_model(self, &yardstick, pairing, &worker->task, error);
}

bl_status bl_assess(const bl_assessment *assessment, bl_pairing *pairings, size_t count,
                    const bl_task *task, bl_error *error)
{
    const double share = TOTAL_EVENTS / ((double)count + 1);
    job self = {assessment, pairings, fmax(fmin(share, RUN_EVENTS), RUN_EVENTS_MIN)};
    return bl_task_for_each(task, "validating", count, assess_one, &self, error);
}

double bl_conflict_error(const bl_pairing *pairing, size_t rate)
{
    const double difference = pairing->synthetic.conflict[rate] - pairing->recorded.conflict[rate];
    const double base = pairing->recorded.conflict[0];
    /* Where the trace never conflicts, any conflict of the model's is wholly in error. */
    return base > 0 ? difference / base : (double)(difference > 0);
}
