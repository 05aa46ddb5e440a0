/* Fitting, storing and scaling workloads. */
#include "bind/workload.h"

#include <string.h>

#include "bind/burst.h"
#include "bind/load.h"
#include "bind/module.h"
#include "trace/select.h"
#include "workload/fit.h"
#include "workload/generate.h"
#include "workload/stored.h"

#define FACTOR_RANGE BL_BETWEEN(1e-9, 1e9)

enum { COLLECTOR_NUDGE_KIB = 256 };

static const bl_lua_class workload_class;

const bl_workload *bl_lua_check_workload(lua_State *L, int index)
{
    return bl_lua_check(L, index, &workload_class);
}

const bl_workload *bl_lua_test_workload(lua_State *L, int index)
{
    return bl_lua_test(L, index, &workload_class);
}

static bl_lua_box *new_box(lua_State *L)
{
    /* The collector cannot see a workload's size, and would let dead ones pile up. */
    lua_gc(L, LUA_GCSTEP, COLLECTOR_NUDGE_KIB);
    return bl_lua_new(L, &workload_class);
}

static size_t profile_slots(bl_lua_options options)
{
    if (!bl_lua_push_option(options, "profile")) {
        return 0;
    }
    if (lua_isboolean(options.L, -1)) {
        return lua_toboolean(options.L, -1) ? BL_PROFILE_SLOTS_DEFAULT : 0;
    }
    return (size_t)bl_lua_integer(options.L, -1, "profile (true, or its number of slots)", 1,
                                  BL_PROFILE_SLOTS_MAX);
}

static bl_fit_options read_fit_options(lua_State *L)
{
    static const char *const keys[] = {BL_CLUSTER_KEYS, "fitter", "profile", "independent", NULL};
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    const bool of_paper =
        bl_lua_push_option(options, "threshold") || bl_lua_push_option(options, "fitter");
    bl_fit_options result = {
        .method = (bl_fit_method)bl_lua_option_choice(
            options, "method", of_paper ? BL_FIT_PAPER : BL_FIT_AUTO,
            (bl_lua_choices){bl_fit_method_names, sizeof *bl_fit_method_names, BL_FIT_METHODS}),
        .clustering = bl_cluster_defaults(),
        .fitter = (bl_johnson_method)bl_lua_option_choice(
            options, "fitter", BL_JOHNSON_DWLS,
            BL_CHOICES(bl_johnson_method_names, bl_johnson_method_names)),
        .profile_slots = profile_slots(options),
        .independent = bl_lua_option_boolean(options, "independent", false),
    };
    if (of_paper && result.method != BL_FIT_PAPER) {
        bl_lua_fail(L, "the options threshold and fitter belong to method \"paper\"; with any "
                       "method, an override sets a threshold");
    }
    if (result.method == BL_FIT_AUTO || result.method == BL_FIT_PAPER) {
        result.clustering = bl_lua_cluster_options(options);
    }
    return result;
}

static void push_fitted(lua_State *L, const bl_lua_trace *owner, uint32_t file)
{
    lua_settop(L, 2);
    bl_fit_options options = read_fit_options(L);
    options.overrides = &owner->overrides;
    bl_lua_box *box = new_box(L);
    bl_workload *workload = NULL;
    bl_error error;
    bl_lua_raise_if(
        L, bl_workload_fit(owner->trace, file, &options, bl_lua_task(L), &workload, &error),
        &error);
    box->object = workload;
}

static int trace_fit(lua_State *L)
{
    push_fitted(L, bl_lua_check_trace(L, 1), BL_WHOLE);
    return 1;
}

static int file_fit(lua_State *L)
{
    const bl_lua_file *file = bl_lua_check_file(L, 1);
    push_fitted(L, file->owner, file->number);
    bl_lua_push_model(L, -1, 0);
    return 1;
}

static int read_workload(lua_State *L)
{
    json_t *json = bl_lua_to_json(L, 1);
    bl_lua_box *box = new_box(L);
    bl_workload *workload = NULL;
    bl_error error;
    bl_lua_raise_if(L, bl_workload_from_json(json, bl_lua_task(L), &workload, &error), &error);
    box->object = workload;
    return 1;
}

static int load_workload(lua_State *L)
{
    const char *path = bl_lua_string(L, 1, "the path");
    bl_lua_box *box = new_box(L);
    bl_workload *workload = NULL;
    bl_error error;
    bl_lua_raise_if(L, bl_workload_load(path, bl_lua_task(L), &workload, &error), &error);
    box->object = workload;
    return 1;
}

static int workload_save(lua_State *L)
{
    const bl_workload *self = bl_lua_check_workload(L, 1);
    const char *path = bl_lua_string(L, 2, "the path");
    bl_error error;
    bl_lua_raise_if(L, bl_workload_save(self, path, bl_lua_task(L), &error), &error);
    return 0;
}

