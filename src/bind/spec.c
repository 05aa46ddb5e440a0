#include "bind/module.h"

void bl_lua_open_spec(lua_State *L)
{
    (void)L;
}
