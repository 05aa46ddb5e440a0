#include "bind/trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "bind/module.h"
#include "trace/select.h"

enum { COLLECTOR_NUDGE_KIB = 256 };

static void free_trace(void *object)
{
    bl_lua_trace *self = object;
    bl_trace_free(self->trace);
    bl_overrides_release(&self->overrides);
    free(self);
}

static bl_arrivals trace_arrivals(const void *object)
{
    return bl_trace_arrivals(((const bl_lua_trace *)object)->trace, BL_WHOLE);
}

uint32_t bl_lua_find_name(lua_State *L, const bl_names *names, const char *name, const char *what)
{
    uint32_t number = 0;
    if (bl_names_find(names, name, strlen(name), &number)) {
        return number;
    }
    bl_suggestion suggestion = {.word = name};
    const char *ending_alike = NULL;
    for (uint32_t i = 0; i < bl_names_count(names); i++) {
        const char *candidate = bl_names_text(names, i);
        const char *slash = strrchr(candidate, '/');
        if (ending_alike == NULL && slash != NULL && strcmp(slash + 1, name) == 0) {
            ending_alike = candidate;
        }
        bl_suggestion_offer(&suggestion, candidate);
    }
    const char *best = ending_alike != NULL ? ending_alike : suggestion.best;
    if (best != NULL) {
        bl_lua_fail(L, "no %s '%.300s'; did you mean '%.300s'?", what, name, best);
    }
    bl_lua_fail(L, "no %s '%.300s' among the %u here", what, name, bl_names_count(names));
}

static int trace_file(lua_State *L)
{
    const bl_names *names = bl_trace_vocabulary(bl_lua_check_trace(L, 1)->trace)->files;
    bl_lua_push_file(L, 1, bl_lua_find_name(L, names, bl_lua_string(L, 2, "the name"), "file"));
    return 1;
}

static int trace_has(lua_State *L)
{
    const bl_names *names = bl_trace_vocabulary(bl_lua_check_trace(L, 1)->trace)->files;
    const char *name = bl_lua_string(L, 2, "the name");
    uint32_t number = 0;
    lua_pushboolean(L, bl_names_find(names, name, strlen(name), &number));
    return 1;
}

const uint32_t *bl_lua_select_files(bl_lua_options options, const bl_trace *trace, size_t *count)
{
    const bl_file_query query = {
        .min_events = (size_t)bl_lua_option_integer(options, "min_events", 0, 0, BL_EVENTS_MAX),
        .name = bl_lua_option_string(options, "name", NULL),
    };
    uint32_t *numbers = bl_lua_scratch(options.L, bl_trace_file_count(trace), sizeof *numbers);
    bl_error error;
    bl_lua_raise_if(options.L, bl_trace_select_files(trace, &query, numbers, count, &error),
                    &error);
    return numbers;
}

static int trace_files(lua_State *L)
{
    static const char *const keys[] = {"min_events", "name", NULL};
    const bl_trace *trace = bl_lua_check_trace(L, 1)->trace;
    size_t count = 0;
    const uint32_t *numbers = bl_lua_select_files(bl_lua_check_options(L, 2, keys), trace, &count);
    bl_lua_new_list(L, count);
    for (size_t i = 0; i < count; i++) {
        bl_lua_push_file(L, 1, numbers[i]);
        bl_lua_append(L);
    }
    return 1;
}

/* Pushes the part of the trace at index 1 that `filter` keeps, with a copy of its overrides. */
static int push_part(lua_State *L, const bl_filter *filter)
{
    const bl_lua_trace *whole = bl_lua_check_trace(L, 1);
    bl_lua_trace *part = bl_lua_new_trace(L);
    part->format = whole->format;
    part->skipped = whole->skipped;
    bl_error error;
    bl_lua_raise_if(L, bl_trace_filter(whole->trace, filter, bl_lua_task(L), &part->trace, &error),
                    &error);
    bl_lua_raise_if(L, bl_overrides_copy(&whole->overrides, &part->overrides, &error), &error);
    return 1;
}

