/* One replication, private to spec/. */
#ifndef BL_SPEC_EXECUTION_H
#define BL_SPEC_EXECUTION_H

#include "spec/cluster_set.h"
#include "spec/machine.h"
#include "spec/replications.h"

typedef struct {
    bl_spec_routine routine;
    uint32_t entity;
} bl_spec_average;

/* What the replications share. */
typedef struct {
    const bl_spec_graph *graph;
    const bl_spec_options *options;
    bl_spec_program program;
    bl_cluster_set successors[BL_SPEC_CLUSTERS_MAX];   /* state-based, in the graph that is run */
    bl_cluster_set predecessors[BL_SPEC_CLUSTERS_MAX]; /* in the simplified graph */

    /* The clusters on each alarm, chained in order and ended by BL_NOBODY. */
    uint32_t first_listener[BL_SPEC_ENTITIES_MAX];
    uint32_t next_listener[BL_SPEC_CLUSTERS_MAX];

    bl_spec_average averages[BL_SPEC_ENTITIES_MAX];
    uint32_t average_count;
} bl_spec_plan;

typedef struct {
    size_t number;
    const bl_task *task;
    bl_spec_counts *counts;  /* added to */
    bl_spec_log *log;        /* or NULL */
    bl_spec_journal *output; /* or NULL */
} bl_spec_replication;

/* `outcome` comes with room for its measures (execution.c). */
BL_MUST_CHECK bl_status bl_spec_execute(const bl_spec_plan *plan, bl_spec_replication replication,
                                        bl_spec_outcome *outcome, bl_error *error);

/* Works out the statistics as the run ends, and folds the last state into the digest (measures.c).
 */
BL_MUST_CHECK bl_status bl_spec_measure(const bl_spec_plan *plan, bl_spec_machine *machine,
                                        bl_spec_outcome *outcome);

/* As time is about to pass: a value that lasts no time counts for nothing. */
BL_MUST_CHECK static inline bl_status bl_spec_sample_averages(bl_spec_machine *machine,
                                                              const bl_spec_plan *plan)
{
    const bl_spec_average *const last = plan->averages + plan->average_count;
    for (const bl_spec_average *average = plan->averages; average < last; average++) {
        if (average->routine.code != NULL) {
            BL_TRY(bl_spec_interpret(machine, average->routine.code).status);
        }
        bl_spec_gauge *gauge = &machine->gauges[average->entity];
        const double value = machine->cells[average->routine.cell];
        if (value != gauge->held) {
            bl_spec_gauge_catch_up(gauge, machine->moment.time);
            gauge->held = value;
        }
    }
    return BL_OK;
}

#endif
