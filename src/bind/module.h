/* The C half of the Lua module, `burstlab.core`. */
#ifndef BL_BIND_MODULE_H
#define BL_BIND_MODULE_H

#include <lauxlib.h>
#include <lua.h>

__attribute__((visibility("default"))) int luaopen_burstlab_core(lua_State *L);

/* Adds to the module on top of the stack, or to its subtable `group` if that is not NULL. */
void bl_lua_add_functions(lua_State *L, const char *group, const luaL_Reg *functions);

/* Each adds one topic to the module on top of the stack, and leaves the stack as it was. */
void bl_lua_open_results(lua_State *L);
void bl_lua_open_system(lua_State *L);
void bl_lua_open_text(lua_State *L);
void bl_lua_open_json(lua_State *L);
void bl_lua_open_trace(lua_State *L);
void bl_lua_open_load(lua_State *L);
void bl_lua_open_dist(lua_State *L);
void bl_lua_open_burst(lua_State *L);
void bl_lua_open_replica(lua_State *L);
void bl_lua_open_workload(lua_State *L);
void bl_lua_open_plot(lua_State *L);
void bl_lua_open_queueing(lua_State *L);
void bl_lua_open_spec(lua_State *L);
void bl_lua_open_raid(lua_State *L);

#endif
