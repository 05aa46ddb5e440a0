#include "spec/effects.h"

#include <stdlib.h>

#include "base/memory.h"

typedef struct {
    bl_spec_effects *effects;
    bl_spec_accesses *reads;
    bool out_of_memory;
} survey;

/* An index that is not known to be one valid member may be any. */
static bl_spec_access access_at(const bl_spec_variable *variable, const bl_spec_entity *entity,
                                const bl_spec_node *index)
{
    if (index != NULL && index->kind == BL_NODE_CONSTANT && index->value >= 1 &&
        index->value <= entity->count) {
        return (bl_spec_access){variable, entity, (uint32_t)index->value, (uint32_t)index->value};
    }
    return (bl_spec_access){variable, entity, 1, entity->count};
}

static void add(survey *self, bl_spec_accesses *accesses, bl_spec_access access)
{
    for (size_t i = 0; i < accesses->count; i++) {
        bl_spec_access *known = &accesses->items[i];
        if (known->variable == access.variable && known->entity == access.entity) {
            known->first = access.first < known->first ? access.first : known->first;
            known->last = access.last > known->last ? access.last : known->last;
            return;
        }
    }
    bl_spec_access *items =
        bl_reserve(accesses->items, &accesses->capacity, accesses->count + 1, sizeof *items);
    if (items == NULL) {
        self->out_of_memory = true;
        return;
    }
    accesses->items = items;
    items[accesses->count++] = access;
}

static void note(const bl_spec_node *node, void *context)
{
    survey *self = context;
    const bl_spec_variable *read = bl_spec_node_reads(node);
    const bl_spec_variable *written = bl_spec_node_writes(node);
    if (read != NULL && read->role == BL_ROLE_STATE) {
        add(self, self->reads, access_at(read, read->owner, node->operands[0]));
    } else if (written != NULL && written->role == BL_ROLE_STATE) {
        add(self, &self->effects->outputs, access_at(written, written->owner, node->operands[0]));
    } else if (node->kind == BL_NODE_SET) {
        add(self, &self->effects->alarms, access_at(NULL, node->entity, node->operands[0]));
    } else if (node->kind == BL_NODE_STOP) {
        self->effects->may_stop = true;
    }
}

bl_status bl_spec_effects_init(bl_spec_effects *effects, const bl_spec_cluster *cluster,
                               bl_error *error)
{
    *effects = (bl_spec_effects){0};
    survey self = {effects, &effects->controls, false};
    bl_spec_walk_live(cluster->condition, note, &self);
    self.reads = &effects->inputs;
    bl_spec_walk_live(cluster->actions, note, &self);
    return self.out_of_memory ? BL_FAIL_MEMORY(error) : BL_OK;
}

void bl_spec_effects_release(bl_spec_effects *effects)
{
    free(effects->controls.items);
    free(effects->inputs.items);
    free(effects->outputs.items);
    free(effects->alarms.items);
}

static bool meets(const bl_spec_accesses *accesses, bl_spec_access access)
{
    for (size_t i = 0; i < accesses->count; i++) {
        const bl_spec_access *other = &accesses->items[i];
        if (other->variable == access.variable && other->entity == access.entity) {
            return other->first <= access.last && access.first <= other->last;
        }
    }
    return false;
}

bool bl_spec_overlap(const bl_spec_accesses *a, const bl_spec_accesses *b)
{
    for (size_t i = 0; i < a->count; i++) {
        if (meets(b, a->items[i])) {
            return true;
        }
    }
    return false;
}

bool bl_spec_touches(const bl_spec_accesses *accesses, const bl_spec_variable *variable)
{
    return meets(accesses, access_at(variable, variable->owner, NULL));
}

bool bl_spec_sets_alarm(const bl_spec_effects *effects, const bl_spec_cluster *listener)
{
    const uint32_t member = listener->member;
    return meets(&effects->alarms, member > 0
                                       ? (bl_spec_access){NULL, listener->alarm, member, member}
                                       : access_at(NULL, listener->alarm, NULL));
}
