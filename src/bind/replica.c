#include "bind/module.h"

void bl_lua_open_replica(lua_State *L)
{
    (void)L;
}
