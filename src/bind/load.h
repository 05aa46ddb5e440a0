/* Loading and saving. Whatever can open a stream of events can take the options for saving it. */
#ifndef BL_BIND_LOAD_H
#define BL_BIND_LOAD_H

#include "bind/support.h"
#include "trace/load.h"
#include "trace/save.h"

/* The keys that bl_lua_save_options reads, to go in a list for bl_lua_check_options. */
#define BL_SAVE_KEYS "format", "scratch"

/* The result borrows from the table of options. */
bl_save_options bl_lua_save_options(bl_lua_options options);

/* Makes `options` read each line with the function on top of the stack, which must stay there. */
void bl_lua_use_reader(lua_State *L, bl_load_options *options);

void bl_lua_open_save(lua_State *L);

#endif
