#include "bind/module.h"

void bl_lua_open_burst(lua_State *L)
{
    (void)L;
}
