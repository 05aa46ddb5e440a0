/* What the files behind diagnose.h share. */
#ifndef BL_SPEC_DIAGNOSIS_H
#define BL_SPEC_DIAGNOSIS_H

#include "spec/diagnose.h"
#include "spec/prover.h"
#include "spec/structure.h"

typedef struct {
    bl_spec *spec;
    const bl_spec_graph *graph;
    const bl_spec_structure *structure;
    bl_spec_prover *prover;
    bl_spec_findings *findings;
    bool out_of_memory;
} bl_diagnosis;

/* Drops a finding with the kind, line and subject of an earlier one. */
void bl_diagnosis_add(bl_diagnosis *diagnosis, bl_spec_finding_kind kind, uint32_t line,
                      const char *subject, const char *format, ...) BL_PRINTF(5, 6);

/* Whether any cluster but the start may change an attribute. */
bool bl_diagnosis_varies(const bl_diagnosis *diagnosis, const bl_spec_variable *variable);

/* For an attribute without a first value (unset.c). */
void bl_diagnose_unset(bl_diagnosis *diagnosis, const bl_spec_variable *variable);

/* Looks for a proof that other attributes always decide this one's value (redundancy.c). */
void bl_diagnose_determined(bl_diagnosis *diagnosis, const bl_spec_variable *variable);

#endif
