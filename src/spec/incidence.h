/*
 * The action cluster incidence graph (Nance, Overstreet and Page 1996). In the naive graph every
 * state-based cluster follows every cluster. An edge is removed only where it is proved that its
 * first cluster cannot turn the condition of its second from false to true, or to an error.
 */
#ifndef BL_SPEC_INCIDENCE_H
#define BL_SPEC_INCIDENCE_H

#include "base/task.h"
#include "spec/effects.h"

typedef enum {
    BL_EDGE_NONE,

    /* Kept. */
    BL_EDGE_ALARM,
    BL_EDGE_STATE,
    BL_EDGE_UNDECIDED,

    /* Removed. */
    BL_EDGE_STOPS,
    BL_EDGE_NEVER_RUNS,
    BL_EDGE_UNRELATED,
    BL_EDGE_CONTRADICTS,
    BL_EDGE_MOVES_AWAY,
    BL_EDGE_OUT_OF_TURN
} bl_spec_edge;

typedef struct {
    const bl_spec *spec;
    bl_spec_effects effects[BL_SPEC_CLUSTERS_MAX];
    bool completes[BL_SPEC_CLUSTERS_MAX]; /* false if a run is proved never to go on after it */
    uint8_t *edges;                       /* a bl_spec_edge for each pair, by bl_spec_pair */
    size_t naive_count;
    size_t simplified_count;
} bl_spec_graph;

/* The graph borrows `spec`. */
BL_MUST_CHECK bl_status bl_spec_graph_new(const bl_spec *spec, const bl_task *task,
                                          bl_spec_graph **result, bl_error *error);
void bl_spec_graph_free(bl_spec_graph *graph);

static inline size_t bl_spec_pair(const bl_spec *spec, uint32_t from, uint32_t to)
{
    return (size_t)from * spec->cluster_count + to;
}

static inline bl_spec_edge bl_spec_graph_edge(const bl_spec_graph *graph, uint32_t from,
                                              uint32_t to)
{
    return graph->edges[bl_spec_pair(graph->spec, from, to)];
}

static inline bool bl_spec_graph_keeps(const bl_spec_graph *graph, uint32_t from, uint32_t to)
{
    const bl_spec_edge edge = bl_spec_graph_edge(graph, from, to);
    return edge >= BL_EDGE_ALARM && edge <= BL_EDGE_UNDECIDED;
}

/* Why an edge stayed or went, in a few words. */
const char *bl_spec_edge_reason(bl_spec_edge edge);

#endif
