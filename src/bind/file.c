/* One file of a trace as a Lua object. */
#include <stdlib.h>
#include <string.h>

#include "bind/trace.h"
#include "trace/gaps.h"

static bl_arrivals file_arrivals(const void *object)
{
    const bl_lua_file *self = object;
    return bl_trace_arrivals(self->owner->trace, self->number);
}

static int file_times(lua_State *L)
{
    const bl_file *file = &bl_lua_check_file(L, 1)->file;
    bl_lua_push_seconds(L, file->times, file->count);
    return 1;
}

static int file_gaps(lua_State *L)
{
    const bl_file *file = &bl_lua_check_file(L, 1)->file;
    bl_time *gaps = bl_lua_scratch(L, bl_file_gap_count(file), sizeof *gaps);
    bl_file_gaps(file, gaps);
    bl_lua_push_seconds(L, gaps, bl_file_gap_count(file));
    return 1;
}

static int file_statistics(lua_State *L)
{
    static const bl_lua_column fields[] = {
        {"count", BL_SHOW_COUNT},     {"mean", BL_SHOW_DURATION}, {"sd", BL_SHOW_DURATION},
        {"median", BL_SHOW_DURATION}, {"cv", BL_SHOW_NUMBER},     {"lexis", BL_SHOW_DURATION},
        {"skewness", BL_SHOW_NUMBER}, {"min", BL_SHOW_DURATION},  {"max", BL_SHOW_DURATION},
        {"ties", BL_SHOW_COUNT},      {NULL, BL_SHOW_TEXT},
    };
    bl_gap_statistics gaps;
    bl_error error;
    bl_lua_raise_if(L, bl_file_gap_statistics(&bl_lua_check_file(L, 1)->file, &gaps, &error),
                    &error);
    bl_lua_new_record(L, fields);
    bl_lua_set_count(L, "count", gaps.count);
    bl_lua_set_number(L, "mean", gaps.mean);
    bl_lua_set_number(L, "sd", gaps.deviation);
    bl_lua_set_number(L, "median", gaps.median);
    bl_lua_set_number(L, "cv", gaps.variation);
    bl_lua_set_number(L, "lexis", gaps.lexis);
    bl_lua_set_number(L, "skewness", gaps.skewness);
    bl_lua_set_number(L, "min", gaps.least);
    bl_lua_set_number(L, "max", gaps.most);
    bl_lua_set_count(L, "ties", gaps.ties);
    return 1;
}

static int file_length(lua_State *L)
{
    lua_pushinteger(L, (lua_Integer)bl_lua_check_file(L, 1)->file.count);
    return 1;
}

static int file_equal(lua_State *L)
{
    const bl_lua_file *a = bl_lua_test_file(L, 1);
    const bl_lua_file *b = bl_lua_test_file(L, 2);
    lua_pushboolean(L, a != NULL && b != NULL && a->owner == b->owner && a->number == b->number);
    return 1;
}

static int file_describe(lua_State *L)
{
    const bl_file *file = &bl_lua_check_file(L, 1)->file;
    const char *events = bl_lua_push_plural(L, file->count, "event");
    lua_pushfstring(L, "file %s (%s)", bl_lua_push_printable(L, file->name), events);
    return 1;
}

static bool file_field(lua_State *L, const char *key)
{
    const bl_file *file = &bl_lua_check_file(L, 1)->file;
    if (strcmp(key, "name") == 0) {
        lua_pushstring(L, file->name);
    } else if (strcmp(key, "duration") == 0) {
        lua_pushnumber(L, bl_time_seconds(file->window));
    } else if (strcmp(key, "trace") == 0) {
        bl_lua_push_owner(L, 1);
    } else {
        return false;
    }
    return true;
}

static const bl_lua_class file_class = {
    .name = "file",
    .methods = (const luaL_Reg[]){{"times", file_times},
                                  {"gaps", file_gaps},
                                  {"statistics", file_statistics},
                                  {NULL, NULL}},
    .metamethods = (const luaL_Reg[]){{"__len", file_length},
                                      {"__eq", file_equal},
                                      {"__tostring", file_describe},
                                      {NULL, NULL}},
    .free = free,
    .field = file_field,
    .arrivals = file_arrivals,
};

void bl_lua_push_file(lua_State *L, int trace_index, uint32_t number)
{
    trace_index = lua_absindex(L, trace_index);
    bl_lua_trace *owner = bl_lua_check_trace(L, trace_index);
    bl_lua_file *self = bl_lua_new_zeroed(L, &file_class, sizeof *self);
    *self = (bl_lua_file){owner, number, bl_trace_file(owner->trace, number)};
    bl_lua_anchor(L, trace_index);
}

const bl_lua_file *bl_lua_check_file(lua_State *L, int index)
{
    return bl_lua_check(L, index, &file_class);
}

const bl_lua_file *bl_lua_test_file(lua_State *L, int index)
{
    return bl_lua_test(L, index, &file_class);
}

void bl_lua_open_file(lua_State *L)
{
    bl_lua_define(L, &file_class);
}
