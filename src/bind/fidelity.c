/* The measurements behind bl.validate and bl.compare, which lua/burstlab/fidelity/ presents. */
#include <string.h>

#include "bind/module.h"
#include "bind/replica.h"
#include "bind/trace.h"
#include "bind/workload.h"
#include "fidelity/assess.h"
#include "fidelity/survey.h"
#include "workload/generate.h"

enum { WINDOWS_MAX = 1000000, BINS_MAX = 1000000 };

/* Pairs a file with its namesake in argument 2. Returns false if it has none. */
static bool find_stand_in(lua_State *L, bl_pairing *pairing)
{
    const bl_lua_model *model = bl_lua_test_model(L, 2);
    if (model != NULL) {
        pairing->workload = model->workload;
        pairing->model = model->number;
        return true;
    }
    const char *name = pairing->file.name;
    pairing->workload = bl_lua_test_workload(L, 2);
    if (pairing->workload != NULL) {
        return bl_names_find(pairing->workload->vocabulary.files, name, strlen(name),
                             &pairing->model);
    }
    const bl_trace *other = bl_lua_check_trace(L, 2)->trace;
    uint32_t number = 0;
    if (bl_trace_window(other) == 0 ||
        !bl_names_find(bl_trace_vocabulary(other)->files, name, strlen(name), &number)) {
        return false;
    }
    pairing->other = bl_trace_file(other, number);
    return true;
}

static void set_list(lua_State *L, const char *key, const double *values, size_t count)
{
    bl_lua_push_numbers(L, values, count);
    lua_setfield(L, -2, key);
}

static void set_measures(lua_State *L, const char *key, const bl_measures *measures, bool thorough)
{
    lua_newtable(L);
    bl_lua_set_number(L, "rate", measures->rate);
    set_list(L, "conflict", measures->conflict, BL_PAPER_RATES);
    set_list(L, "queue", measures->queue.response, BL_LOADS);
    if (thorough) {
        set_list(L, "dispersion", measures->dispersion, BL_SCALES);
        set_list(L, "autocorrelation", measures->autocorrelation, BL_LAGS);
    }
    lua_setfield(L, -2, key);
}

static bool is_stale(const bl_pairing *pairing, const bl_overrides *overrides)
{
    if (pairing->workload == NULL) {
        return false;
    }
    const bl_model_origin *origin = &pairing->workload->models[pairing->model].origin;
    const bl_override now = bl_overrides_find(overrides, pairing->file.name);
    return (origin->method == BL_FIT_AUTO || origin->method == BL_FIT_PAPER) &&
           (now.kind != origin->override.kind ||
            (now.kind != BL_OVERRIDE_NONE && now.seconds != origin->override.seconds));
}

static void append_row(lua_State *L, const bl_pairing *pairing, const bl_overrides *overrides,
                       bool thorough)
{
    double errors[BL_PAPER_RATES];
    for (size_t rate = 0; rate < BL_PAPER_RATES; rate++) {
        errors[rate] = bl_conflict_error(pairing, rate);
    }
    lua_newtable(L);
    bl_lua_set_string(L, "name", pairing->file.name);
    bl_lua_set_count(L, "events", pairing->file.count);
    bl_lua_set_boolean(L, "stale", is_stale(pairing, overrides));
    set_list(L, "errors", errors, BL_PAPER_RATES);
    set_measures(L, "recorded", &pairing->recorded, thorough);
    set_measures(L, "synthetic", &pairing->synthetic, thorough);
    bl_lua_append(L);
}

