#include "bind/module.h"

void bl_lua_open_load(lua_State *L)
{
    (void)L;
}
