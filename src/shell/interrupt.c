/*
 * Ctrl-C. The handler raises a flag, which the core polls, and sets a hook, which stops Lua at its
 * next instruction. The hook fires once, so that the code that tidies up afterwards can run.
 */
#include <signal.h>
#include <stdatomic.h>

#include "bind/support.h"
#include "shell/shell.h"

/* NOLINTBEGIN(*-avoid-non-const-global-variables): a signal handler can reach nothing else. */
static atomic_bool interrupted;
static lua_State *interruptible;
/* NOLINTEND(*-avoid-non-const-global-variables) */

bool bl_interrupt_take(lua_State *L)
{
    lua_sethook(L, NULL, 0, 0);
    return atomic_exchange(&interrupted, false);
}

static void stop_lua(lua_State *L, lua_Debug *where)
{
    (void)where;
    bl_interrupt_take(L);
    bl_lua_fail(L, "interrupted");
}

static void on_interrupt(int signal_number)
{
    (void)signal_number;
    atomic_store(&interrupted, true);
    /* NOLINTNEXTLINE(bugprone-signal-handler,cert-sig30-c): Lua makes this call signal-safe. */
    lua_sethook(interruptible, stop_lua, LUA_MASKCOUNT, 1);
}

void bl_interrupt_install(lua_State *L)
{
    interruptible = L;
    bl_lua_task(L)->cancel = &interrupted;
    /* No SA_RESTART: a read that waits on a pipe must come back. */
    struct sigaction action = {.sa_handler = on_interrupt};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
}

static int take_interrupt(lua_State *L)
{
    lua_pushboolean(L, bl_interrupt_take(L));
    return 1;
}

void bl_shell_open_interrupt(lua_State *L)
{
    lua_pushcfunction(L, take_interrupt);
    lua_setfield(L, -2, "take_interrupt");
}
