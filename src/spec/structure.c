#include "spec/structure.h"

#include <stdlib.h>

#include "base/memory.h"

typedef struct {
    uint8_t *uses;
    bl_spec_use use; /* what is being spread */
    bool changed;
} spreading;

static void raise_use(spreading *self, const bl_spec_variable *variable)
{
    if (variable != NULL && self->uses[variable->cell] < self->use) {
        self->uses[variable->cell] = (uint8_t)self->use;
        self->changed = true;
    }
}

static void mark_read(const bl_spec_node *node, void *context)
{
    raise_use(context, bl_spec_node_reads(node));
    raise_use(context, node->kind == BL_NODE_FRONT ? node->variable : NULL);
}

/* What an action reads matters as much as what it writes; most actions matter in themselves. */
static void spread_from_action(const bl_spec_node *node, void *context)
{
    spreading *self = context;
    const bool stores = node->kind == BL_NODE_ASSIGN || node->kind == BL_NODE_FIELD;
    const bl_spec_use use = node->kind == BL_NODE_OBSERVE ? BL_USE_REPORT : BL_USE_WORKING;
    if (node->kind < BL_NODE_ASSIGN ||
        (stores ? self->uses[node->variable->cell] : use) < self->use) {
        return;
    }
    for (size_t i = 0; i < BL_SPEC_OPERANDS; i++) {
        if (node->operands[i] != NULL && node->operands[i]->kind < BL_NODE_ASSIGN) {
            bl_spec_walk(node->operands[i], mark_read, self);
        }
    }
    for (const bl_spec_node *field = node->operands[2];
         node->kind == BL_NODE_CANCEL && field != NULL; field = field->next) {
        raise_use(self, field->variable);
    }
}

static void spread_once(const bl_spec *spec, spreading *self)
{
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        bl_spec_walk(spec->clusters[i].actions, spread_from_action, self);
    }
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        const bl_spec_entity *entity = &spec->entities[i];
        const bool reports = bl_spec_is_statistic(entity) && self->use == BL_USE_REPORT;
        bl_spec_walk(entity->value, reports ? mark_read : spread_from_action, self);
    }
}

static bl_status classify(const bl_spec *spec, bl_spec_structure *structure, const bl_task *task,
                          bl_error *error)
{
    spreading self = {structure->uses, BL_USE_CONTROL, false};
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        bl_spec_walk(spec->clusters[i].condition, mark_read, &self);
    }
    for (self.use = BL_USE_WORKING; self.use != BL_USE_NONE; self.use--) {
        do {
            self.changed = false;
            spread_once(spec, &self);
            BL_TRY(bl_task_check(task, error));
        } while (self.changed);
    }
    return BL_OK;
}

/* Breadth first, without passing through `avoided`. What is not reached gets BL_NO_CLUSTER. */
static void measure_depths(const bl_spec_graph *graph, uint32_t avoided, uint32_t *depths)
{
    const bl_spec *spec = graph->spec;
    uint32_t order[BL_SPEC_CLUSTERS_MAX] = {spec->start};
    for (uint32_t i = 0; i < BL_SPEC_CLUSTERS_MAX; i++) {
        depths[i] = i == spec->start ? 0 : BL_NO_CLUSTER;
    }
    for (uint32_t done = 0, found = 1; done < found && found < spec->cluster_count; done++) {
        const uint32_t from = order[done];
        for (uint32_t to = 0; from != avoided && to < spec->cluster_count; to++) {
            if (depths[to] == BL_NO_CLUSTER && bl_spec_graph_keeps(graph, from, to)) {
                depths[to] = depths[from] + 1;
                order[found++] = to;
            }
        }
    }
}

/* Of the clusters without which one cannot be reached, the deepest is the nearest. */
static void find_precedence(const bl_spec_graph *graph, bl_spec_standing *standings)
{
    const uint32_t count = graph->spec->cluster_count;
    uint32_t depths[BL_SPEC_CLUSTERS_MAX];
    measure_depths(graph, BL_NO_CLUSTER, depths);
    for (uint32_t i = 0; i < count; i++) {
        standings[i] = (bl_spec_standing){
            .reachable = depths[i] != BL_NO_CLUSTER, .depth = depths[i], .follows = BL_NO_CLUSTER};
    }
    for (uint32_t avoided = 0; avoided < count; avoided++) {
        measure_depths(graph, avoided, depths);
        for (uint32_t i = 0; i < count; i++) {
            bl_spec_standing *own = &standings[i];
            if (own->reachable && depths[i] == BL_NO_CLUSTER &&
                (own->follows == BL_NO_CLUSTER ||
                 standings[own->follows].depth < standings[avoided].depth)) {
                own->follows = avoided;
            }
        }
    }
}

static bool affects(const bl_spec_graph *graph, uint32_t from, uint32_t to)
{
    const bl_spec_accesses *outputs = &graph->effects[from].outputs;
    const bl_spec_effects *other = &graph->effects[to];
    return bl_spec_graph_keeps(graph, from, to) || bl_spec_overlap(outputs, &other->controls) ||
           bl_spec_overlap(outputs, &other->inputs) || bl_spec_overlap(outputs, &other->outputs);
}

static bool needs_part(const bl_spec_graph *graph, const bl_spec_structure *structure,
                       uint32_t cluster)
{
    const bl_spec_standing *standing = &structure->clusters[cluster];
    return standing->part == 0 && standing->reachable && cluster != graph->spec->start &&
           graph->completes[cluster];
}

static void flood(const bl_spec_graph *graph, bl_spec_structure *structure, uint32_t cluster)
{
    structure->clusters[cluster].part = structure->part_count;
    for (uint32_t other = 0; other < graph->spec->cluster_count; other++) {
        if (needs_part(graph, structure, other) &&
            (affects(graph, cluster, other) || affects(graph, other, cluster))) {
            flood(graph, structure, other);
        }
    }
}

static double cohesion(const bl_spec *spec, const bl_spec_effects *effects)
{
    double total = 0;
    double most = 0;
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        double owned = 0;
        const bl_spec_variable *variable = NULL;
        for (uint32_t j = 0; (variable = bl_spec_state(&spec->entities[i], j)) != NULL; j++) {
            owned += bl_spec_touches(&effects->controls, variable) ||
                     bl_spec_touches(&effects->inputs, variable) ||
                     bl_spec_touches(&effects->outputs, variable);
        }
        total += owned;
        most = fmax(most, owned);
    }
    return total > 0 ? most / total : (double)NAN;
}

bl_status bl_spec_structure_new(const bl_spec_graph *graph, const bl_task *task,
                                bl_spec_structure **result, bl_error *error)
{
    const bl_spec *spec = graph->spec;
    bl_spec_structure *structure = bl_allocate(1, sizeof *structure + spec->cell_count);
    if (structure == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status = classify(spec, structure, task, error);
    if (status != BL_OK) {
        free(structure);
        return status;
    }
    find_precedence(graph, structure->clusters);
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        structure->clusters[i].cohesion = cohesion(spec, &graph->effects[i]);
        if (needs_part(graph, structure, i)) {
            structure->part_count++;
            flood(graph, structure, i);
        }
    }
    *result = structure;
    return BL_OK;
}
