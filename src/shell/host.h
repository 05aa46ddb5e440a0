/* A Lua state that can `require "burstlab"`, whether the program is installed or not. */
#ifndef BL_SHELL_HOST_H
#define BL_SHELL_HOST_H

#include <lua.h>

/*
 * Calls `prepare`, then the function that the module `entry` returns, with the command line as a
 * table. Returns the exit status that it gives.
 */
int bl_host_run(const char *entry, void (*prepare)(lua_State *L), int argc, char **argv);

#endif
