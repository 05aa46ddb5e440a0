#include <lauxlib.h>

#include "shell/host.h"
#include "shell/shell.h"

static int open_terminal(lua_State *L)
{
    lua_newtable(L);
    bl_shell_open_interrupt(L);
    bl_shell_open_progress(L);
    bl_shell_open_prompt(L);
    bl_shell_open_screen(L);
    return 1;
}

static void prepare(lua_State *L)
{
    bl_interrupt_install(L);
    bl_progress_install(L);
    luaL_requiref(L, "burstlab.terminal", open_terminal, false);
    lua_pop(L, 1);
}

int main(int argc, char **argv)
{
    return bl_host_run("burstlab.shell.main", prepare, argc, argv);
}
