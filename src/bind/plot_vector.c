/* Packed lists of numbers, and the histograms and distributions made from them. */
#include <stdlib.h>

#include "bind/module.h"
#include "bind/plot.h"
#include "plot/bins.h"

enum { VECTOR_MAX = 1 << 28 };

static int vector_list(lua_State *L)
{
    const bl_lua_vector *self = bl_lua_check_vector(L, 1);
    bl_lua_push_numbers(L, self->values, self->count);
    return 1;
}

static int vector_length(lua_State *L)
{
    lua_pushinteger(L, (lua_Integer)bl_lua_check_vector(L, 1)->count);
    return 1;
}

static int vector_describe(lua_State *L)
{
    lua_pushfstring(L, "vector of %I numbers", (lua_Integer)bl_lua_check_vector(L, 1)->count);
    return 1;
}

static const bl_lua_class vector_class = {
    .name = "vector",
    .methods = (const luaL_Reg[]){{NULL, NULL}},
    .metamethods =
        (const luaL_Reg[]){{"__len", vector_length}, {"__tostring", vector_describe}, {NULL, NULL}},
    .free = free,
};

const bl_lua_vector *bl_lua_check_vector(lua_State *L, int index)
{
    return bl_lua_check(L, index, &vector_class);
}

static bl_lua_vector *push_vector(lua_State *L, size_t count)
{
    if (count > VECTOR_MAX) {
        bl_lua_fail(L, "a series can hold %d points at most", VECTOR_MAX);
    }
    bl_lua_vector *self =
        bl_lua_new_zeroed(L, &vector_class, sizeof *self + count * sizeof *self->values);
    self->count = count;
    return self;
}

/* vector(list, name): a hole in the list becomes NaN. A vector is returned as it is. */
static int vector_new(lua_State *L)
{
    const char *name = bl_lua_string(L, 2, "the name");
    if (bl_lua_test(L, 1, &vector_class) != NULL) {
        lua_settop(L, 1);
        return 1;
    }
    if (!lua_istable(L, 1)) {
        bl_lua_fail(L, "%s must be a list of numbers, not a %s", name, luaL_typename(L, 1));
    }
    bl_lua_vector *self = push_vector(L, (size_t)lua_rawlen(L, 1));
    for (size_t i = 0; i < self->count; i++) {
        const int type = lua_rawgeti(L, 1, (lua_Integer)i + 1);
        if (type != LUA_TNUMBER && type != LUA_TNIL) {
            bl_lua_fail(L, "%s[%zu] must be a number, not a %s", name, i + 1,
                        lua_typename(L, type));
        }
        self->values[i] = type == LUA_TNUMBER ? lua_tonumber(L, -1) : (double)NAN;
        lua_pop(L, 1);
    }
    return 1;
}

/* count_up(n): the vector 1, 2, ... n. */
static int count_up(lua_State *L)
{
    bl_lua_vector *self = push_vector(L, (size_t)bl_lua_integer(L, 1, "the count", 0, VECTOR_MAX));
    for (size_t i = 0; i < self->count; i++) {
        self->values[i] = (double)(i + 1);
    }
    return 1;
}

static void set_omissions(lua_State *L, const bl_omissions *omitted)
{
    bl_lua_set_count(L, "not_finite", omitted->not_finite);
    bl_lua_set_count(L, "not_positive", omitted->not_positive);
    bl_lua_set_count(L, "beyond", omitted->beyond);
}

/* histogram(vector, axis, bins) */
static int histogram(lua_State *L)
{
    const bl_lua_vector *sample = bl_lua_check_vector(L, 1);
    const bl_axis axis = bl_lua_check_axis(L, 2);
    const int64_t bins = lua_isnoneornil(L, 3) ? 0 : bl_lua_integer(L, 3, "bins", 1, BL_BINS_MAX);
    bl_histogram *result = bl_lua_scratch(L, 1, sizeof *result);
    bl_histogram_fill(result, sample->values, sample->count, &axis, (size_t)bins);
    lua_newtable(L);
    bl_lua_push_numbers(L, result->edges, result->count + 1);
    lua_setfield(L, -2, "edges");
    bl_lua_push_numbers(L, result->tallies, result->count);
    lua_setfield(L, -2, "counts");
    set_omissions(L, &result->omitted);
    return 1;
}

/* staircase(vector, axis) */
static int staircase(lua_State *L)
{
    const bl_lua_vector *sample = bl_lua_check_vector(L, 1);
    const bl_axis axis = bl_lua_check_axis(L, 2);
    lua_newtable(L);
    bl_lua_vector *values = push_vector(L, sample->count + 1);
    lua_setfield(L, -2, "values");
    bl_lua_vector *shares = push_vector(L, sample->count + 1);
    lua_setfield(L, -2, "shares");
    bl_staircase stairs = {.values = values->values, .shares = shares->values};
    bl_error error;
    bl_lua_raise_if(L, bl_staircase_fill(&stairs, sample->values, sample->count, &axis, &error),
                    &error);
    values->count = stairs.count;
    shares->count = stairs.count;
    set_omissions(L, &stairs.omitted);
    return 1;
}

void bl_lua_open_vector(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"vector", vector_new},   {"vector_list", vector_list}, {"count_up", count_up},
        {"histogram", histogram}, {"staircase", staircase},     {NULL, NULL},
    };
    bl_lua_define(L, &vector_class);
    bl_lua_add_functions(L, "system", functions);
}
