#include "bind/module.h"

#include <gsl/gsl_errno.h>

#include "base/error.h"
#include "config.h"

void bl_lua_add_functions(lua_State *L, const char *group, const luaL_Reg *functions)
{
    if (group == NULL) {
        luaL_setfuncs(L, functions, 0);
        return;
    }
    luaL_getsubtable(L, -1, group);
    luaL_setfuncs(L, functions, 0);
    lua_pop(L, 1);
}

int luaopen_burstlab_core(lua_State *L)
{
    static void (*const topics[])(lua_State *) = {
        bl_lua_open_results, bl_lua_open_system,   bl_lua_open_text, bl_lua_open_json,
        bl_lua_open_trace,   bl_lua_open_load,     bl_lua_open_dist, bl_lua_open_burst,
        bl_lua_open_replica, bl_lua_open_workload, bl_lua_open_plot, bl_lua_open_queueing,
        bl_lua_open_spec,    bl_lua_open_raid,
    };
    gsl_set_error_handler_off();

    lua_newtable(L);
    lua_pushliteral(L, PACKAGE_VERSION);
    lua_setfield(L, -2, "version");
    for (size_t i = 0; i < BL_COUNT(topics); i++) {
        topics[i](L);
    }
    return 1;
}
