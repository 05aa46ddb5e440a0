/* What a trace holds, as records and tables. */
#include "bind/trace.h"

#include "trace/totals.h"

static const bl_lua_column summary_fields[] = {
    {"format", BL_SHOW_TEXT},   {"events", BL_SHOW_COUNT},    {"files", BL_SHOW_COUNT},
    {"span", BL_SHOW_DURATION}, {"window", BL_SHOW_DURATION}, {"rate", BL_SHOW_RATE},
    {"reads", BL_SHOW_COUNT},   {"writes", BL_SHOW_COUNT},    {"others", BL_SHOW_COUNT},
    {"bytes", BL_SHOW_BYTES},   {"sites", BL_SHOW_COUNT},     {"skipped", BL_SHOW_COUNT},
    {NULL, BL_SHOW_TEXT},
};

static int trace_summary(lua_State *L)
{
    const bl_lua_trace *self = bl_lua_check_trace(L, 1);
    const bl_events events = bl_trace_events(self->trace);
    const bl_totals totals = bl_trace_totals(self->trace);
    bl_lua_new_record(L, summary_fields);
    bl_lua_set_string(L, "format", self->format != NULL ? self->format : "made");
    bl_lua_set_count(L, "events", events.count);
    bl_lua_set_count(L, "files", bl_trace_file_count(self->trace));
    bl_lua_set_seconds(L, "span", totals.span);
    bl_lua_set_seconds(L, "window", bl_trace_window(self->trace));
    bl_lua_set_count(L, "skipped", self->skipped);
    if (bl_trace_window(self->trace) > 0) {
        bl_lua_set_number(L, "rate", bl_trace_arrivals(self->trace, BL_WHOLE).rate);
    }
    if (events.op != NULL) {
        bl_lua_set_count(L, "reads", totals.reads);
        bl_lua_set_count(L, "writes", totals.writes);
        bl_lua_set_count(L, "others", events.count - totals.reads - totals.writes);
    }
    if (events.size != NULL) {
        bl_lua_set_number(L, "bytes", totals.bytes);
    }
    if (events.site != NULL) {
        bl_lua_set_count(L, "sites", bl_names_count(bl_trace_vocabulary(self->trace)->sites));
    }
    return 1;
}

static void push_event(lua_State *L, const bl_trace *trace, size_t row)
{
    const bl_vocabulary *names = bl_trace_vocabulary(trace);
    const bl_event event = bl_trace_event(trace, row);
    lua_createtable(L, 0, 4);
    bl_lua_set_seconds(L, "time", event.time);
    bl_lua_set_string(L, "file", bl_names_text(names->files, event.file));
    if (names->columns & BL_COLUMN_OP) {
        bl_lua_set_string(L, "op", bl_names_text(names->ops, event.op));
    }
    if (event.size != BL_NO_BYTES) {
        bl_lua_set_count(L, "size", (uint64_t)event.size);
    }
    if (event.offset != BL_NO_BYTES) {
        bl_lua_set_count(L, "offset", (uint64_t)event.offset);
    }
    if (event.site != BL_NO_SITE) {
        bl_lua_set_string(L, "site", bl_names_text(names->sites, event.site));
    }
}

/* Serves traces and files alike. */
static int list_events(lua_State *L)
{
    static const char *const keys[] = {"first", "limit", NULL};
    static const bl_lua_column columns[] = {
        {"time", BL_SHOW_INSTANT}, {"file", BL_SHOW_TEXT},    {"op", BL_SHOW_TEXT},
        {"size", BL_SHOW_BYTES},   {"offset", BL_SHOW_COUNT}, {"site", BL_SHOW_TEXT},
        {NULL, BL_SHOW_TEXT},
    };
    const bl_lua_file *file = bl_lua_test_file(L, 1);
    const bl_trace *trace = file != NULL ? file->owner->trace : bl_lua_check_trace(L, 1)->trace;
    const size_t count = file != NULL ? file->file.count : bl_trace_events(trace).count;
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    const size_t first = (size_t)bl_lua_option_integer(options, "first", 1, 1, BL_EVENTS_MAX) - 1;
    const size_t limit =
        (size_t)bl_lua_option_integer(options, "limit", BL_EVENTS_MAX, 0, BL_EVENTS_MAX);

    bl_lua_new_table(L, columns, 0);
    for (size_t i = first; i < count && i - first < limit; i++) {
        bl_error error;
        bl_lua_raise_if(L, bl_task_check(bl_lua_task(L), &error), &error);
        push_event(L, trace, file != NULL ? file->file.rows[i] : i);
        bl_lua_append(L);
    }
    return 1;
}

static int rate_over_time(lua_State *L)
{
    static const char *const keys[] = {"bins", NULL};
    static const bl_lua_column columns[] = {{"time", BL_SHOW_DURATION},
                                            {"events", BL_SHOW_COUNT},
                                            {"rate", BL_SHOW_RATE},
                                            {NULL, BL_SHOW_TEXT}};
    const bl_lua_file *file = bl_lua_test_file(L, 1);
    const bl_trace *trace = file != NULL ? file->owner->trace : bl_lua_check_trace(L, 1)->trace;
    const size_t bins =
        (size_t)bl_lua_option_integer(bl_lua_check_options(L, 2, keys), "bins", 60, 1, 1000000);
    const double width = bl_time_seconds(bl_trace_window(trace)) / (double)bins;
    uint64_t *counts = bl_lua_scratch(L, bins, sizeof *counts);
    bl_trace_count_by_time(trace, file != NULL ? file->number : BL_WHOLE, counts, bins);

    bl_lua_new_table(L, columns, bins);
    for (size_t bin = 0; bin < bins && width > 0; bin++) {
        lua_createtable(L, 0, 3);
        bl_lua_set_number(L, "time", width * (double)bin);
        bl_lua_set_count(L, "events", counts[bin]);
        bl_lua_set_number(L, "rate", (double)counts[bin] / width);
        bl_lua_append(L);
    }
    return 1;
}

static int trace_names(lua_State *L)
{
    static const char *const keys[] = {"min_events", "name", NULL};
    const bl_trace *trace = bl_lua_check_trace(L, 1)->trace;
    size_t count = 0;
    const uint32_t *numbers = bl_lua_select_files(bl_lua_check_options(L, 2, keys), trace, &count);
    bl_lua_new_list(L, count);
    for (size_t i = 0; i < count; i++) {
        lua_pushstring(L, bl_trace_file(trace, numbers[i]).name);
        bl_lua_append(L);
    }
    return 1;
}

void bl_lua_open_trace_views(lua_State *L)
{
    static const luaL_Reg trace_methods[] = {
        {"summary", trace_summary}, {"names", trace_names}, {NULL, NULL}};
    static const luaL_Reg common_methods[] = {
        {"events", list_events}, {"rate", rate_over_time}, {NULL, NULL}};
    bl_lua_add_methods(L, "trace", trace_methods);
    bl_lua_add_methods(L, "trace", common_methods);
    bl_lua_add_methods(L, "file", common_methods);
}
