#include "bind/module.h"

void bl_lua_open_plot(lua_State *L)
{
    (void)L;
}
