/* Workloads and models as Lua objects. */
#ifndef BL_BIND_WORKLOAD_H
#define BL_BIND_WORKLOAD_H

#include "bind/support.h"
#include "workload/workload.h"

const bl_workload *bl_lua_check_workload(lua_State *L, int index);
const bl_workload *bl_lua_test_workload(lua_State *L, int index);

typedef struct {
    const bl_workload *workload;
    uint32_t number;
} bl_lua_model;

/* Pushes a model of the workload object at `workload_index`. */
void bl_lua_push_model(lua_State *L, int workload_index, uint32_t number);
const bl_lua_model *bl_lua_test_model(lua_State *L, int index);

/* Sets what a list of models shows of one, on the table on top of the stack. */
void bl_lua_set_model(lua_State *L, const bl_workload *workload, uint32_t number);

/* The method `generate` of both classes, for one file or for BL_WHOLE. */
int bl_lua_generate(lua_State *L, const bl_workload *workload, uint32_t file);

void bl_lua_open_model(lua_State *L);
void bl_lua_open_fidelity(lua_State *L);

#endif
