/* Traces and files as Lua objects, for the bindings that take or make them. */
#ifndef BL_BIND_TRACE_H
#define BL_BIND_TRACE_H

#include "bind/support.h"
#include "burst/overrides.h"

/* A trace with the analyst's overrides, which are all that can change. */
typedef struct {
    bl_trace *trace;
    bl_overrides overrides;
    const char *format; /* a static name, or NULL unless it was loaded */
    uint64_t skipped;   /* bad rows that loading passed over */
} bl_lua_trace;

/* Pushes a trace object, whose `trace` the caller fills before any script can see it. */
bl_lua_trace *bl_lua_new_trace(lua_State *L);
bl_lua_trace *bl_lua_check_trace(lua_State *L, int index);

typedef struct {
    bl_lua_trace *owner;
    uint32_t number;
    bl_file file;
} bl_lua_file;

/* Pushes a file of the trace object at `trace_index`. */
void bl_lua_push_file(lua_State *L, int trace_index, uint32_t number);
const bl_lua_file *bl_lua_check_file(lua_State *L, int index);
const bl_lua_file *bl_lua_test_file(lua_State *L, int index);

/* Finds a name, or raises with the closest one. `what` is "file" or the like. */
uint32_t bl_lua_find_name(lua_State *L, const bl_names *names, const char *name, const char *what);

/* The files that the options `min_events` and `name` pick, busiest first, in scratch memory. */
const uint32_t *bl_lua_select_files(bl_lua_options options, const bl_trace *trace, size_t *count);

void bl_lua_open_file(lua_State *L);
void bl_lua_open_trace_data(lua_State *L);
void bl_lua_open_trace_views(lua_State *L);

#endif