static int trace_window(lua_State *L)
{
    bl_filter filter = bl_filter_all(bl_lua_check_trace(L, 1)->trace);
    filter.from = bl_time_from_seconds(bl_lua_number(L, 2, "the start", BL_NOT_NEGATIVE));
    if (!lua_isnoneornil(L, 3)) {
        filter.to = bl_time_from_seconds(bl_lua_number(L, 3, "the end", BL_BETWEEN(0, HUGE_VAL)));
    }
    return push_part(L, &filter);
}

static int trace_busiest(lua_State *L)
{
    const bl_trace *trace = bl_lua_check_trace(L, 1)->trace;
    const bl_time length = bl_time_from_seconds(bl_lua_number(L, 2, "the length", BL_DURATION));
    const bl_filter filter = bl_filter_busiest(trace, length);
    return push_part(L, &filter);
}

static int trace_filter(lua_State *L)
{
    static const char *const keys[] = {"op",         "name",     "exclude",  "site",
                                       "min_events", "min_size", "max_size", NULL};
    bl_filter filter = bl_filter_all(bl_lua_check_trace(L, 1)->trace);
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    filter.op = bl_lua_option_string(options, "op", NULL);
    filter.name = bl_lua_option_string(options, "name", NULL);
    filter.exclude = bl_lua_option_string(options, "exclude", NULL);
    filter.site = bl_lua_option_string(options, "site", NULL);
    filter.min_events = (size_t)bl_lua_option_integer(options, "min_events", 0, 0, BL_EVENTS_MAX);
    filter.min_size = bl_lua_option_integer(options, "min_size", filter.min_size, 0, INT64_MAX);
    filter.max_size = bl_lua_option_integer(options, "max_size", filter.max_size, 0, INT64_MAX);
    return push_part(L, &filter);
}

static int trace_length(lua_State *L)
{
    lua_pushinteger(L, (lua_Integer)bl_trace_events(bl_lua_check_trace(L, 1)->trace).count);
    return 1;
}

static int trace_describe(lua_State *L)
{
    const bl_trace *trace = bl_lua_check_trace(L, 1)->trace;
    const bl_duration_text window = bl_duration_format(bl_time_seconds(bl_trace_window(trace)));
    const char *events = bl_lua_push_plural(L, bl_trace_events(trace).count, "event");
    const char *files = bl_lua_push_plural(L, bl_trace_file_count(trace), "file");
    lua_pushfstring(L, "trace of %s in %s over %s", events, files, window.text);
    return 1;
}

static bool trace_field(lua_State *L, const char *key)
{
    const bl_trace *trace = bl_lua_check_trace(L, 1)->trace;
    if (strcmp(key, "duration") == 0) {
        lua_pushnumber(L, bl_time_seconds(bl_trace_window(trace)));
    } else if (strcmp(key, "origin") == 0) {
        lua_pushnumber(L, bl_time_seconds(bl_trace_origin(trace)));
    } else {
        return false;
    }
    return true;
}

static const bl_lua_class trace_class = {
    .name = "trace",
    .methods = (const luaL_Reg[]){{"file", trace_file},
                                  {"has", trace_has},
                                  {"files", trace_files},
                                  {"window", trace_window},
                                  {"busiest", trace_busiest},
                                  {"filter", trace_filter},
                                  {NULL, NULL}},
    .metamethods =
        (const luaL_Reg[]){{"__len", trace_length}, {"__tostring", trace_describe}, {NULL, NULL}},
    .free = free_trace,
    .field = trace_field,
    .arrivals = trace_arrivals,
};

bl_lua_trace *bl_lua_new_trace(lua_State *L)
{
    /* The collector cannot see a trace's size, and would let dead ones pile up. */
    lua_gc(L, LUA_GCSTEP, COLLECTOR_NUDGE_KIB);
    return bl_lua_new_zeroed(L, &trace_class, sizeof(bl_lua_trace));
}

bl_lua_trace *bl_lua_check_trace(lua_State *L, int index)
{
    return bl_lua_check(L, index, &trace_class);
}

void bl_lua_open_trace(lua_State *L)
{
    bl_lua_define(L, &trace_class);
    bl_lua_open_file(L);
    bl_lua_open_trace_data(L);
    bl_lua_open_trace_views(L);
}
