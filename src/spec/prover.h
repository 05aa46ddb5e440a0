/*
 * Proves what holds after a cluster has run, by looking for a path through it that shows otherwise.
 * No method decides every such claim, so the search has a budget and may give up.
 */
#ifndef BL_SPEC_PROVER_H
#define BL_SPEC_PROVER_H

#include "spec/effects.h"

typedef struct bl_spec_prover bl_spec_prover;

/* "Whenever `cluster` runs and the run goes on, `condition` then has `value`, without an error." */
typedef struct {
    uint32_t cluster;
    const bl_spec_node *condition; /* NULL claims that the run never goes on */
    bool value;
    bool given_before; /* the condition had that value beforehand */

    /*
     * Optional, as the effects of a state-based cluster whose condition this is: the conditions
     * that are tested ahead of `cluster` were false beforehand. Those that concern neither are left
     * out.
     */
    const bl_spec_effects *given_order;
} bl_spec_claim;

typedef enum { BL_PROVED, BL_NOT_PROVED, BL_GAVE_UP } bl_spec_verdict;

/* `effects` has an item for each cluster. NULL when out of memory. */
bl_spec_prover *bl_spec_prover_new(const bl_spec *spec, const bl_spec_effects *effects);
void bl_spec_prover_free(bl_spec_prover *prover);

bl_spec_verdict bl_spec_prove(bl_spec_prover *prover, bl_spec_claim claim);

/* True once it has done all the work that it may, and gives up on every claim. */
bool bl_spec_prover_is_spent(const bl_spec_prover *prover);

#endif
