#include <stdlib.h>

#include "base/hash.h"
#include "base/memory.h"
#include "spec/execution.h"

enum { OUTPUT_LINES_MAX = 100000 };

typedef struct {
    bl_spec_plan plan;
    bl_spec_results *results;
    bl_spec_log *log;
    bl_spec_counts *counts[BL_THREADS_MAX]; /* by worker */
} experiment;

static void plan_successors(bl_spec_plan *plan, uint32_t to)
{
    for (uint32_t from = 0; from < plan->graph->spec->cluster_count; from++) {
        const bool kept = bl_spec_graph_keeps(plan->graph, from, to);
        if (kept || plan->options->naive) {
            bl_cluster_set_add(&plan->successors[from], to);
        }
        if (kept) {
            bl_cluster_set_add(&plan->predecessors[to], from);
        }
    }
}

static void make_plan(bl_spec_plan *plan)
{
    const bl_spec *spec = plan->graph->spec;
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        plan->first_listener[i] = BL_NOBODY;
        if (spec->entities[i].kind == BL_ENTITY_AVERAGE) {
            plan->averages[plan->average_count++] = (bl_spec_average){plan->program.routines[i], i};
        }
    }
    for (uint32_t i = spec->cluster_count; i-- > 0;) {
        const bl_spec_cluster *cluster = &spec->clusters[i];
        if (cluster->alarm != NULL) {
            plan->next_listener[i] = plan->first_listener[cluster->alarm->number];
            plan->first_listener[cluster->alarm->number] = i;
        } else if (cluster->kind == BL_CLUSTER_STATE) {
            plan_successors(plan, i);
        }
    }
}

static size_t pair_count(const bl_spec *spec)
{
    return (size_t)spec->cluster_count * spec->cluster_count;
}

static bl_spec_counts *new_counts(const bl_spec *spec)
{
    return bl_allocate(1, sizeof(bl_spec_counts) + pair_count(spec) * sizeof(bool));
}

static void add_counts(const bl_spec *spec, bl_spec_counts *total, const bl_spec_counts *part)
{
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        total->tests[i] += part->tests[i];
        total->runs[i] += part->runs[i];
    }
    for (size_t i = 0; i < pair_count(spec); i++) {
        total->fired[i] = total->fired[i] || part->fired[i];
    }
}

static bl_status replicate(void *context, size_t item, const bl_worker *worker, bl_error *error)
{
    experiment *self = context;
    const bl_spec *spec = self->plan.graph->spec;
    bl_spec_counts **counts = &self->counts[worker->number];
    *counts = *counts != NULL ? *counts : new_counts(spec);
    if (*counts == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_spec_replication replication = {item, &worker->task, *counts, self->log,
                                             item == 0 ? &self->results->output : NULL};
    /* Apart from its neighbours while it runs, since threads that share a cache line are slow. */
    bl_spec_outcome outcome = {.measures = &self->results->measures[item * spec->entity_count]};
    const bl_status status = bl_spec_execute(&self->plan, replication, &outcome, error);
    self->results->outcomes[item] = outcome;
    return status;
}

static bl_status conduct(experiment *self, const bl_task *task, bl_error *error)
{
    const bl_spec *spec = self->plan.graph->spec;
    bl_spec_results *results = self->results;
    results->output.limit = OUTPUT_LINES_MAX;
    results->count = self->log != NULL ? 1 : self->plan.options->replications;
    results->outcomes = bl_allocate(results->count, sizeof *results->outcomes);
    results->measures = bl_allocate(results->count * spec->entity_count, sizeof *results->measures);
    results->counts = new_counts(spec);
    if (results->outcomes == NULL || results->measures == NULL || results->counts == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    BL_TRY(bl_spec_compile(spec, &self->plan.program, error));
    make_plan(&self->plan);
    BL_TRY(bl_task_for_each(task, "simulating", results->count, replicate, self, error));
    if (results->output.out_of_memory || (self->log != NULL && self->log->journal.out_of_memory)) {
        return BL_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < BL_THREADS_MAX; i++) {
        if (self->counts[i] != NULL) {
            add_counts(spec, results->counts, self->counts[i]);
        }
    }
    for (size_t i = 0; i < results->count; i++) {
        results->digest = bl_hash_add(results->digest, results->outcomes[i].digest);
    }
    return BL_OK;
}

static bl_status run(const bl_spec_graph *graph, const bl_spec_options *options,
                     const bl_task *task, bl_spec_log *log, bl_spec_results *results,
                     bl_error *error)
{
    experiment *self = bl_allocate(1, sizeof *self);
    if (self == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    self->plan.graph = graph;
    self->plan.options = options;
    self->results = results;
    self->log = log;
    const bl_status status = conduct(self, task, error);
    for (size_t i = 0; i < BL_THREADS_MAX; i++) {
        free(self->counts[i]);
    }
    bl_spec_program_release(&self->plan.program);
    free(self);
    return status;
}

bl_status bl_spec_run(const bl_spec_graph *graph, const bl_spec_options *options,
                      const bl_task *task, bl_spec_results *results, bl_error *error)
{
    return run(graph, options, task, NULL, results, error);
}

bl_status bl_spec_run_logged(const bl_spec_graph *graph, const bl_spec_options *options,
                             const bl_task *task, bl_spec_log *log, bl_error *error)
{
    bl_spec_results results = {0};
    const bl_status status = run(graph, options, task, log, &results, error);
    bl_spec_results_release(&results);
    return status;
}

void bl_spec_results_release(bl_spec_results *results)
{
    bl_spec_journal_release(&results->output);
    free(results->counts);
    free(results->measures);
    free(results->outcomes);
}

bl_spec_summary bl_spec_summarize(const bl_spec_results *results, const bl_spec_entity *statistic)
{
    const double undefined = (double)NAN;
    bl_spec_summary summary = {.measures = {{undefined, undefined, undefined, undefined, 0}}};
    double *total = summary.measures.of;
    bl_tally deviations = {0};
    for (size_t i = 0; i < results->count; i++) {
        const double *own = results->outcomes[i].measures[statistic->number].of;
        if (!isnan(own[BL_MEASURE_MEAN])) {
            bl_tally_add(&summary.means, own[BL_MEASURE_MEAN]);
            bl_tally_add(&deviations, own[BL_MEASURE_SD]);
            total[BL_MEASURE_MEAN] = summary.means.mean;
            total[BL_MEASURE_SD] = deviations.mean;
        }
        total[BL_MEASURE_MIN] = fmin(total[BL_MEASURE_MIN], own[BL_MEASURE_MIN]);
        total[BL_MEASURE_MAX] = fmax(total[BL_MEASURE_MAX], own[BL_MEASURE_MAX]);
        total[BL_MEASURE_COUNT] += own[BL_MEASURE_COUNT];
    }
    return summary;
}
