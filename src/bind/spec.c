/* A condition specification as a Lua object. It keeps its declarations, to build again for each
 * call. */
#include "bind/spec.h"

#include <stdlib.h>
#include <string.h>

#include "bind/module.h"

typedef struct {
    uint32_t cluster_count;
} model;

static const bl_lua_class spec_class;

static void free_analysis(void *object)
{
    bl_lua_analysis *analysis = object;
    bl_spec_graph_free(analysis->graph);
    bl_spec_free(analysis->spec);
    free(analysis);
}

static bl_lua_analysis *build(lua_State *L, int data, bl_lua_options options)
{
    static const bl_lua_class guard = {.name = "analysis", .free = free_analysis};
    bl_spec_source source = bl_lua_spec_source(L, data);
    bl_lua_spec_settings(options, &source);
    bl_lua_analysis *analysis = bl_lua_new_zeroed(L, &guard, sizeof *analysis);
    bl_error error;
    bl_lua_raise_if(L, bl_spec_build(&source, &analysis->spec, &error), &error);
    /* The collector cannot see the core's memory, and would let a sweep pile up its models. */
    lua_gc(L, LUA_GCSTEP, (int)((sizeof *analysis->spec + analysis->spec->allocated) / 1024));
    return analysis;
}

static int spec_data(lua_State *L)
{
    bl_lua_check(L, 1, &spec_class);
    lua_getiuservalue(L, 1, 1);
    return 1;
}

bl_lua_analysis *bl_lua_spec_analyse(lua_State *L, bl_lua_options options)
{
    spec_data(L);
    bl_lua_analysis *analysis = build(L, lua_gettop(L), options);
    bl_error error;
    bl_lua_raise_if(L, bl_spec_graph_new(analysis->spec, bl_lua_task(L), &analysis->graph, &error),
                    &error);
    return analysis;
}

static int spec_new(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TTABLE);
    const bl_spec *spec = build(L, 1, (bl_lua_options){L, 0})->spec;
    model *self = bl_lua_new_zeroed(L, &spec_class, sizeof *self);
    self->cluster_count = spec->cluster_count;
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, 1);
    return 1;
}

static bool spec_field(lua_State *L, const char *key)
{
    static const char *const keys[] = {"name", "path", "summary", "source"};
    for (size_t i = 0; i < BL_COUNT(keys); i++) {
        if (strcmp(key, keys[i]) == 0) {
            spec_data(L);
            lua_getfield(L, -1, key);
            return true;
        }
    }
    return false;
}

static int spec_describe(lua_State *L)
{
    const uint32_t count = ((const model *)bl_lua_check(L, 1, &spec_class))->cluster_count;
    spec_field(L, "name");
    const char *name = bl_lua_push_printable(L, luaL_tolstring(L, -1, NULL));
    lua_pushfstring(L, "model %s (%s)", name, bl_lua_push_plural(L, count, "cluster"));
    return 1;
}

static const bl_lua_class spec_class = {
    .name = "spec",
    .methods = (const luaL_Reg[]){{"parameters", bl_lua_spec_parameters},
                                  {"attributes", bl_lua_spec_attributes},
                                  {"clusters", bl_lua_spec_clusters},
                                  {"diagnose", bl_lua_spec_diagnose},
                                  {"edges", bl_lua_spec_edges},
                                  {"run", bl_lua_spec_run},
                                  {"log", bl_lua_spec_log},
                                  {NULL, NULL}},
    .metamethods = (const luaL_Reg[]){{"__tostring", spec_describe}, {NULL, NULL}},
    .free = free,
    .field = spec_field,
};

void bl_lua_open_spec(lua_State *L)
{
    static const luaL_Reg plumbing[] = {
        {"spec_new", spec_new}, {"spec_data", spec_data}, {NULL, NULL}};
    bl_lua_define(L, &spec_class);
    luaL_getsubtable(L, -1, "system");
    luaL_setfuncs(L, plumbing, 0);
    lua_pop(L, 1);
}
