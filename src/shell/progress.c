#include "shell/shell.h"

void bl_shell_open_progress(lua_State *L)
{
    (void)L;
}

void bl_progress_install(lua_State *L)
{
    (void)L;
}
