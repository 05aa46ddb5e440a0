/* What the bindings of condition specifications share. */
#ifndef BL_BIND_SPEC_H
#define BL_BIND_SPEC_H

#include "bind/support.h"
#include "spec/replications.h"

/* A model built for one call's parameters. */
typedef struct {
    bl_spec *spec;
    bl_spec_graph *graph;
} bl_lua_analysis;

/* Reads the plain data of lua/burstlab/spec/reader.lua, leaving what it borrows on the stack. */
bl_spec_source bl_lua_spec_source(lua_State *L, int index);

/* Likewise for the option `parameters`. */
void bl_lua_spec_settings(bl_lua_options options, bl_spec_source *source);

/* Builds the model at index 1 for the option `parameters`, in a box that is left on the stack. */
bl_lua_analysis *bl_lua_spec_analyse(lua_State *L, bl_lua_options options);

/* Pushes the edges of the naive graph or, given a run's counts, the kept ones that never fired. */
void bl_lua_push_edges(lua_State *L, const bl_spec_graph *graph, const bl_spec_counts *counts);

/* Methods (spec_views.c, spec_run.c) */
int bl_lua_spec_parameters(lua_State *L);
int bl_lua_spec_attributes(lua_State *L);
int bl_lua_spec_clusters(lua_State *L);
int bl_lua_spec_diagnose(lua_State *L);
int bl_lua_spec_edges(lua_State *L);
int bl_lua_spec_run(lua_State *L);
int bl_lua_spec_log(lua_State *L);

#endif
