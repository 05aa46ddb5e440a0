/* The shape of a model: its attributes' classes; its clusters' precedence, cohesion and parts. */
#ifndef BL_SPEC_STRUCTURE_H
#define BL_SPEC_STRUCTURE_H

#include "spec/incidence.h"

#define BL_NO_CLUSTER UINT32_MAX

typedef enum {
    BL_USE_NONE,    /* it can affect nothing but itself and other such */
    BL_USE_REPORT,  /* it affects only the report */
    BL_USE_WORKING, /* it affects actions */
    BL_USE_CONTROL  /* a condition reads it */
} bl_spec_use;

typedef struct {
    bool reachable;
    uint32_t depth;   /* the fewest edges from the start */
    uint32_t follows; /* the nearest cluster on every path to it, or BL_NO_CLUSTER */
    uint32_t part;    /* from 1; 0 for the start, and for those that only end the run */
    double cohesion;  /* the greatest share of its attributes that one object owns; NaN for none */
} bl_spec_standing;

typedef struct {
    bl_spec_standing clusters[BL_SPEC_CLUSTERS_MAX];
    uint32_t part_count;
    uint8_t uses[]; /* a bl_spec_use at the first cell of each variable */
} bl_spec_structure;

/* The caller frees *result with free(). */
BL_MUST_CHECK bl_status bl_spec_structure_new(const bl_spec_graph *graph, const bl_task *task,
                                              bl_spec_structure **result, bl_error *error);

#endif
