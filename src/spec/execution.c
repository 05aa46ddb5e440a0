/*
 * Direct execution of action clusters (Nance, Overstreet and Page 1996, Figure 1).
 *
 * Every state-based cluster whose condition holds is among the candidates, and the first candidate
 * in the file is tested first. So the cluster that runs next is the first whose condition holds,
 * however many false ones are candidates too: the graph changes the tests, but never the history.
 */
#include "spec/execution.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/hash.h"
#include "base/memory.h"

enum { STEPS_BETWEEN_CHECKS = 1024, RECENT_STEPS = 1000 };

typedef struct {
    bl_spec_machine machine;
    const bl_spec_plan *plan;
    bl_spec_replication replication;
    bl_spec_outcome *outcome;
    bool ended;
    bool warm;
    bl_cluster_set candidates;

    uint64_t work; /* steps, and alarms that rang in vain */
    uint64_t next_check;
    uint64_t instant_began; /* the work done when time last passed */
    const bl_spec_entity *last_alarm;

    /* Steps, for telling which edges fire. */
    uint64_t last_run[BL_SPEC_CLUSTERS_MAX];
    uint64_t last_test[BL_SPEC_CLUSTERS_MAX];
    bl_cluster_set unfired[BL_SPEC_CLUSTERS_MAX];

    double *logged_cells;
    bl_spec_reader *reader_of[BL_SPEC_ENTITIES_MAX];
    bl_spec_reader readers[];
} engine;

static void end(engine *self, bl_spec_ending ending)
{
    self->ended = true;
    self->outcome->ending = ending;
}

static bl_status fail_looping(const engine *self)
{
    const bl_spec *spec = self->machine.spec;
    const bl_spec_moment *moment = &self->machine.moment;
    bl_error culprits = {""};
    uint32_t line = 0;
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        const uint64_t run = self->last_run[i];
        if (i != spec->start && run > 0 && moment->step - run < RECENT_STEPS) {
            bl_error_append(&culprits, "%s'%s'", line > 0 ? ", " : "cluster ",
                            spec->clusters[i].name);
            line = line > 0 ? line : spec->clusters[i].line;
        }
    }
    return BL_FAIL(self->machine.error, BL_INVALID,
                   "%s:%u: at time %.6g: %.600s loops without time passing; stopped after %" PRIu64
                   " steps (see instant_limit)",
                   spec->path, line > 0 ? line : self->last_alarm->line, moment->time,
                   line > 0 ? culprits.message : self->last_alarm->name,
                   self->work - self->instant_began);
}

BL_SPEC_COLD static bl_status check_limits(engine *self)
{
    const bl_spec_options *options = self->plan->options;
    if (self->work - self->instant_began > options->instant_limit) {
        return fail_looping(self);
    }
    if (self->work >= options->step_limit && !self->ended) {
        end(self, BL_ENDED_STEP_LIMIT);
    }
    const uint64_t left = options->step_limit - self->work;
    self->next_check = self->work + (left < STEPS_BETWEEN_CHECKS ? left : STEPS_BETWEEN_CHECKS);
    const double done =
        isfinite(options->duration) ? self->machine.moment.time / options->duration : -1;
    return bl_task_step(self->replication.task, "simulating", done, self->machine.error);
}

static inline bl_status count_work(engine *self)
{
    return ++self->work < self->next_check ? BL_OK : check_limits(self);
}

BL_SPEC_COLD static bl_status blame(const engine *self, uint32_t cluster, bl_status status)
{
    if (status != BL_CANCELLED) {
        bl_error_append(self->machine.error, " (in cluster '%s')",
                        self->machine.spec->clusters[cluster].name);
    }
    return status;
}

BL_SPEC_COLD static bl_status perform_logged(engine *self, const bl_spec_instruction *code)
{
    bl_spec_machine *machine = &self->machine;
    bl_spec_log *log = self->replication.log;
    const size_t lines_before = log->journal.count;
    if (machine->moment.step < log->first_step) {
        return bl_spec_interpret(machine, code).status;
    }
    machine->log = &log->journal;
    memcpy(self->logged_cells, machine->cells, machine->spec->cell_count * sizeof(double));
    const bl_status status = bl_spec_interpret(machine, code).status;
    if (status == BL_OK) {
        bl_spec_journal_add_changes(machine->log, machine->moment, machine->spec,
                                    self->logged_cells, machine->cells);
    }
    if (machine->stop != NULL || log->journal.count == lines_before) {
        bl_spec_journal_add(machine->log, machine->moment, (double)NAN, "%s",
                            machine->stop != NULL ? "stop" : "no change");
    }
    return status;
}

