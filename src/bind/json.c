/* Plain Lua data to and from JSON, and stored documents. */

#include "base/document.h"
#include "base/text.h"
#include "bind/module.h"
#include "bind/support.h"

enum { DEEPEST = 64 };

static void drop(void *value)
{
    json_decref(value);
}

static const bl_lua_class json_class = {.name = "JSON value", .free = drop};

static void push_value(lua_State *L, json_t *value);

static void push_container(lua_State *L, json_t *value)
{
    luaL_checkstack(L, LUA_MINSTACK, "JSON nests too deeply");
    lua_newtable(L);
    for (size_t i = 0; i < json_array_size(value); i++) {
        push_value(L, json_array_get(value, i));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    for (void *at = json_object_iter(value); at != NULL; at = json_object_iter_next(value, at)) {
        push_value(L, json_object_iter_value(at));
        lua_setfield(L, -2, json_object_iter_key(at));
    }
}

static void push_value(lua_State *L, json_t *value)
{
    if (json_is_string(value)) {
        lua_pushlstring(L, json_string_value(value), json_string_length(value));
    } else if (json_is_integer(value)) {
        lua_pushinteger(L, json_integer_value(value));
    } else if (json_is_real(value)) {
        lua_pushnumber(L, json_real_value(value));
    } else if (json_is_boolean(value)) {
        lua_pushboolean(L, json_is_true(value));
    } else if (json_is_null(value)) {
        lua_pushnil(L);
    } else {
        push_container(L, value);
    }
}

static int push_protected(lua_State *L)
{
    push_value(L, lua_touserdata(L, 1));
    return 1;
}

void bl_lua_push_json(lua_State *L, json_t *value)
{
    if (value == NULL) {
        bl_lua_fail(L, "out of memory");
    }
    lua_pushcfunction(L, push_protected);
    lua_pushlightuserdata(L, value);
    const int outcome = lua_pcall(L, 1, 1, 0);
    json_decref(value);
    if (outcome != LUA_OK) {
        lua_error(L);
    }
}

/* A shell for the value on top of the stack: whole for a scalar, still empty for a table. */
static json_t *start_value(lua_State *L)
{
    size_t length = 0;
    switch (lua_type(L, -1)) {
    case LUA_TNIL:
        return json_null();
    case LUA_TBOOLEAN:
        return json_boolean(lua_toboolean(L, -1));
    case LUA_TNUMBER:
        if (lua_isinteger(L, -1)) {
            return json_integer(lua_tointeger(L, -1));
        }
        return json_real(bl_lua_number(L, -1, "a stored number", BL_ANY_FINITE));
    case LUA_TSTRING: {
        const char *text = lua_tolstring(L, -1, &length);
        if (!bl_text_is_valid(text, length)) {
            bl_lua_fail(L, "only UTF-8 text can be stored, not '%.80s'", text);
        }
        return json_stringn_nocheck(text, length);
    }
    case LUA_TTABLE:
        lua_pushnil(L);
        if (lua_next(L, -2) == 0) {
            return json_array();
        }
        lua_pop(L, 2);
        return lua_rawlen(L, -1) > 0 ? json_array() : json_object();
    default:
        bl_lua_fail(L, "a %s cannot be stored as data", luaL_typename(L, -1));
    }
}

static void fill(lua_State *L, json_t *value, int depth);

/* Pops the value on top into `parent`, which owns it before anything else can raise. */
static void adopt(lua_State *L, json_t *parent, const char *key, int depth)
{
    json_t *child = start_value(L);
    if ((key != NULL ? json_object_set_new(parent, key, child)
                     : json_array_append_new(parent, child)) != 0) {
        bl_lua_fail(L, "out of memory, or a key that is not UTF-8");
    }
    fill(L, child, depth + 1);
    lua_pop(L, 1);
}

static void fill(lua_State *L, json_t *value, int depth)
{
    if (depth > DEEPEST) {
        bl_lua_fail(L, "data nests more than %d deep, or contains itself", DEEPEST);
    }
    luaL_checkstack(L, LUA_MINSTACK, "data nests too deeply");
    if (json_is_array(value)) {
        const lua_Integer count = (lua_Integer)lua_rawlen(L, -1);
        for (lua_Integer i = 1; i <= count; i++) {
            lua_rawgeti(L, -1, i);
            adopt(L, value, NULL, depth);
        }
    } else if (json_is_object(value)) {
        for (lua_pushnil(L); lua_next(L, -2) != 0;) {
            adopt(L, value, bl_lua_string(L, -2, "a key of stored data"), depth);
        }
    }
}

json_t *bl_lua_to_json(lua_State *L, int index)
{
    lua_pushvalue(L, index);
    bl_lua_box *box = bl_lua_new(L, &json_class);
    lua_insert(L, -2);
    box->object = start_value(L);
    if (box->object == NULL) {
        bl_lua_fail(L, "out of memory");
    }
    fill(L, box->object, 0);
    lua_pop(L, 1);
    return box->object;
}

static bl_document_format check_format(lua_State *L)
{
    return (bl_document_format){bl_lua_string(L, 2, "the format"),
                                (int)bl_lua_integer(L, 3, "the version", 1, INT32_MAX)};
}

static int save_document(lua_State *L)
{
    const char *path = bl_lua_string(L, 1, "the path");
    const bl_document_format format = check_format(L);
    luaL_checktype(L, 4, LUA_TTABLE);
    json_t *body = bl_lua_to_json(L, 4);
    luaL_argcheck(L, json_is_object(body), 4, "a table with named fields expected");
    bl_error error;
    bl_lua_raise_if(L, bl_document_save(path, &format, body, &error), &error);
    return 0;
}

static int load_document(lua_State *L)
{
    const char *path = bl_lua_string(L, 1, "the path");
    const bl_document_format format = check_format(L);
    json_t *document = NULL;
    bl_error error;
    bl_lua_raise_if(L, bl_document_load(path, &format, &document, &error), &error);
    bl_lua_push_json(L, document);
    return 1;
}

void bl_lua_open_json(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"save_document", save_document}, {"load_document", load_document}, {NULL, NULL}};
    bl_lua_add_functions(L, "system", functions);
}
