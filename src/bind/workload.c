#include "bind/module.h"

void bl_lua_open_workload(lua_State *L)
{
    (void)L;
}
