#include "shell/shell.h"

void bl_shell_open_screen(lua_State *L)
{
    (void)L;
}
