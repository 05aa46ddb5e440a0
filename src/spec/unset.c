/*
 * Attributes that may be read before they are set. A cluster runs only after one of its
 * predecessors in the simplified graph, so what they all leave set is set when it starts. Setting
 * one member of an array, or setting it within a loop, counts for the whole array.
 */
#include "spec/diagnosis.h"

typedef struct {
    const bl_spec_variable *variable;
    bool set;
    uint32_t early_line; /* of the first read that came too soon, or 0 */
} tracker;

static void note_read(const bl_spec_node *node, void *context)
{
    tracker *self = context;
    if (bl_spec_node_reads(node) == self->variable && !self->set && self->early_line == 0) {
        self->early_line = node->line;
    }
}

static void follow(tracker *self, const bl_spec_node *actions);

static void follow_branches(tracker *self, const bl_spec_node *choice)
{
    const bl_spec_node *test = choice->operands[0];
    const bool before = self->set;
    bool after = true;
    for (size_t branch = 1; branch <= 2; branch++) {
        if (test->kind != BL_NODE_CONSTANT || (test->value != 0) == (branch == 1)) {
            self->set = before;
            follow(self, choice->operands[branch]);
            after = after && self->set;
        }
    }
    self->set = after;
}

static void follow(tracker *self, const bl_spec_node *actions)
{
    for (const bl_spec_node *action = actions; action != NULL; action = action->next) {
        bl_spec_walk(action->operands[0], note_read, self);
        if (action->kind == BL_NODE_IF) {
            follow_branches(self, action);
        } else {
            bl_spec_walk(action->operands[1], note_read, self);
            follow(self, action->operands[2]);
            self->set = self->set || bl_spec_node_writes(action) == self->variable;
        }
    }
}

/* Marks the clusters that some path comes to with the attribute unset. */
static void spread(const bl_spec_graph *graph, const bl_spec_variable *variable, uint32_t from,
                   bool *unset)
{
    tracker self = {variable, false, 0};
    unset[from] = true;
    follow(&self, graph->spec->clusters[from].actions);
    for (uint32_t to = 0; !self.set && to < graph->spec->cluster_count; to++) {
        if (!unset[to] && bl_spec_graph_keeps(graph, from, to)) {
            spread(graph, variable, to, unset);
        }
    }
}

/* The part of a condition that every test of it reads. */
static const bl_spec_node *opening(const bl_spec_node *condition)
{
    while (condition->kind >= BL_NODE_NOT && condition->kind <= BL_NODE_CHOOSE) {
        condition = condition->operands[0];
    }
    return condition;
}

static void report(bl_diagnosis *diagnosis, const tracker *self, const char *reader)
{
    if (self->early_line > 0) {
        bl_diagnosis_add(diagnosis, BL_FOUND_READ_BEFORE_SET, self->early_line,
                         self->variable->title, "by %s; give it a first value", reader);
    }
}

void bl_diagnose_unset(bl_diagnosis *diagnosis, const bl_spec_variable *variable)
{
    const bl_spec *spec = diagnosis->spec;
    bool unset[BL_SPEC_CLUSTERS_MAX] = {false};
    tracker start = {variable, false, 0};
    follow(&start, spec->clusters[spec->start].actions);
    spread(diagnosis->graph, variable, spec->start, unset);
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        const bl_spec_cluster *cluster = &spec->clusters[i];
        tracker self = {variable, start.set, 0};
        if (cluster->kind == BL_CLUSTER_STATE) {
            bl_spec_walk(opening(cluster->condition), note_read, &self);
        }
        self.set = !unset[i];
        bl_spec_walk(cluster->condition, note_read, &self);
        follow(&self, cluster->actions);
        report(diagnosis, &self, cluster->name);
    }
    const bool ever_set = start.set || bl_diagnosis_varies(diagnosis, variable);
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        const bl_spec_entity *entity = &spec->entities[i];
        tracker self = {variable, entity->kind == BL_ENTITY_FINAL ? ever_set : start.set, 0};
        bl_spec_walk(entity->value, note_read, &self);
        report(diagnosis, &self, entity->name);
    }
}
