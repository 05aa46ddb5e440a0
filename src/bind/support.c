#include "bind/support.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

static const char task_key[] = "burstlab.task";

/* Below this, asking the system for its limits would cost more than the memory. */
enum { SCRATCH_ALWAYS_TRIED = 1 << 28 };

void bl_lua_fail(lua_State *L, const char *format, ...)
{
    bl_error error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error.message, sizeof error.message, format, arguments);
    va_end(arguments);
    lua_pushstring(L, error.message);
    lua_error(L);
    __builtin_unreachable();
}

bl_task *bl_lua_task(lua_State *L)
{
    lua_getfield(L, LUA_REGISTRYINDEX, task_key);
    bl_task *task = lua_touserdata(L, -1);
    lua_pop(L, 1);
    if (task == NULL) {
        task = bl_lua_scratch(L, 1, sizeof *task);
        task->threads = bl_processor_count();
        lua_setfield(L, LUA_REGISTRYINDEX, task_key);
    }
    return task;
}

void *bl_lua_scratch(lua_State *L, size_t count, size_t size)
{
    if (count > SCRATCH_ALWAYS_TRIED / size && count > bl_memory_limit() / size / 2) {
        bl_lua_fail(L, "out of memory: %zu values are too many to hold", count);
    }
    luaL_checkstack(L, LUA_MINSTACK, "too many lists");
    return memset(lua_newuserdatauv(L, count * size, 0), 0, count * size);
}
