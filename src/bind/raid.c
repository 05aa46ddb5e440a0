#include "bind/module.h"

void bl_lua_open_raid(lua_State *L)
{
    (void)L;
}