static inline bl_status perform(engine *self, uint32_t cluster)
{
    bl_spec_machine *machine = &self->machine;
    const bl_spec_instruction *code = self->plan->program.actions[cluster];
    machine->moment.cluster = cluster;
    machine->laps = 0;
    self->last_run[cluster] = ++machine->moment.step;
    self->replication.counts->runs[cluster]++;
    self->outcome->digest = bl_hash_add_real(self->outcome->digest + cluster, machine->moment.time);
    const bl_status status = self->replication.log == NULL ? bl_spec_interpret(machine, code).status
                                                           : perform_logged(self, code);
    if (status != BL_OK) {
        return blame(self, cluster, status);
    }
    if (machine->stop != NULL) {
        end(self, BL_ENDED_STOPPED);
    }
    bl_cluster_set_unite(&self->candidates, &self->plan->successors[cluster]);
    return count_work(self);
}

BL_SPEC_COLD static void log_test(engine *self, uint32_t cluster, bool holds)
{
    bl_spec_log *log = self->replication.log;
    const bl_spec_moment moment = {self->machine.moment.step, self->machine.moment.time, cluster};
    if (log->with_tests && moment.step >= log->first_step) {
        bl_spec_journal_add(&log->journal, moment, (double)NAN, "tested: %s",
                            holds ? "true" : "false");
    }
}

static inline bl_spec_answer test(engine *self, uint32_t cluster)
{
    const bl_spec_condition *condition = &self->plan->program.conditions[cluster];
    bl_spec_answer answer =
        condition->code != NULL
            ? bl_spec_interpret(&self->machine, condition->code)
            : (bl_spec_answer){BL_OK, bl_spec_clauses_hold(condition, self->machine.cells)};
    self->replication.counts->tests[cluster]++;
    if (answer.status != BL_OK) {
        answer.status = blame(self, cluster, answer.status);
    } else if (self->replication.log != NULL) {
        log_test(self, cluster, answer.holds);
    }
    return answer;
}

/* Credits a true test to the clusters that asked for it. Each edge needs crediting only once. */
BL_SPEC_APART static void credit(engine *self, uint32_t cluster)
{
    bl_cluster_set waiting = self->unfired[cluster];
    self->unfired[cluster] = (bl_cluster_set){0};
    for (uint32_t from = bl_cluster_set_take(&waiting); from != BL_NOBODY;
         from = bl_cluster_set_take(&waiting)) {
        if (self->last_run[from] > self->last_test[cluster]) {
            self->replication.counts->fired[bl_spec_pair(self->machine.spec, from, cluster)] = true;
        } else {
            bl_cluster_set_add(&self->unfired[cluster], from);
        }
    }
}

/* Runs state-based clusters until no condition holds. */
static inline bl_status settle(engine *self)
{
    for (uint32_t cluster = bl_cluster_set_take(&self->candidates);
         cluster != BL_NOBODY && !self->ended; cluster = bl_cluster_set_take(&self->candidates)) {
        const bl_spec_answer answer = test(self, cluster);
        BL_TRY(answer.status);
        if (answer.holds && bl_cluster_set_may_have_any(&self->unfired[cluster])) {
            credit(self, cluster);
        }
        self->last_test[cluster] = self->machine.moment.step;
        if (answer.holds) {
            BL_TRY(perform(self, cluster));
        }
    }
    return BL_OK;
}

static inline bl_status set_next_arrival(engine *self, const bl_spec_entity *arrivals)
{
    bl_spec_reader *reader = self->reader_of[arrivals->number];
    if (reader != NULL) {
        /* A trace may have any number of ties, and still comes to an end. */
        self->instant_began = self->work;
        return bl_spec_reader_advance(reader, &self->machine.agenda, self->machine.moment.cluster,
                                      self->machine.error);
    }
    return bl_spec_interpret(&self->machine, self->plan->program.routines[arrivals->number].code)
        .status;
}

static inline bl_status answer_ring(engine *self, bl_spec_ring ring, uint32_t cluster)
{
    const bl_spec *spec = self->machine.spec;
    const bl_spec_cluster *listener = &spec->clusters[cluster];
    if (listener->member != 0 && listener->member != ring.member) {
        return BL_OK;
    }
    if (listener->condition != NULL) {
        const bl_spec_answer answer = test(self, cluster);
        if (answer.status != BL_OK || !answer.holds) {
            return answer.status;
        }
    }
    const uint32_t setter = ring.setter == BL_NOBODY ? cluster : ring.setter;
    self->replication.counts->fired[bl_spec_pair(spec, setter, cluster)] = true;
    BL_TRY(perform(self, cluster));
    return settle(self);
}

static inline bl_status ring_first(engine *self)
{
    const uint64_t work_before = self->work;
    const bl_spec_ring ring = bl_spec_agenda_take(&self->machine.agenda, self->machine.cells);
    self->last_alarm = ring.alarm;
    if (ring.alarm->kind == BL_ENTITY_ARRIVALS) {
        self->machine.moment.cluster = BL_NOBODY;
        BL_TRY(set_next_arrival(self, ring.alarm));
    }
    for (uint32_t cluster = self->plan->first_listener[ring.alarm->number];
         cluster != BL_NOBODY && !self->ended; cluster = self->plan->next_listener[cluster]) {
        BL_TRY(answer_ring(self, ring, cluster));
    }
    return self->work > work_before ? BL_OK : count_work(self);
}

