#include "spec/incidence.h"

#include <stdlib.h>

#include "base/memory.h"
#include "spec/prover.h"

const char *bl_spec_edge_reason(bl_spec_edge edge)
{
    static const char *const reasons[] = {
        [BL_EDGE_NONE] = "no edge",
        [BL_EDGE_ALARM] = "sets its alarm",
        [BL_EDGE_STATE] = "may leave it true",
        [BL_EDGE_UNDECIDED] = "too intricate to decide",
        [BL_EDGE_STOPS] = "ends the run",
        [BL_EDGE_NEVER_RUNS] = "can never complete",
        [BL_EDGE_UNRELATED] = "writes nothing it reads",
        [BL_EDGE_CONTRADICTS] = "leaves it false",
        [BL_EDGE_MOVES_AWAY] = "only moves away from it",
        [BL_EDGE_OUT_OF_TURN] = "another would run first",
    };
    return reasons[edge];
}

/*
 * Each attempt assumes more than the last. A condition that held before `from` ran is still waiting
 * to be tested, so it needs no edge; but `from` has used up its own test.
 */
static bl_spec_edge try_to_remove(const bl_spec_graph *graph, bl_spec_prover *prover, uint32_t from,
                                  uint32_t to)
{
    bl_spec_claim claim = {.cluster = from, .condition = graph->spec->clusters[to].condition};
    bl_spec_verdict verdict = bl_spec_prove(prover, claim);
    if (verdict == BL_PROVED) {
        return BL_EDGE_CONTRADICTS;
    }
    if (from != graph->spec->start) {
        claim.given_before = from != to;
        if (claim.given_before && bl_spec_prove(prover, claim) == BL_PROVED) {
            return BL_EDGE_MOVES_AWAY;
        }
        claim.given_order = &graph->effects[to];
        verdict = bl_spec_prove(prover, claim);
    }
    if (verdict == BL_PROVED) {
        return BL_EDGE_OUT_OF_TURN;
    }
    return verdict == BL_GAVE_UP ? BL_EDGE_UNDECIDED : BL_EDGE_STATE;
}

/* Arrivals are an alarm that the start sets first, and that sets itself from then on. */
static bool sets_alarm(const bl_spec_graph *graph, uint32_t from, uint32_t to)
{
    const bl_spec_cluster *listener = &graph->spec->clusters[to];
    if (listener->alarm != NULL && listener->alarm->kind == BL_ENTITY_ARRIVALS) {
        return from == to || from == graph->spec->start;
    }
    return listener->alarm != NULL && bl_spec_sets_alarm(&graph->effects[from], listener);
}

static bl_spec_edge judge(const bl_spec_graph *graph, bl_spec_prover *prover, uint32_t from,
                          uint32_t to)
{
    const bl_spec_effects *effects = &graph->effects[from];
    const bool tested = graph->spec->clusters[to].kind == BL_CLUSTER_STATE;
    if (!tested && !sets_alarm(graph, from, to)) {
        return BL_EDGE_NONE;
    }
    if (!graph->completes[from]) {
        return effects->may_stop ? BL_EDGE_STOPS : BL_EDGE_NEVER_RUNS;
    }
    if (!tested) {
        return BL_EDGE_ALARM;
    }
    if (from != to && from != graph->spec->start &&
        !bl_spec_overlap(&effects->outputs, &graph->effects[to].controls)) {
        return BL_EDGE_UNRELATED;
    }
    return try_to_remove(graph, prover, from, to);
}

static bl_status simplify(bl_spec_graph *graph, bl_spec_prover *prover, const bl_task *task,
                          bl_error *error)
{
    if (graph->edges == NULL || prover == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const uint32_t count = graph->spec->cluster_count;
    for (uint32_t i = 0; i < count; i++) {
        BL_TRY(bl_spec_effects_init(&graph->effects[i], &graph->spec->clusters[i], error));
    }
    for (uint32_t from = 0; from < count; from++) {
        graph->completes[from] =
            bl_spec_prove(prover, (bl_spec_claim){.cluster = from}) != BL_PROVED;
        for (uint32_t to = 0; to < count; to++) {
            const bl_spec_edge edge = judge(graph, prover, from, to);
            graph->edges[bl_spec_pair(graph->spec, from, to)] = (uint8_t)edge;
            graph->naive_count += edge != BL_EDGE_NONE;
            graph->simplified_count += bl_spec_graph_keeps(graph, from, to);
            BL_TRY(bl_task_check(task, error));
        }
        BL_TRY(bl_task_step(task, "simplifying", (double)from / count, error));
    }
    return BL_OK;
}

bl_status bl_spec_graph_new(const bl_spec *spec, const bl_task *task, bl_spec_graph **result,
                            bl_error *error)
{
    bl_spec_graph *graph = bl_allocate(1, sizeof *graph);
    if (graph == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    graph->spec = spec;
    graph->edges = bl_allocate(spec->cluster_count, spec->cluster_count);
    bl_spec_prover *prover = bl_spec_prover_new(spec, graph->effects);
    const bl_status status = simplify(graph, prover, task, error);
    bl_spec_prover_free(prover);
    if (status != BL_OK) {
        bl_spec_graph_free(graph);
        return status;
    }
    *result = graph;
    return BL_OK;
}

void bl_spec_graph_free(bl_spec_graph *graph)
{
    if (graph != NULL) {
        for (uint32_t i = 0; i < BL_SPEC_CLUSTERS_MAX; i++) {
            bl_spec_effects_release(&graph->effects[i]);
        }
        free(graph->edges);
        free(graph);
    }
}
