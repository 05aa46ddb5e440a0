#include "bind/load.h"
#include "bind/module.h"

void bl_lua_open_load(lua_State *L)
{
    bl_lua_open_save(L);
}
