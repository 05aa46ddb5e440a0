#include "workload/fit.h"

#include <stdlib.h>

#include "base/memory.h"
#include "workload/sample.h"

/* So many of a trace's events show its clock, even to a file with too few of its own. */
enum { TICK_EVENTS = 4096 };

/* Beyond this, searching the layouts of every file would take more than a few seconds. */
enum { UNHURRIED_EVENTS_MAX = 500000 };

typedef struct {
    bl_fit_function *fit;
    bool clusters;
    bl_cluster_method clustering;
} method;

static const method methods[BL_FIT_METHODS] = {
    [BL_FIT_AUTO] = {bl_fit_auto, true, BL_CLUSTER_AUTO},
    [BL_FIT_PAPER] = {bl_fit_paper, true, BL_CLUSTER_PAPER},
    [BL_FIT_POISSON] = {.fit = bl_fit_poisson},
    [BL_FIT_RESAMPLE] = {.fit = bl_fit_resample},
};

typedef struct {
    const bl_trace *trace;
    bl_sample common;
    bl_workload *workload;
    uint32_t *numbers; /* each model's file in the trace */
} fitting;

bl_time bl_decimal_tick(const bl_time *times, size_t count, bl_time tick)
{
    for (size_t i = 1; i < count && tick > 1; i++) {
        while ((times[i] - times[i - 1]) % tick != 0) {
            tick /= 10;
        }
    }
    return tick;
}

static bl_status cluster(bl_sample *sample, bl_model_origin *origin, bl_error *error)
{
    const bl_fit_options *options = sample->options;
    bl_cluster_options rule = options->clustering;
    rule.method = methods[options->method].clustering;
    origin->override = bl_overrides_find(options->overrides, sample->file.name);
    BL_TRY(bl_cluster(&sample->file, &rule, origin->override, &sample->clustering, error));
    origin->kind = sample->clustering.kind;
    origin->bursts = (uint32_t)sample->clustering.count;
    origin->cut = origin->rule_cut = sample->clustering.max_intra;
    return BL_OK;
}

static bl_status fit_model(const fitting *self, bl_sample *sample, bl_model *model, bl_error *error)
{
    const method *chosen = &methods[sample->options->method];
    *model = bl_model_empty(sample->options->method);
    if (self->workload->profile_count > 0 &&
        bl_profile_suits(self->workload->profiles[0], &sample->file)) {
        model->profile = self->workload->profiles[0];
    }
    model->origin.kind = BL_KIND_POISSON;
    model->origin.events = model->origin.bursts = (uint32_t)sample->file.count;
    if (chosen->clusters) {
        BL_TRY(cluster(sample, &model->origin, error));
    }
    BL_TRY(chosen->fit(sample, model, error));
    BL_TRY(bl_model_check(model, error));
    const bl_events events = bl_trace_events(self->trace);
    return bl_marks_fit(&events, &sample->file, model->origin.cut, &model->marks, error);
}

static bl_status fit_file(void *context, size_t item, const bl_worker *worker, bl_error *error)
{
    const fitting *self = context;
    bl_sample sample = self->common;
    sample.file = bl_trace_file(self->trace, self->numbers[item]);
    sample.task = &worker->task;
    const bl_status status = fit_model(self, &sample, &self->workload->models[item], error);
    if (status != BL_OK && status != BL_CANCELLED) {
        bl_error_prefix(error, "%.300s", sample.file.name);
    }
    return status;
}

static bl_status name_models(fitting *self, uint32_t file, bl_error *error)
{
    const uint32_t first = file == BL_WHOLE ? 0 : file;
    const uint32_t end = file == BL_WHOLE ? bl_trace_file_count(self->trace) : file + 1;
    self->numbers = bl_allocate(end - first, sizeof *self->numbers);
    if (self->numbers == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (uint32_t number = first; number < end; number++) {
        const bl_file named = bl_trace_file(self->trace, number);
        if (named.count > 0) {
            self->numbers[self->workload->count] = number;
            BL_TRY(bl_workload_add(self->workload, named.name, error));
        }
    }
    return self->workload->count > 0
               ? BL_OK
               : BL_FAIL(error, BL_INVALID, "there is nothing to model: there are no events");
}

static bl_status fit_all(fitting *self, uint32_t file, const bl_task *task, bl_error *error)
{
    bl_workload *workload = self->workload;
    workload->origin = bl_trace_origin(self->trace);
    workload->window = bl_trace_window(self->trace);
    BL_TRY(name_models(self, file, error));
    if (workload->window == 0) {
        return BL_FAIL(error, BL_INVALID,
                       "there is nothing to model: all events are at one instant, so they have no "
                       "rate");
    }
    BL_TRY(bl_workload_adopt_marks(workload, bl_trace_vocabulary(self->trace), error));
    const size_t slots = self->common.options->profile_slots;
    if (slots > 0) {
        BL_TRY(bl_workload_add_profile(workload, bl_profile_of(self->trace, slots), error));
    }
    const bl_events events = bl_trace_events(self->trace);
    self->common.hurried = events.count > UNHURRIED_EVENTS_MAX;
    self->common.tick = bl_decimal_tick(
        events.time, events.count < TICK_EVENTS ? events.count : TICK_EVENTS, BL_SECOND);
    return bl_task_for_each(task, "fitting", workload->count, fit_file, self, error);
}

bl_status bl_workload_fit(const bl_trace *trace, uint32_t file, const bl_fit_options *options,
                          const bl_task *task, bl_workload **result, bl_error *error)
{
    if (options->method != BL_FIT_AUTO && options->profile_slots > 0) {
        return BL_FAIL(error, BL_INVALID, "only method \"auto\" can follow a profile");
    }
    const bl_replication replication = bl_replication_defaults();
    bl_staleness *staleness = NULL;
    BL_TRY(bl_staleness_new(&replication, &staleness, error));
    fitting self = {.trace = trace, .common = {.options = options, .staleness = staleness}};
    bl_status status = bl_workload_new(&self.workload, error);
    if (status == BL_OK) {
        status = fit_all(&self, file, task, error);
    }
    free(self.numbers);
    bl_staleness_free(staleness);
    return bl_workload_deliver(self.workload, status, result);
}
