/*
 * Lists, records and tables. Lua supplies their metatables through bl.shapes: `list` is one, and
 * `record` and `table` are functions that make one from columns.
 */
#include "bind/support.h"

#include <limits.h>
#include <math.h>

#include "bind/module.h"

static const char shapes_key[] = "burstlab.shapes";

static const char *const kind_names[] = {
    [BL_SHOW_TEXT] = "text",         [BL_SHOW_COUNT] = "count",     [BL_SHOW_NUMBER] = "number",
    [BL_SHOW_DURATION] = "duration", [BL_SHOW_PERCENT] = "percent", [BL_SHOW_BYTES] = "bytes",
    [BL_SHOW_RATE] = "rate",         [BL_SHOW_INSTANT] = "instant",
};

void bl_lua_open_results(lua_State *L)
{
    luaL_getsubtable(L, LUA_REGISTRYINDEX, shapes_key);
    lua_setfield(L, -2, "shapes");
}

static int push_shape(lua_State *L, const char *name)
{
    luaL_getsubtable(L, LUA_REGISTRYINDEX, shapes_key);
    const int type = lua_getfield(L, -1, name);
    lua_remove(L, -2);
    return type;
}

static void set_metatable_if_any(lua_State *L)
{
    if (lua_istable(L, -1)) {
        lua_setmetatable(L, -2);
    } else {
        lua_pop(L, 1);
    }
}

static void push_sequence(lua_State *L, size_t count)
{
    luaL_checkstack(L, LUA_MINSTACK, "results nest too deeply");
    lua_createtable(L, count < INT_MAX ? (int)count : INT_MAX, 0);
}

void bl_lua_new_list(lua_State *L, size_t count)
{
    push_sequence(L, count);
    push_shape(L, "list");
    set_metatable_if_any(L);
}

void bl_lua_push_numbers(lua_State *L, const double *values, size_t count)
{
    bl_lua_new_list(L, count);
    for (size_t i = 0; i < count; i++) {
        lua_pushnumber(L, values[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

void bl_lua_push_seconds(lua_State *L, const bl_time *times, size_t count)
{
    bl_lua_new_list(L, count);
    for (size_t i = 0; i < count; i++) {
        lua_pushnumber(L, bl_time_seconds(times[i]));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

/* One metatable serves every result with the same columns. */
static void push_metatable(lua_State *L, const char *shape, const bl_lua_column *columns)
{
    luaL_getsubtable(L, LUA_REGISTRYINDEX, lua_pushfstring(L, "%s.%s", shapes_key, shape));
    lua_remove(L, -2);
    if (lua_rawgetp(L, -1, columns) == LUA_TNIL) {
        lua_pop(L, 1);
        if (push_shape(L, shape) == LUA_TFUNCTION) {
            lua_newtable(L);
            for (const bl_lua_column *column = columns; column->key != NULL; column++) {
                lua_pushfstring(L, "%s:%s", column->key, kind_names[column->kind]);
                bl_lua_append(L);
            }
            lua_call(L, 1, 1);
            lua_pushvalue(L, -1);
            lua_rawsetp(L, -3, columns);
        }
    }
    lua_remove(L, -2);
}

void bl_lua_new_record(lua_State *L, const bl_lua_column *columns)
{
    push_sequence(L, 0);
    push_metatable(L, "record", columns);
    set_metatable_if_any(L);
}

void bl_lua_new_table(lua_State *L, const bl_lua_column *columns, size_t rows)
{
    push_sequence(L, rows);
    push_metatable(L, "table", columns);
    set_metatable_if_any(L);
}

void bl_lua_append(lua_State *L)
{
    lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
}

void bl_lua_set_number(lua_State *L, const char *key, double value)
{
    if (!isnan(value)) {
        lua_pushnumber(L, value);
        lua_setfield(L, -2, key);
    }
}

void bl_lua_set_count(lua_State *L, const char *key, uint64_t value)
{
    lua_pushinteger(L, (lua_Integer)value);
    lua_setfield(L, -2, key);
}

void bl_lua_set_seconds(lua_State *L, const char *key, bl_time value)
{
    bl_lua_set_number(L, key, bl_time_seconds(value));
}

void bl_lua_set_string(lua_State *L, const char *key, const char *value)
{
    lua_pushstring(L, value);
    lua_setfield(L, -2, key);
}

void bl_lua_set_boolean(lua_State *L, const char *key, bool value)
{
    lua_pushboolean(L, value);
    lua_setfield(L, -2, key);
}
