#include "bind/module.h"

void bl_lua_open_dist(lua_State *L)
{
    (void)L;
}