static int workload_description(lua_State *L)
{
    const bl_workload *self = bl_lua_check_workload(L, 1);
    json_t *json = NULL;
    bl_error error;
    bl_lua_raise_if(L, bl_workload_to_json(self, bl_lua_task(L), &json, &error), &error);
    bl_lua_push_json(L, json);
    return 1;
}

static int workload_scale(lua_State *L)
{
    static const char *const keys[] = {"files", "load", "seed", NULL};
    const bl_workload *self = bl_lua_check_workload(L, 1);
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    const bl_scaling scaling = {bl_lua_option_number(options, "files", 1, FACTOR_RANGE),
                                bl_lua_option_number(options, "load", 1, FACTOR_RANGE),
                                bl_lua_option_seed(options)};
    bl_lua_box *box = new_box(L);
    bl_workload *scaled = NULL;
    bl_error error;
    bl_lua_raise_if(L, bl_workload_scale(self, &scaling, bl_lua_task(L), &scaled, &error), &error);
    box->object = scaled;
    return 1;
}

static int workload_model(lua_State *L)
{
    const bl_names *names = bl_lua_check_workload(L, 1)->vocabulary.files;
    bl_lua_push_model(L, 1, bl_lua_find_name(L, names, bl_lua_string(L, 2, "the name"), "model"));
    return 1;
}

static int workload_has(lua_State *L)
{
    const bl_names *names = bl_lua_check_workload(L, 1)->vocabulary.files;
    const char *name = bl_lua_string(L, 2, "the name");
    uint32_t number = 0;
    lua_pushboolean(L, bl_names_find(names, name, strlen(name), &number));
    return 1;
}

static int workload_models(lua_State *L)
{
    static const char *const keys[] = {"min_events", "name", NULL};
    static const bl_lua_column columns[] = {
        {"name", BL_SHOW_TEXT},     {"events", BL_SHOW_COUNT}, {"kind", BL_SHOW_TEXT},
        {"bursts", BL_SHOW_COUNT},  {"cut", BL_SHOW_DURATION}, {"rate", BL_SHOW_RATE},
        {"override", BL_SHOW_TEXT}, {"intra", BL_SHOW_TEXT},   {"inter", BL_SHOW_TEXT},
        {"numbers", BL_SHOW_COUNT}, {NULL, BL_SHOW_TEXT},
    };
    const bl_workload *self = bl_lua_check_workload(L, 1);
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    const int64_t least = bl_lua_option_integer(options, "min_events", 0, 0, BL_EVENTS_MAX);
    const char *pattern = bl_lua_option_string(options, "name", NULL);
    uint32_t *order = bl_lua_scratch(L, self->count, sizeof *order);
    bl_error error;
    bl_lua_raise_if(L, bl_workload_by_rate(self, order, &error), &error);
    bl_lua_new_table(L, columns, 0);
    for (const uint32_t *number = order; number < order + self->count; number++) {
        if (self->models[*number].origin.events >= least &&
            (pattern == NULL ||
             bl_pattern_matches(pattern, bl_names_text(self->vocabulary.files, *number)))) {
            bl_lua_raise_if(L, bl_task_check(bl_lua_task(L), &error), &error);
            lua_newtable(L);
            bl_lua_set_model(L, self, *number);
            bl_lua_append(L);
        }
    }
    return 1;
}

static int workload_summary(lua_State *L)
{
    static const bl_lua_column fields[] = {
        {"method", BL_SHOW_TEXT},        {"files", BL_SHOW_COUNT},
        {"window", BL_SHOW_DURATION},    {"rate", BL_SHOW_RATE},
        {"bursty", BL_SHOW_COUNT},       {"poisson", BL_SHOW_COUNT},
        {"regular", BL_SHOW_COUNT},      {"curves", BL_SHOW_COUNT},
        {"tables", BL_SHOW_COUNT},       {"fallbacks", BL_SHOW_COUNT},
        {"restrained", BL_SHOW_COUNT},   {"recut", BL_SHOW_COUNT},
        {"overridden", BL_SHOW_COUNT},   {"profile", BL_SHOW_TEXT},
        {"most_numbers", BL_SHOW_COUNT}, {NULL, BL_SHOW_TEXT},
    };
    const bl_workload *self = bl_lua_check_workload(L, 1);
    const bl_census census = bl_workload_census(self);
    bl_lua_new_record(L, fields);
    bl_lua_set_string(L, "method", bl_workload_method(self));
    bl_lua_set_count(L, "files", self->count);
    bl_lua_set_number(L, "window", self->window > 0 ? bl_time_seconds(self->window) : (double)NAN);
    bl_lua_set_number(L, "rate", bl_workload_rate(self));
    for (size_t kind = 0; kind < BL_KINDS; kind++) {
        bl_lua_set_count(L, bl_file_kind_names[kind], census.kinds[kind]);
    }
    bl_lua_set_count(L, "curves", census.curves);
    bl_lua_set_count(L, "tables", census.tables);
    bl_lua_set_count(L, "fallbacks", census.fallbacks);
    bl_lua_set_count(L, "restrained", census.restrained);
    bl_lua_set_count(L, "recut", census.recut);
    bl_lua_set_count(L, "overridden", census.overridden);
    bl_lua_set_boolean(L, "profile", self->profile_count > 0);
    bl_lua_set_count(L, "most_numbers", census.most_numbers);
    return 1;
}

