#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "spec/diagnosis.h"

static const struct {
    const char *name;
    const char *severity;
} kinds[] = {
    [BL_FOUND_ENDLESS] = {"endless", "error"},
    [BL_FOUND_READ_BEFORE_SET] = {"read before set", "error"},
    [BL_FOUND_OUT_OF_RANGE] = {"out of range", "warning"},
    [BL_FOUND_UNUSED] = {"unused", "warning"},
    [BL_FOUND_DETERMINED] = {"determined", "warning"},
    [BL_FOUND_UNREACHABLE] = {"unreachable", "warning"},
    [BL_FOUND_ISOLATED] = {"isolated", "warning"},
    [BL_FOUND_NEVER_COMPLETES] = {"never completes", "warning"},
    [BL_FOUND_NEVER_SET] = {"never set", "warning"},
    [BL_FOUND_UNHEARD] = {"unheard", "warning"},
    [BL_FOUND_NO_SUCCESSOR] = {"no successor", "note"},
    [BL_FOUND_NO_STOP] = {"no stop", "note"},
    [BL_FOUND_PARTS] = {"separate parts", "note"},
};

const char *bl_spec_finding_name(bl_spec_finding_kind kind)
{
    return kinds[kind].name;
}

const char *bl_spec_finding_severity(bl_spec_finding_kind kind)
{
    return kinds[kind].severity;
}

static bool is_known(const bl_spec_findings *findings, const bl_spec_finding *finding)
{
    for (size_t i = 0; i < findings->count; i++) {
        const bl_spec_finding *known = &findings->items[i];
        if (known->line == finding->line && known->kind == finding->kind &&
            known->subject == finding->subject) {
            return true;
        }
    }
    return false;
}

void bl_diagnosis_add(bl_diagnosis *diagnosis, bl_spec_finding_kind kind, uint32_t line,
                      const char *subject, const char *format, ...)
{
    bl_spec_findings *findings = diagnosis->findings;
    bl_spec_finding finding = {.kind = kind, .line = line, .subject = subject};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding.detail, sizeof finding.detail, format, arguments);
    va_end(arguments);
    if (is_known(findings, &finding)) {
        return;
    }
    bl_spec_finding *items =
        bl_reserve(findings->items, &findings->capacity, findings->count + 1, sizeof *items);
    if (items == NULL) {
        diagnosis->out_of_memory = true;
        return;
    }
    findings->items = items;
    size_t place = findings->count++;
    for (; place > 0 && items[place - 1].line > line; place--) {
        items[place] = items[place - 1];
    }
    items[place] = finding;
}

bool bl_diagnosis_varies(const bl_diagnosis *diagnosis, const bl_spec_variable *variable)
{
    const bl_spec *spec = diagnosis->spec;
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        if (i != spec->start && bl_spec_touches(&diagnosis->graph->effects[i].outputs, variable)) {
            return true;
        }
    }
    return false;
}

typedef struct {
    const bl_spec_entity *entity;
    bl_spec_node_kind kind;
    bool found;
} search;

static void look(const bl_spec_node *node, void *context)
{
    search *self = context;
    self->found = self->found || (node->kind == self->kind && node->entity == self->entity);
}

static bool is_done_to(const bl_spec *spec, bl_spec_node_kind kind, const bl_spec_entity *entity)
{
    search self = {entity, kind, false};
    for (uint32_t i = 0; i < spec->cluster_count && !self.found; i++) {
        bl_spec_walk(spec->clusters[i].actions, look, &self);
    }
    return self.found;
}

static bool is_heard(const bl_spec *spec, const bl_spec_entity *alarm)
{
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        if (spec->clusters[i].alarm == alarm) {
            return true;
        }
    }
    return false;
}

static void check_entity(bl_diagnosis *self, const bl_spec_entity *entity)
{
    static const struct {
        bl_spec_entity_kind kind;
        bl_spec_node_kind action;
        const char *verb;
    } needs[] = {{BL_ENTITY_ALARM, BL_NODE_SET, "sets"},
                 {BL_ENTITY_QUEUE, BL_NODE_PUSH, "pushes to"},
                 {BL_ENTITY_POOL, BL_NODE_VACANCY, "creates in"},
                 {BL_ENTITY_TALLY, BL_NODE_OBSERVE, "observes"}};
    for (size_t i = 0; i < BL_COUNT(needs); i++) {
        if (entity->kind == needs[i].kind && !is_done_to(self->spec, needs[i].action, entity)) {
            bl_diagnosis_add(self, BL_FOUND_NEVER_SET, entity->line, entity->name,
                             "no cluster %s it", needs[i].verb);
        }
    }
    if (entity->kind == BL_ENTITY_PARAMETER && !entity->mentioned) {
        bl_diagnosis_add(self, BL_FOUND_UNUSED, entity->line, entity->name, "nothing reads it");
    } else if ((entity->kind == BL_ENTITY_ALARM || entity->kind == BL_ENTITY_ARRIVALS) &&
               !is_heard(self->spec, entity)) {
        bl_diagnosis_add(self, BL_FOUND_UNHEARD, entity->line, entity->name, "no cluster is on it");
    }
}

