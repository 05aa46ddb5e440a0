/* Boxes: userdata that own a core object and turn stale, never dangling, once it is freed. */
#include "bind/support.h"

#include "base/memory.h"

/* Its address marks the metatables of boxes. */
static const char box_mark = 0;

static bl_lua_box *to_box(lua_State *L, int index)
{
    if (lua_type(L, index) != LUA_TUSERDATA || !lua_getmetatable(L, index)) {
        return NULL;
    }
    const bool marked = lua_rawgetp(L, -1, &box_mark) != LUA_TNIL;
    lua_pop(L, 2);
    return marked ? lua_touserdata(L, index) : NULL;
}

static int collect(lua_State *L)
{
    bl_lua_box *box = to_box(L, 1);
    if (box != NULL && box->object != NULL) {
        box->class->free(box->object);
        box->object = NULL;
    }
    return 0;
}

static int look_up(lua_State *L)
{
    lua_settop(L, 2);
    lua_pushvalue(L, 2);
    if (lua_rawget(L, lua_upvalueindex(1)) != LUA_TNIL) {
        return 1;
    }
    const bl_lua_box *box = to_box(L, 1);
    return box != NULL && box->class->field != NULL && lua_type(L, 2) == LUA_TSTRING &&
           box->class->field(L, lua_tostring(L, 2));
}

static void push_metatable(lua_State *L, const bl_lua_class *class)
{
    if (lua_rawgetp(L, LUA_REGISTRYINDEX, class) != LUA_TNIL) {
        return;
    }
    lua_pop(L, 1);
    lua_newtable(L);
    bl_lua_set_string(L, "__name", class->name);
    /* Hides the metatable, so that no script can free an object that is in use. */
    bl_lua_set_string(L, "__metatable", class->name);
    lua_pushcfunction(L, collect);
    lua_setfield(L, -2, "__gc");
    lua_pushboolean(L, true);
    lua_rawsetp(L, -2, &box_mark);
    lua_pushvalue(L, -1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, class);
}

void bl_lua_define(lua_State *L, const bl_lua_class *class)
{
    luaL_getsubtable(L, -1, "classes");
    luaL_getsubtable(L, -1, class->name);
    luaL_setfuncs(L, class->methods, 0);

    push_metatable(L, class);
    luaL_setfuncs(L, class->metamethods, 0);
    lua_insert(L, -2);
    lua_pushcclosure(L, look_up, 1);
    lua_setfield(L, -2, "__index");
    lua_pop(L, 2);
}

void bl_lua_add_methods(lua_State *L, const char *class_name, const luaL_Reg *methods)
{
    luaL_getsubtable(L, -1, "classes");
    luaL_getsubtable(L, -1, class_name);
    luaL_setfuncs(L, methods, 0);
    lua_pop(L, 2);
}

bl_lua_box *bl_lua_new(lua_State *L, const bl_lua_class *class)
{
    luaL_checkstack(L, LUA_MINSTACK, "too many objects");
    bl_lua_box *box = lua_newuserdatauv(L, sizeof *box, 1);
    *box = (bl_lua_box){.class = class};
    push_metatable(L, class);
    lua_setmetatable(L, -2);
    return box;
}

void *bl_lua_new_zeroed(lua_State *L, const bl_lua_class *class, size_t size)
{
    bl_lua_box *box = bl_lua_new(L, class);
    box->object = bl_allocate(1, size);
    if (box->object == NULL) {
        bl_lua_fail(L, "out of memory");
    }
    return box->object;
}

void bl_lua_anchor(lua_State *L, int owner)
{
    bl_lua_box *box = lua_touserdata(L, -1);
    box->owner = lua_touserdata(L, owner);
    lua_pushvalue(L, owner);
    lua_setiuservalue(L, -2, 1);
}

void bl_lua_push_owner(lua_State *L, int index)
{
    lua_getiuservalue(L, index, 1);
}

static void *live_object(lua_State *L, const bl_lua_box *box)
{
    for (const bl_lua_box *link = box; link != NULL; link = link->owner) {
        if (link->object == NULL) {
            bl_lua_fail(L, "this %s has already been collected", box->class->name);
        }
    }
    return box->object;
}

void *bl_lua_test(lua_State *L, int index, const bl_lua_class *class)
{
    const bl_lua_box *box = to_box(L, index);
    return box != NULL && box->class == class ? live_object(L, box) : NULL;
}

_Noreturn static void fail_type(lua_State *L, int index, const char *expected)
{
    luaL_typeerror(L, index, expected);
    __builtin_unreachable();
}

void *bl_lua_check(lua_State *L, int index, const bl_lua_class *class)
{
    void *object = bl_lua_test(L, index, class);
    if (object == NULL) {
        fail_type(L, index, class->name);
    }
    return object;
}

bl_arrivals bl_lua_check_arrivals(lua_State *L, int index)
{
    const bl_lua_box *box = to_box(L, index);
    if (box == NULL || box->class->arrivals == NULL) {
        fail_type(L, index, "trace, file, workload or model");
    }
    return box->class->arrivals(live_object(L, box));
}