static bl_time read_duration(bl_lua_options options, const bl_workload *workload)
{
    const double seconds = bl_lua_option_number(options, "duration", 0, BL_DURATION);
    if (seconds == 0 && workload->window == 0) {
        bl_lua_fail(options.L, "give a duration: this workload has no window of its own");
    }
    return seconds > 0 ? bl_time_from_seconds(seconds) : workload->window;
}

int bl_lua_generate(lua_State *L, const bl_workload *workload, uint32_t file)
{
    static const char *const keys[] = {"duration", "seed", "out", BL_SAVE_KEYS, NULL};
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    const bl_generation request = {workload, file, read_duration(options, workload),
                                   bl_lua_option_seed(options), false};
    const char *path = bl_lua_option_string(options, "out", NULL);
    const bl_save_options saving = bl_lua_save_options(options);
    const bl_task *task = bl_lua_task(L);
    bl_error error;
    if (path != NULL) {
        uint64_t count = 0;
        bl_lua_raise_if(L, bl_generate_file(&request, path, &saving, task, &count, &error), &error);
        lua_pushinteger(L, (lua_Integer)count);
        return 1;
    }
    if (saving.format != BL_SAVE_BY_SUFFIX || saving.scratch != NULL) {
        bl_lua_fail(L, "the options format and scratch need 'out', the file to write");
    }
    bl_lua_trace *synthetic = bl_lua_new_trace(L);
    bl_lua_raise_if(L, bl_generate_trace(&request, task, &synthetic->trace, &error), &error);
    if (file != BL_WHOLE) {
        bl_lua_push_file(L, -1, 0);
    }
    return 1;
}

static int workload_generate(lua_State *L)
{
    return bl_lua_generate(L, bl_lua_check_workload(L, 1), BL_WHOLE);
}

static int workload_length(lua_State *L)
{
    lua_pushinteger(L, bl_lua_check_workload(L, 1)->count);
    return 1;
}

static int workload_describe(lua_State *L)
{
    const bl_workload *self = bl_lua_check_workload(L, 1);
    char rate[32];
    snprintf(rate, sizeof rate, "%.4g", bl_workload_rate(self));
    lua_pushfstring(L, "workload of %s (%s) at %s events/s",
                    bl_lua_push_plural(L, self->count, "file"), bl_workload_method(self), rate);
    return 1;
}

static bool workload_field(lua_State *L, const char *key)
{
    const bl_workload *self = bl_lua_check_workload(L, 1);
    if (strcmp(key, "method") == 0) {
        lua_pushstring(L, bl_workload_method(self));
    } else if (strcmp(key, "rate") == 0) {
        lua_pushnumber(L, bl_workload_rate(self));
    } else if (strcmp(key, "duration") == 0 && self->window > 0) {
        lua_pushnumber(L, bl_time_seconds(self->window));
    } else if (strcmp(key, "origin") == 0 && self->window > 0) {
        lua_pushnumber(L, bl_time_seconds(self->origin));
    } else {
        return false;
    }
    return true;
}

static void free_workload(void *object)
{
    bl_workload_free(object);
}

static bl_arrivals workload_arrivals(const void *object)
{
    return bl_workload_arrivals(object, BL_WHOLE);
}

static const bl_lua_class workload_class = {
    .name = "workload",
    .methods = (const luaL_Reg[]){{"model", workload_model},
                                  {"has", workload_has},
                                  {"models", workload_models},
                                  {"summary", workload_summary},
                                  {"generate", workload_generate},
                                  {"scale", workload_scale},
                                  {"description", workload_description},
                                  {"save", workload_save},
                                  {NULL, NULL}},
    .metamethods = (const luaL_Reg[]){{"__len", workload_length},
                                      {"__tostring", workload_describe},
                                      {NULL, NULL}},
    .free = free_workload,
    .field = workload_field,
    .arrivals = workload_arrivals,
};

void bl_lua_open_workload(lua_State *L)
{
    static const luaL_Reg functions[] = {{"load_workload", load_workload}, {NULL, NULL}};
    static const luaL_Reg plumbing[] = {{"read_workload", read_workload}, {NULL, NULL}};
    static const luaL_Reg trace_methods[] = {{"fit", trace_fit}, {NULL, NULL}};
    static const luaL_Reg file_methods[] = {{"fit", file_fit}, {NULL, NULL}};
    bl_lua_define(L, &workload_class);
    bl_lua_add_functions(L, NULL, functions);
    bl_lua_add_functions(L, "system", plumbing);
    bl_lua_add_methods(L, "trace", trace_methods);
    bl_lua_add_methods(L, "file", file_methods);
    bl_lua_open_model(L);
    bl_lua_open_fidelity(L);
}
