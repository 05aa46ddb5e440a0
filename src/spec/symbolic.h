/* Runs conditions and actions on symbolic values, along one path of a bl_facts. */
#ifndef BL_SPEC_SYMBOLIC_H
#define BL_SPEC_SYMBOLIC_H

#include "spec/facts.h"
#include "spec/specification.h"

enum { BL_WRITES_MAX = 600 };

typedef struct {
    const bl_spec_variable *variable;
    bl_linear index;
    bl_linear value;
    bool unknown; /* any member may have been given any value */
} bl_symbolic_write;

typedef struct {
    bl_facts facts;
    bl_symbolic_write writes[BL_WRITES_MAX];
    size_t write_count; /* 0 gives the state before the cluster */
    size_t draws;
    bool at_start; /* that state is the first values, where otherwise it is any state */
    bool failed;   /* a run would have ended in an error */
    bool stopped;
} bl_symbolic;

bool bl_symbolic_holds(bl_symbolic *state, const bl_spec_node *condition);
void bl_symbolic_perform(bl_symbolic *state, const bl_spec_node *actions);

#endif
