/* bl.conflict */
#include "bind/replica.h"

#include <math.h>

#include "bind/module.h"
#include "bind/trace.h"
#include "replica/simulate.h"

#define RATE_RANGE BL_BETWEEN(1e-100, 1e100)

enum { ESTIMATE_EVENTS = 2000000, SIMULATION_EVENTS = 1000000000 };

typedef enum { METHOD_EXACT, METHOD_SIMULATE, METHOD_MARKOV } method;

static const char *const method_names[] = {
    [METHOD_EXACT] = "exact", [METHOD_SIMULATE] = "simulate", [METHOD_MARKOV] = "markov"};

bl_replication bl_lua_replication(bl_lua_options options)
{
    bl_replication replication = bl_replication_defaults();
    replication.replicas = (unsigned)bl_lua_option_integer(
        options, "replicas", replication.replicas, 1, BL_REPLICAS_MAX);
    replication.propagation = (bl_propagation)bl_lua_option_choice(
        options, "propagation", replication.propagation,
        BL_CHOICES(bl_propagation_names, bl_propagation_names));
    replication.writes_only = bl_lua_option_boolean(options, "writes_only", false);
    replication.by_site = bl_lua_option_boolean(options, "by_site", false);
    return replication;
}

static void free_staleness(void *staleness)
{
    bl_staleness_free(staleness);
}

const bl_staleness *bl_lua_push_staleness(lua_State *L, const bl_replication *replication)
{
    static const bl_lua_class staleness_class = {.name = "staleness", .free = free_staleness};
    bl_lua_box *box = bl_lua_new(L, &staleness_class);
    bl_staleness *staleness = NULL;
    bl_error error;
    bl_lua_raise_if(L, bl_staleness_new(replication, &staleness, &error), &error);
    box->object = staleness;
    return staleness;
}

static double looped_rate(lua_State *L, const bl_lua_file *file, const bl_conflict_run *run)
{
    const bl_events events = bl_trace_events(file->owner->trace);
    double rate = 0;
    bl_conflict_looped(bl_lua_push_staleness(L, &run->replication), &file->file, &events,
                       &(bl_conflict_curve){&run->mu, &rate, 1});
    return rate;
}

static double markov_rate(lua_State *L, const bl_conflict_run *run)
{
    if (run->replication.writes_only || run->replication.by_site) {
        bl_lua_fail(L, "the Markov solution knows only a rate of updates: it cannot go by "
                       "writes_only or by_site");
    }
    const double rate = run->arrivals.rate;
    return rate > 0 ? 1 / bl_conflict_markov_time(&run->replication, rate, run->mu) : 0;
}

static void push_result(lua_State *L, method used, double mu, const bl_conflict_result *result)
{
    static const char *const stop_names[BL_STOPS] = {
        [BL_STOP_PRECISE] = "precise", [BL_STOP_QUIET] = "quiet", [BL_STOP_LIMIT] = "limit"};
    static const bl_lua_column fields[] = {
        {"method", BL_SHOW_TEXT},
        {"mu", BL_SHOW_RATE},
        {"rate", BL_SHOW_RATE},
        {"mean_time", BL_SHOW_DURATION},
        {"half_width", BL_SHOW_DURATION},
        {"rate_half_width", BL_SHOW_RATE},
        {"events", BL_SHOW_COUNT},
        {"stopped", BL_SHOW_TEXT},
        {NULL, BL_SHOW_TEXT},
    };
    bl_lua_new_record(L, fields);
    bl_lua_set_string(L, "method", method_names[used]);
    bl_lua_set_number(L, "mu", mu);
    bl_lua_set_number(L, "rate", result->rate);
    bl_lua_set_number(L, "mean_time", 1 / result->rate);
    bl_lua_set_number(L, "half_width",
                      result->half_width > 0 ? result->half_width / result->rate : 0);
    bl_lua_set_number(L, "rate_half_width",
                      result->rate > 0 ? result->half_width * result->rate : 0);
    if (result->events > 0) {
        bl_lua_set_count(L, "events", result->events);
        bl_lua_set_string(L, "stopped", stop_names[result->stop]);
    }
}

/* Sets the arrivals from argument 1, and returns it if it is a file. */
static const bl_lua_file *read_subject(lua_State *L, bl_conflict_run *run)
{
    if (lua_type(L, 1) == LUA_TNUMBER) {
        run->arrivals.rate = bl_lua_number(L, 1, "the rate of updates", RATE_RANGE);
        return NULL;
    }
    run->arrivals = bl_lua_check_arrivals(L, 1);
    const bl_lua_file *file = bl_lua_test_file(L, 1);
    if (file == NULL && run->arrivals.part == BL_WHOLE) {
        bl_lua_fail(L,
                    "conflicts belong to one file: pass trace:file(name) or workload:model(name)");
    }
    if (file != NULL) {
        bl_error error;
        bl_lua_raise_if(L,
                        bl_replication_check(&run->replication,
                                             bl_trace_vocabulary(file->owner->trace), &error),
                        &error);
        run->lap = bl_time_seconds(file->file.window);
        if (run->lap == 0) {
            bl_lua_fail(L, "the trace's window has no length, so there is no rate to find");
        }
    }
    return file;
}

static int conflict(lua_State *L)
{
    static const char *const keys[] = {BL_REPLICATION_KEYS, "mu", "method", "seed",
                                       "max_events",        NULL};
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    const method asked = (method)bl_lua_option_choice(options, "method", METHOD_EXACT,
                                                      BL_CHOICES(method_names, method_names));
    bl_conflict_run run = {
        .replication = bl_lua_replication(options),
        .mu = bl_lua_option_number(options, "mu", 1, RATE_RANGE),
        .seed = bl_lua_option_seed(options),
        .max_events = (uint64_t)bl_lua_option_integer(
            options, "max_events", asked == METHOD_SIMULATE ? SIMULATION_EVENTS : ESTIMATE_EVENTS,
            1, INT64_C(1000) * SIMULATION_EVENTS),
    };
    const bl_lua_file *file = read_subject(L, &run);
    if (run.arrivals.open == NULL && asked == METHOD_SIMULATE) {
        bl_lua_fail(L, "a simulation needs a file or a model; a bare rate has the Markov solution");
    }
    const method used = run.arrivals.open == NULL ? METHOD_MARKOV : asked;

    bl_conflict_result result = {0};
    bl_error error;
    if (used == METHOD_MARKOV) {
        result.rate = markov_rate(L, &run);
    } else if (used == METHOD_SIMULATE) {
        bl_lua_raise_if(L, bl_conflict_simulate(&run, bl_lua_task(L), &result, &error), &error);
    } else if (file != NULL) {
        result.rate = looped_rate(L, file, &run);
    } else {
        bl_lua_raise_if(L, bl_conflict_estimate(&run, bl_lua_task(L), &result, &error), &error);
    }
    push_result(L, used, run.mu, &result);
    return 1;
}

void bl_lua_open_replica(lua_State *L)
{
    static const luaL_Reg functions[] = {{"conflict", conflict}, {NULL, NULL}};
    bl_lua_add_functions(L, NULL, functions);
}