/* (trace or file, stand-in, options) --> a row for each pair, and how many files had no pair. */
static int assess(lua_State *L)
{
    static const char *const keys[] = {"min_events", "name",        "seed",     "windows",
                                       "replicas",   "propagation", "thorough", NULL};
    lua_settop(L, 3);
    const bl_lua_file *file = bl_lua_test_file(L, 1);
    const bl_lua_trace *owner = file != NULL ? file->owner : bl_lua_check_trace(L, 1);
    const bl_lua_options options = bl_lua_check_options(L, 3, keys);
    const bl_replication replication = bl_lua_replication(options);
    const bl_assessment assessment = {
        bl_lua_push_staleness(L, &replication), bl_lua_option_seed(options),
        (uint32_t)bl_lua_option_integer(options, "windows", 0, 1, WINDOWS_MAX),
        bl_lua_option_boolean(options, "thorough", false)};
    size_t chosen = 1;
    const uint32_t *numbers =
        file != NULL ? &file->number : bl_lua_select_files(options, owner->trace, &chosen);
    bl_pairing *pairings = bl_lua_scratch(L, chosen, sizeof *pairings);
    size_t count = 0;
    for (size_t i = 0; i < chosen; i++) {
        bl_pairing *pairing = &pairings[count];
        pairing->file = bl_trace_file(owner->trace, numbers[i]);
        count += find_stand_in(L, pairing) && pairing->file.count > 0 && pairing->file.window > 0;
    }
    bl_error error;
    bl_lua_raise_if(L, bl_assess(&assessment, pairings, count, bl_lua_task(L), &error), &error);
    bl_lua_new_list(L, count);
    for (size_t i = 0; i < count; i++) {
        bl_lua_raise_if(L, bl_task_check(bl_lua_task(L), &error), &error);
        append_row(L, &pairings[i], &owner->overrides, assessment.thorough);
    }
    lua_pushinteger(L, (lua_Integer)(chosen - count));
    return 2;
}

static bl_status open_whole(lua_State *L, const bl_generation *request, bl_source **source,
                            bl_error *error)
{
    return request->workload != NULL
               ? bl_workload_source(request, bl_lua_task(L), source, error)
               : bl_trace_source(bl_lua_check_trace(L, 1)->trace, BL_WHOLE, source, error);
}

/* (trace or workload, options) --> its rates over time, and its hit ratios by size of cache. */
static int survey(lua_State *L)
{
    static const char *const keys[] = {"duration", "seed", "bins", "sizes", NULL};
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    bl_generation request = {bl_lua_test_workload(L, 1), BL_WHOLE, 0, bl_lua_option_seed(options),
                             true};
    request.duration =
        request.workload != NULL
            ? bl_time_from_seconds(bl_lua_option_number(options, "duration", 1, BL_DURATION))
            : bl_trace_window(bl_lua_check_trace(L, 1)->trace);
    if (request.duration == 0) {
        bl_lua_fail(L, "the window has no length, so there is no rate to find");
    }
    bl_survey found = {.bins = (size_t)bl_lua_option_integer(options, "bins", 1, 1, BINS_MAX),
                       .sizes = (size_t)bl_lua_option_integer(options, "sizes", 1, 1, INT32_MAX)};
    found.rates = bl_lua_scratch(L, found.bins, sizeof *found.rates);
    found.hit_ratios = bl_lua_scratch(L, found.sizes, sizeof *found.hit_ratios);
    bl_source *source = NULL;
    bl_error error;
    bl_lua_raise_if(L, open_whole(L, &request, &source, &error), &error);
    const bl_status status = bl_survey_source(source, bl_lua_task(L), &found, &error);
    bl_source_free(source);
    bl_lua_raise_if(L, status, &error);
    bl_lua_push_numbers(L, found.rates, found.bins);
    bl_lua_push_numbers(L, found.hit_ratios, found.sizes);
    return 2;
}

/* () --> the points at which each measure is taken. */
static int measure_points(lua_State *L)
{
    lua_newtable(L);
    set_list(L, "conflict", bl_paper_rates, BL_PAPER_RATES);
    set_list(L, "queue", bl_loads, BL_LOADS);
    set_list(L, "dispersion", bl_dispersion_scales, BL_SCALES);
    bl_lua_new_list(L, BL_LAGS);
    for (lua_Integer lag = 1; lag <= BL_LAGS; lag++) {
        lua_pushinteger(L, lag);
        bl_lua_append(L);
    }
    lua_setfield(L, -2, "autocorrelation");
    return 1;
}

void bl_lua_open_fidelity(lua_State *L)
{
    static const luaL_Reg plumbing[] = {
        {"assess", assess}, {"survey", survey}, {"measure_points", measure_points}, {NULL, NULL}};
    bl_lua_add_functions(L, "system", plumbing);
}
