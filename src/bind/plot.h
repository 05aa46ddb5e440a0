/* Shared by the bindings of charts. */
#ifndef BL_BIND_PLOT_H
#define BL_BIND_PLOT_H

#include "bind/support.h"
#include "plot/scale.h"

/* A chart's own copy of a list, so that redrawing a million points reads no Lua table. */
typedef struct {
    size_t count;
    double values[];
} bl_lua_vector;

const bl_lua_vector *bl_lua_check_vector(lua_State *L, int index);

/* Reads {label =, unit =, log =, min =, max =}. The table keeps the texts alive. */
bl_axis bl_lua_check_axis(lua_State *L, int index);

void bl_lua_open_vector(lua_State *L);

#endif