static void check_member(bl_diagnosis *self, const bl_spec_variable *member)
{
    if (member->built_in) {
        return;
    }
    if (self->structure->uses[member->cell] == BL_USE_NONE) {
        bl_diagnosis_add(self, BL_FOUND_UNUSED, member->line, member->title,
                         "nothing depends on it");
    }
    if (member->role == BL_ROLE_STATE && !member->has_initial) {
        bl_diagnose_unset(self, member);
    }
    if (member->role == BL_ROLE_STATE && bl_diagnosis_varies(self, member)) {
        bl_diagnose_determined(self, member);
    }
}

static void check_index(const bl_spec_node *node, void *context)
{
    const bool has_variable = node->kind == BL_NODE_LOAD || node->kind == BL_NODE_ASSIGN;
    const bl_spec_entity *array = has_variable ? node->variable->owner : node->entity;
    const bl_spec_node *index = node->operands[0];
    if (array != NULL && index != NULL && index->kind == BL_NODE_CONSTANT &&
        index->type.base == BL_TYPE_INTEGER && (index->value < 1 || index->value > array->count)) {
        bl_diagnosis_add(context, BL_FOUND_OUT_OF_RANGE, node->line, array->name,
                         "no member %.0f; it has 1 to %u", index->value, array->count);
    }
}

static void check_links(bl_diagnosis *self, uint32_t number)
{
    const bl_spec_cluster *cluster = &self->spec->clusters[number];
    bool leads = false;
    bool linked = false;
    for (uint32_t other = 0; other < self->spec->cluster_count; other++) {
        const bool out = bl_spec_graph_keeps(self->graph, number, other);
        leads = leads || out;
        linked =
            linked || (other != number && (out || bl_spec_graph_keeps(self->graph, other, number)));
    }
    if (!self->structure->clusters[number].reachable) {
        bl_diagnosis_add(self, linked ? BL_FOUND_UNREACHABLE : BL_FOUND_ISOLATED, cluster->line,
                         cluster->name,
                         linked ? "no path from the start" : "unreachable, leads nowhere");
    } else if (self->graph->effects[number].may_stop) {
        return;
    } else if (!self->graph->completes[number]) {
        bl_diagnosis_add(self, BL_FOUND_NEVER_COMPLETES, cluster->line, cluster->name,
                         "it fails, or never runs");
    } else if (!leads) {
        bl_diagnosis_add(self, BL_FOUND_NO_SUCCESSOR, cluster->line, cluster->name,
                         "it leads to no cluster");
    }
}

static void check_repetition(bl_diagnosis *self, uint32_t number)
{
    const bl_spec_cluster *cluster = &self->spec->clusters[number];
    const bl_spec_effects *effects = &self->graph->effects[number];
    const bl_spec_claim stays = {.cluster = number, .condition = cluster->condition, .value = true};
    if (cluster->kind != BL_CLUSTER_STATE || effects->may_stop || !self->graph->completes[number]) {
        return;
    }
    if (!bl_spec_overlap(&effects->outputs, &effects->controls)) {
        bl_diagnosis_add(self, BL_FOUND_ENDLESS, cluster->line, cluster->name,
                         "cannot change its own condition");
    } else if (bl_spec_prove(self->prover, stays) == BL_PROVED) {
        bl_diagnosis_add(self, BL_FOUND_ENDLESS, cluster->line, cluster->name,
                         "leaves its own condition true");
    }
}

static void check_whole(bl_diagnosis *self)
{
    const bl_spec *spec = self->spec;
    bool stops = false;
    uint32_t parts_seen = 1;
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        const bl_spec_standing *standing = &self->structure->clusters[i];
        stops = stops || (standing->reachable && self->graph->effects[i].may_stop);
        if (standing->part > parts_seen) {
            parts_seen = standing->part;
            bl_diagnosis_add(self, BL_FOUND_PARTS, spec->clusters[i].line, spec->clusters[i].name,
                             "part %u of %u shares nothing", parts_seen,
                             self->structure->part_count);
        }
    }
    if (!stops) {
        bl_diagnosis_add(self, BL_FOUND_NO_STOP, 1, "the model", "no cluster can stop the run");
    }
}

static bl_status check_all(bl_diagnosis *self, const bl_task *task, bl_error *error)
{
    const bl_spec *spec = self->spec;
    if (self->prover == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        check_repetition(self, i);
        check_links(self, i);
        bl_spec_walk_live(spec->clusters[i].condition, check_index, self);
        bl_spec_walk_live(spec->clusters[i].actions, check_index, self);
        BL_TRY(bl_task_check(task, error));
    }
    /* Backwards, so that of two attributes that determine each other the later is reported. */
    for (uint32_t i = spec->entity_count; i-- > 0;) {
        check_entity(self, &spec->entities[i]);
        for (uint32_t j = spec->entities[i].member_count; j-- > 0;) {
            check_member(self, &spec->entities[i].members[j]);
            BL_TRY(bl_task_step(task, "diagnosing", 1 - (double)i / spec->entity_count, error));
        }
    }
    check_whole(self);
    return self->out_of_memory ? BL_FAIL_MEMORY(error) : BL_OK;
}

bl_status bl_spec_diagnose(bl_spec *spec, const bl_spec_graph *graph, const bl_task *task,
                           bl_spec_findings *findings, bl_error *error)
{
    bl_spec_structure *structure = NULL;
    BL_TRY(bl_spec_structure_new(graph, task, &structure, error));
    bl_diagnosis self = {spec,     graph, structure, bl_spec_prover_new(spec, graph->effects),
                         findings, false};
    const bl_status status = check_all(&self, task, error);
    bl_spec_prover_free(self.prover);
    free(structure);
    return status;
}
