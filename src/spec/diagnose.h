/* Faults and redundancy that show in a model before it runs. */
#ifndef BL_SPEC_DIAGNOSE_H
#define BL_SPEC_DIAGNOSE_H

#include "spec/incidence.h"

typedef enum {
    BL_FOUND_ENDLESS,
    BL_FOUND_READ_BEFORE_SET,
    BL_FOUND_OUT_OF_RANGE,
    BL_FOUND_UNUSED,
    BL_FOUND_DETERMINED,
    BL_FOUND_UNREACHABLE,
    BL_FOUND_ISOLATED,
    BL_FOUND_NEVER_COMPLETES,
    BL_FOUND_NEVER_SET,
    BL_FOUND_UNHEARD,
    BL_FOUND_NO_SUCCESSOR,
    BL_FOUND_NO_STOP,
    BL_FOUND_PARTS
} bl_spec_finding_kind;

typedef struct {
    bl_spec_finding_kind kind;
    uint32_t line;
    const char *subject; /* borrowed from the specification */
    char detail[200];
} bl_spec_finding;

/* In the order of their lines. A zeroed list is empty, and the caller frees `items`. */
typedef struct {
    bl_spec_finding *items;
    size_t count;
    size_t capacity;
} bl_spec_findings;

const char *bl_spec_finding_name(bl_spec_finding_kind kind);

/* "error", "warning" or "note". */
const char *bl_spec_finding_severity(bl_spec_finding_kind kind);

/* `graph` is that of `spec`, which lends its memory to the conjectures that are tried. */
BL_MUST_CHECK bl_status bl_spec_diagnose(bl_spec *spec, const bl_spec_graph *graph,
                                         const bl_task *task, bl_spec_findings *findings,
                                         bl_error *error);

#endif
