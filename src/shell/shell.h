/* The parts of the program that own the terminal. Lua reaches them as `burstlab.terminal`. */
#ifndef BL_SHELL_SHELL_H
#define BL_SHELL_SHELL_H

#include <lua.h>
#include <stdbool.h>

/* Has Ctrl-C stop both the core's work and running Lua (interrupt.c). */
void bl_interrupt_install(lua_State *L);

/* Whether Ctrl-C was pressed since the last call; it then counts as dealt with. */
bool bl_interrupt_take(lua_State *L);

/* Shows the progress of long work on standard error, if that is a terminal (progress.c). */
void bl_progress_install(lua_State *L);

/* Each adds its functions to the table on top of the stack. */
void bl_shell_open_interrupt(lua_State *L);
void bl_shell_open_progress(lua_State *L);
void bl_shell_open_prompt(lua_State *L);
void bl_shell_open_screen(lua_State *L);

#endif
