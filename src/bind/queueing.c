#include "bind/module.h"

void bl_lua_open_queueing(lua_State *L)
{
    (void)L;
}
