/* Clustering options and overrides, for the bindings that cluster or fit. */
#ifndef BL_BIND_BURST_H
#define BL_BIND_BURST_H

#include "bind/trace.h"
#include "burst/cluster.h"

#define BL_CLUSTER_KEYS "method", "threshold", "poisson_test", "level"

/* A threshold without a method asks for the paper's. */
bl_cluster_options bl_lua_cluster_options(bl_lua_options options);

/* Sets `override` on the table on top of the stack to text such as "gap 250ms", if there is one. */
void bl_lua_set_override(lua_State *L, bl_override override);

void bl_lua_open_overrides(lua_State *L);

#endif
