#include "spec/prover.h"

#include <stdlib.h>

#include "base/memory.h"
#include "spec/symbolic.h"

/* Counted in steps rather than seconds, so that every machine finds the same graph. */
enum { CLAIM_WORK_MAX = 100000, TOTAL_WORK_MAX = 30000000 };

struct bl_spec_prover {
    const bl_spec *spec;
    const bl_spec_effects *effects;
    bl_symbolic state;
};

bl_spec_prover *bl_spec_prover_new(const bl_spec *spec, const bl_spec_effects *effects)
{
    bl_spec_prover *prover = bl_allocate(1, sizeof *prover);
    if (prover != NULL) {
        prover->spec = spec;
        prover->effects = effects;
    }
    return prover;
}

void bl_spec_prover_free(bl_spec_prover *prover)
{
    free(prover);
}

bool bl_spec_prover_is_spent(const bl_spec_prover *prover)
{
    return prover->state.facts.work > TOTAL_WORK_MAX;
}

static bool has_value(bl_symbolic *state, const bl_spec_node *condition, bool value)
{
    return bl_symbolic_holds(state, condition) == value && !state->failed;
}

/* An alarm rings only when no state-based condition holds; of those, the first in the file runs. */
static bool was_its_turn(bl_spec_prover *prover, const bl_spec_claim *claim)
{
    const bl_spec *spec = prover->spec;
    const bl_spec_effects *own = &prover->effects[claim->cluster];
    const bool timed = spec->clusters[claim->cluster].kind != BL_CLUSTER_STATE;
    prover->state.write_count = 0;
    prover->state.failed = false;
    for (uint32_t other = 0; other < (timed ? spec->cluster_count : claim->cluster); other++) {
        const bl_spec_accesses *controls = &prover->effects[other].controls;
        prover->state.facts.work++;
        if (spec->clusters[other].kind == BL_CLUSTER_STATE &&
            (bl_spec_overlap(controls, &claim->given_order->controls) ||
             bl_spec_overlap(controls, &own->controls)) &&
            !has_value(&prover->state, spec->clusters[other].condition, false)) {
            return false;
        }
    }
    return true;
}

static bool path_refutes(bl_spec_prover *prover, const bl_spec_claim *claim)
{
    const bl_spec_cluster *cluster = &prover->spec->clusters[claim->cluster];
    bl_symbolic *state = &prover->state;
    state->write_count = state->draws = 0;
    state->failed = state->stopped = false;
    state->at_start = cluster->kind == BL_CLUSTER_START;
    if ((cluster->condition != NULL && !has_value(state, cluster->condition, true)) ||
        (claim->given_before && !has_value(state, claim->condition, claim->value))) {
        return false;
    }
    bl_symbolic_perform(state, cluster->actions);
    if (state->failed || state->stopped ||
        (claim->condition != NULL && has_value(state, claim->condition, claim->value))) {
        return false;
    }
    return claim->given_order == NULL || was_its_turn(prover, claim);
}

bl_spec_verdict bl_spec_prove(bl_spec_prover *prover, bl_spec_claim claim)
{
    bl_facts *facts = &prover->state.facts;
    const uint64_t work_before = facts->work;
    bl_facts_first_path(facts);
    do {
        if (facts->work - work_before > CLAIM_WORK_MAX || bl_spec_prover_is_spent(prover)) {
            return BL_GAVE_UP;
        }
        const bool refuted = path_refutes(prover, &claim);
        if (refuted || facts->overflowed) {
            return facts->overflowed ? BL_GAVE_UP : BL_NOT_PROVED;
        }
    } while (bl_facts_next_path(facts));
    return BL_PROVED;
}
