/* What the bindings of models share: the engines' options and results. */
#ifndef BL_BIND_WARP_H
#define BL_BIND_WARP_H

#include "bind/support.h"
#include "warp/engine.h"

#define BL_LUA_ENGINE_KEYS                                                                         \
    "engine", "workers", "seed", "window", "history", "lazy", "lag", "batch", "spread",            \
        "forced_rollbacks", "interleave", "profile"

/* Lets a program run the optimistic engines over its own workers instead of threads. */
typedef struct {
    /* A transport for one run, or NULL while the workers have other things to do. */
    bl_transport *(*begin_run)(void *self);
    void *self;
} bl_lua_ranks;

/* `ranks` must outlive the state. */
void bl_lua_set_ranks(lua_State *L, bl_lua_ranks *ranks);

/* Reads the options over `fallback`. Call it last before the run, as it claims the ranks. */
bl_warp_options bl_lua_engine_options(bl_lua_options options, bl_warp_options fallback);

/* Sets the engine's fields in the table on top of the stack. */
void bl_lua_set_engine_result(lua_State *L, const bl_warp_options *options,
                              const bl_warp_result *result);

/* Adds PHOLD to the module on top of the stack. */
void bl_lua_open_warp(lua_State *L);

#endif
