/* Traces from Lua data: bl.trace, and the packed form that a saved sitting holds. */
#include <stdlib.h>
#include <string.h>

#include "bind/module.h"
#include "bind/trace.h"
#include "trace/builder.h"
#include "trace/pack.h"

#define ANY_INSTANT BL_BETWEEN(-BL_SECONDS_MAX, BL_SECONDS_MAX)

static void free_builder(void *builder)
{
    bl_builder_free(builder);
}

static const bl_lua_class builder_class = {.name = "trace builder", .free = free_builder};

static uint32_t intern(lua_State *L, bl_names *names, const char *name)
{
    uint32_t number = 0;
    bl_error error;
    bl_lua_raise_if(L, bl_names_intern(names, name, strlen(name), &number, &error), &error);
    return number;
}

static void add_event(lua_State *L, bl_builder *builder, bl_event event)
{
    bl_error error;
    bl_lua_raise_if(L, bl_builder_add(builder, &event, 1, &error), &error);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* In the order of their names, since the order of a Lua table changes from run to run. */
static void add_files(lua_State *L, int table, bl_builder *builder)
{
    size_t count = 0;
    for (lua_pushnil(L); lua_next(L, table) != 0; lua_pop(L, 1)) {
        count++;
    }
    const char **names = bl_lua_scratch(L, count, sizeof *names);
    size_t named = 0;
    for (lua_pushnil(L); named < count && lua_next(L, table) != 0; lua_pop(L, 1)) {
        names[named++] = bl_lua_string(L, -2, "a file's name");
    }
    qsort(names, named, sizeof *names, compare_names);

    for (size_t i = 0; i < named; i++) {
        const uint32_t file = intern(L, bl_builder_vocabulary(builder)->files, names[i]);
        lua_pushstring(L, names[i]);
        lua_rawget(L, table);
        size_t events = 0;
        const double *times = bl_lua_numbers(L, -1, names[i], ANY_INSTANT, &events);
        for (size_t k = 0; k < events; k++) {
            add_event(L, builder, bl_event_at(bl_time_from_seconds(times[k]), file));
        }
        lua_pop(L, 2);
    }
}

static const char *const event_keys[] = {"time", "file", "op", "size", "offset", "site", NULL};

static unsigned columns_used(lua_State *L, int list)
{
    unsigned columns = 0;
    for (lua_Integer i = 1; lua_rawgeti(L, list, i) != LUA_TNIL; i++) {
        const bl_lua_options row = bl_lua_check_options(L, -1, event_keys);
        columns |= bl_lua_push_option(row, "op") ? BL_COLUMN_OP : 0U;
        columns |= bl_lua_push_option(row, "size") ? BL_COLUMN_SIZE : 0U;
        columns |= bl_lua_push_option(row, "offset") ? BL_COLUMN_OFFSET : 0U;
        columns |= bl_lua_push_option(row, "site") ? BL_COLUMN_SITE : 0U;
        lua_settop(L, row.index - 1);
    }
    lua_pop(L, 1);
    return columns;
}

static bl_event read_event(bl_lua_options row, bl_vocabulary *names)
{
    lua_State *L = row.L;
    if (!bl_lua_push_option(row, "time") || !bl_lua_push_option(row, "file")) {
        bl_lua_fail(L, "every event needs a time and a file");
    }
    bl_event event = bl_event_at(bl_time_from_seconds(bl_lua_number(L, -2, "time", ANY_INSTANT)),
                                 intern(L, names->files, bl_lua_string(L, -1, "file")));
    event.size = bl_lua_option_integer(row, "size", BL_NO_BYTES, 0, INT64_MAX);
    event.offset = bl_lua_option_integer(row, "offset", BL_NO_BYTES, 0, INT64_MAX);
    const char *site = bl_lua_option_string(row, "site", NULL);
    event.site = site != NULL ? intern(L, names->sites, site) : BL_NO_SITE;
    const char *op = bl_lua_option_string(row, "op", "other");
    bl_error error;
    bl_lua_raise_if(L, bl_vocabulary_op(names, op, strlen(op), &event.op, &error), &error);
    return event;
}

static void add_events(lua_State *L, int list, bl_builder *builder)
{
    for (lua_Integer i = 1; lua_rawgeti(L, list, i) != LUA_TNIL; i++) {
        const bl_lua_options row = bl_lua_check_options(L, -1, event_keys);
        add_event(L, builder, read_event(row, bl_builder_vocabulary(builder)));
        lua_settop(L, row.index - 1);
    }
}

static const bl_window *read_window(bl_lua_options options, bl_window *window)
{
    if (!bl_lua_push_option(options, "window")) {
        return NULL;
    }
    size_t count = 0;
    const double *ends = bl_lua_numbers(options.L, -1, "window", ANY_INSTANT, &count);
    if (count != 2) {
        bl_lua_fail(options.L, "window must be two times, as in {0, 10}");
    }
    *window = (bl_window){bl_time_from_seconds(ends[0]), bl_time_from_seconds(ends[1])};
    return window;
}

static int make_trace(lua_State *L)
{
    static const char *const keys[] = {"files", "events", "window", NULL};
    const bl_lua_options options = bl_lua_check_options(L, 1, keys);
    bl_window ends;
    const bl_window *window = read_window(options, &ends);
    const bool by_file = bl_lua_push_option(options, "files");
    if (by_file == bl_lua_push_option(options, "events") || !lua_istable(L, -1)) {
        bl_lua_fail(L, "a trace needs either files = {name = {times}} or events = {rows}");
    }
    const int data = lua_gettop(L);
    const unsigned columns = by_file ? 0 : columns_used(L, data);

    bl_lua_box *guard = bl_lua_new(L, &builder_class);
    bl_builder *builder = NULL;
    bl_error error;
    bl_lua_raise_if(L, bl_builder_new(columns, &builder, &error), &error);
    guard->object = builder;
    (by_file ? add_files : add_events)(L, data, builder);

    bl_lua_trace *made = bl_lua_new_trace(L);
    bl_lua_raise_if(L, bl_builder_finish(builder, window, bl_lua_task(L), &made->trace, &error),
                    &error);
    return 1;
}

static int pack_trace(lua_State *L)
{
    const bl_lua_trace *self = bl_lua_check_trace(L, 1);
    json_t *packed = NULL;
    bl_error error;
    bl_lua_raise_if(L, bl_trace_pack(self->trace, bl_lua_task(L), &packed, &error), &error);
    bl_lua_push_json(L, packed);
    bl_lua_set_string(L, "format", self->format);
    bl_lua_set_count(L, "skipped", self->skipped);
    return 1;
}

/* A string that lives as long as the state, as a trace's format must. */
static const char *keep_for_good(lua_State *L, const char *text)
{
    luaL_getsubtable(L, LUA_REGISTRYINDEX, "burstlab.formats");
    if (lua_getfield(L, -1, text) == LUA_TNIL) {
        lua_pop(L, 1);
        bl_lua_set_string(L, text, text);
        lua_getfield(L, -1, text);
    }
    const char *kept = lua_tostring(L, -1);
    lua_pop(L, 2);
    return kept;
}

static int unpack_trace(lua_State *L)
{
    const json_t *packed = bl_lua_to_json(L, 1);
    const char *format = json_string_value(json_object_get(packed, "format"));
    bl_lua_trace *made = bl_lua_new_trace(L);
    made->format = format != NULL ? keep_for_good(L, format) : NULL;
    made->skipped = (uint64_t)json_integer_value(json_object_get(packed, "skipped"));
    bl_error error;
    bl_lua_raise_if(L, bl_trace_unpack(packed, bl_lua_task(L), &made->trace, &error), &error);
    return 1;
}

void bl_lua_open_trace_data(lua_State *L)
{
    static const luaL_Reg functions[] = {{"trace", make_trace}, {NULL, NULL}};
    static const luaL_Reg plumbing[] = {
        {"pack_trace", pack_trace}, {"unpack_trace", unpack_trace}, {NULL, NULL}};
    bl_lua_add_functions(L, NULL, functions);
    bl_lua_add_functions(L, "system", plumbing);
}
