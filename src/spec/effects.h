/* What each cluster reads, writes and sets, worked out from its condition and actions. */
#ifndef BL_SPEC_EFFECTS_H
#define BL_SPEC_EFFECTS_H

#include "spec/specification.h"

/* Some members of an attribute's array, or of an alarm's. */
typedef struct {
    const bl_spec_variable *variable; /* NULL for an alarm */
    const bl_spec_entity *entity;
    uint32_t first;
    uint32_t last;
} bl_spec_access;

/* At most one access for each attribute or alarm. */
typedef struct {
    bl_spec_access *items;
    size_t count;
    size_t capacity;
} bl_spec_accesses;

typedef struct {
    bl_spec_accesses controls; /* read by the condition */
    bl_spec_accesses inputs;   /* read by the actions */
    bl_spec_accesses outputs;
    bl_spec_accesses alarms;
    bool may_stop;
} bl_spec_effects;

/* Release the effects even if this fails. */
BL_MUST_CHECK bl_status bl_spec_effects_init(bl_spec_effects *effects,
                                             const bl_spec_cluster *cluster, bl_error *error);
void bl_spec_effects_release(bl_spec_effects *effects);

bool bl_spec_overlap(const bl_spec_accesses *a, const bl_spec_accesses *b);
bool bl_spec_touches(const bl_spec_accesses *accesses, const bl_spec_variable *variable);

/* Whether `effects` include setting the alarm that `listener` is on. */
bool bl_spec_sets_alarm(const bl_spec_effects *effects, const bl_spec_cluster *listener);

#endif
