#include "shell/shell.h"

void bl_shell_open_prompt(lua_State *L)
{
    (void)L;
}