BL_SPEC_COLD static void end_warm_up(engine *self)
{
    bl_spec_machine *machine = &self->machine;
    self->warm = true;
    machine->moment.time = self->plan->options->warm_up;
    for (uint32_t i = 0; i < machine->spec->entity_count; i++) {
        machine->gauges[i] = (bl_spec_gauge){.since = machine->moment.time};
    }
}

static inline bl_status advance(engine *self, double time)
{
    bl_spec_machine *machine = &self->machine;
    const bl_spec_plan *plan = self->plan;
    if (!self->warm && time >= plan->options->warm_up) {
        end_warm_up(self);
    }
    if (time > machine->moment.time) {
        self->instant_began = self->work;
        BL_TRY(bl_spec_sample_averages(machine, plan));
    }
    machine->cells[machine->spec->now.cell] = machine->moment.time = time;
    return BL_OK;
}

BL_SPEC_APART static bl_status begin(engine *self)
{
    const bl_spec *spec = self->machine.spec;
    BL_TRY(perform(self, spec->start));
    for (uint32_t i = 0; i < spec->entity_count && !self->ended; i++) {
        if (spec->entities[i].kind == BL_ENTITY_ARRIVALS) {
            BL_TRY(set_next_arrival(self, &spec->entities[i]));
        }
    }
    return settle(self);
}

/* The steps are so short that calls between them would be a tenth of the work. */
__attribute__((flatten)) static bl_status simulate(engine *self)
{
    const double duration = self->plan->options->duration;
    BL_TRY(begin(self));
    while (!self->ended) {
        const double next = bl_spec_agenda_next(&self->machine.agenda);
        if (isinf(next)) {
            end(self, BL_ENDED_NO_ALARMS);
        } else if (next > duration) {
            end(self, BL_ENDED_DURATION);
            BL_TRY(advance(self, duration));
        } else {
            BL_TRY(advance(self, next));
            BL_TRY(ring_first(self));
        }
    }
    return BL_OK;
}

static bl_status prepare(engine *self)
{
    const bl_spec_options *options = self->plan->options;
    bl_spec_machine *machine = &self->machine;
    machine->random = bl_random_stream(options->seed, self->replication.number);
    self->warm = options->warm_up == 0;
    memcpy(self->unfired, self->plan->predecessors, sizeof self->unfired);
    for (size_t i = 0; i < options->feed_count; i++) {
        const bl_spec_feed *feed = &options->feeds[i];
        const uint64_t seed =
            bl_hash_add(bl_hash_add(options->seed, feed->entity->number), self->replication.number);
        self->readers[i].feed = feed;
        self->reader_of[feed->entity->number] = &self->readers[i];
        BL_TRY(bl_cursor_open(&self->readers[i].cursor, &feed->arrivals, seed, machine->error));
    }
    self->logged_cells =
        bl_allocate(self->replication.log != NULL ? machine->spec->cell_count : 0, sizeof(double));
    if (self->logged_cells == NULL) {
        return BL_FAIL_MEMORY(machine->error);
    }
    return bl_spec_machine_init(machine, &self->plan->program);
}

static bl_status run(engine *self)
{
    bl_spec_machine *machine = &self->machine;
    BL_TRY(prepare(self));
    BL_TRY(simulate(self));
    if (!self->warm) {
        return BL_FAIL(machine->error, BL_INVALID,
                       "the run ended at time %.6g, within its warm-up; shorten the warm-up",
                       machine->moment.time);
    }
    self->outcome->time = machine->moment.time;
    self->outcome->last_cluster = machine->moment.cluster;
    self->outcome->stop_text = machine->stop != NULL ? machine->stop->text : NULL;
    return bl_spec_measure(self->plan, machine, self->outcome);
}

bl_status bl_spec_execute(const bl_spec_plan *plan, bl_spec_replication replication,
                          bl_spec_outcome *outcome, bl_error *error)
{
    const size_t feed_count = plan->options->feed_count;
    engine *self = bl_allocate(1, sizeof *self + feed_count * sizeof *self->readers);
    if (self == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    self->machine = (bl_spec_machine){.spec = plan->graph->spec,
                                      .task = replication.task,
                                      .error = error,
                                      .output = replication.output};
    self->plan = plan;
    self->replication = replication;
    self->outcome = outcome;
    const bl_status status = run(self);
    for (size_t i = 0; i < feed_count; i++) {
        bl_cursor_close(&self->readers[i].cursor);
    }
    bl_spec_machine_release(&self->machine);
    free(self->logged_cells);
    free(self);
    return status;
}
