/* The solvers, bounds and simulator of queueing networks, beneath lua/burstlab/queueing.lua. */
#include "bind/queueing.h"

#include "bind/module.h"
#include "queueing/bounds.h"
#include "queueing/routing.h"
#include "queueing/simulator.h"

static int solve_network(lua_State *L)
{
    static const char *const keys[] = {"method", "tolerance", "max_iterations", NULL};
    bl_mva_run run = bl_lua_mva_options(bl_lua_check_options(L, 2, keys));
    const bl_network network = bl_lua_check_network(L, 1);
    const bl_measures measures = bl_lua_new_measures(L, &network);
    bl_error error;
    bl_lua_raise_if(L, bl_mva_solve(&network, &run, bl_lua_task(L), &measures, &error), &error);
    bl_lua_push_measures(L, &network, &measures);
    bl_lua_set_string(L, "method", bl_mva_method_names[run.method]);
    if (run.method != BL_MVA_EXACT) {
        bl_lua_set_count(L, "iterations", run.convergence.steps);
    }
    return 1;
}

static int bound_network(lua_State *L)
{
    static const char *const keys[] = {"method", NULL};
    static const char *const methods[] = {
        [BL_BOUNDS_ASYMPTOTIC] = "asymptotic", [BL_BOUNDS_BALANCED] = "balanced"};
    static const bl_lua_column columns[] = {
        {"class", BL_SHOW_TEXT},
        {"throughput_low", BL_SHOW_RATE},
        {"throughput_high", BL_SHOW_RATE},
        {"response_low", BL_SHOW_DURATION},
        {"response_high", BL_SHOW_DURATION},
        {NULL, BL_SHOW_TEXT},
    };
    const bl_bounds_method method =
        (bl_bounds_method)bl_lua_option_choice(bl_lua_check_options(L, 2, keys), "method",
                                               BL_BOUNDS_BALANCED, BL_CHOICES(methods, methods));
    const bl_network network = bl_lua_check_network(L, 1);
    bl_class_bounds *bounds = bl_lua_scratch(L, network.class_count, sizeof *bounds);
    bl_error error;
    bl_lua_raise_if(L, bl_network_bounds(&network, method, bl_lua_task(L), bounds, &error), &error);
    bl_lua_new_table(L, columns, network.class_count);
    for (size_t c = 0; c < network.class_count; c++) {
        lua_newtable(L);
        bl_lua_set_string(L, "class", network.classes[c].name);
        bl_lua_set_number(L, "throughput_low", bounds[c].throughput.low);
        bl_lua_set_number(L, "throughput_high", bounds[c].throughput.high);
        bl_lua_set_number(L, "response_low", bounds[c].response.low);
        bl_lua_set_number(L, "response_high", bounds[c].response.high);
        bl_lua_append(L);
    }
    return 1;
}

/* Gives the visits; or nil, a message, and the station that it is about. */
static int count_visits(lua_State *L)
{
    lua_settop(L, 2);
    bl_routing routing = {0};
    size_t cells = 0;
    routing.entry = bl_lua_numbers(L, 1, "entry", BL_BETWEEN(0, 1), &routing.count);
    routing.next = bl_lua_numbers(L, 2, "routing", BL_BETWEEN(0, 1), &cells);
    if (routing.count > BL_ROUTED_STATIONS_MAX || cells != routing.count * routing.count) {
        bl_lua_fail(L, "routing must be square, with at most %d stations", BL_ROUTED_STATIONS_MAX);
    }
    double *visits = bl_lua_scratch(L, routing.count, sizeof *visits);
    size_t trap = 0;
    bl_error error;
    const bl_status status = bl_routing_visits(&routing, visits, &trap, &error);
    if (status == BL_INVALID) {
        lua_pushnil(L);
        lua_pushstring(L, error.message);
        lua_pushinteger(L, (lua_Integer)trap + 1);
        return 3;
    }
    bl_lua_raise_if(L, status, &error);
    bl_lua_push_numbers(L, visits, routing.count);
    return 1;
}

static int arrival_rate(lua_State *L)
{
    lua_pushnumber(L, bl_lua_check_arrivals(L, 1).rate);
    return 1;
}

/* The table at `index` has {arrivals =, share =} at the number of each class that is not Poisson.
 */
static const bl_inflow_plan *check_inflows(lua_State *L, int index, size_t classes)
{
    static const char *const keys[] = {"arrivals", "share", NULL};
    luaL_checktype(L, index, LUA_TTABLE);
    bl_inflow_plan *inflows = bl_lua_scratch(L, classes, sizeof *inflows);
    for (size_t c = 0; c < classes; c++) {
        lua_rawgeti(L, index, (lua_Integer)c + 1);
        const bl_lua_options fields = bl_lua_check_options(L, -1, keys);
        inflows[c].share = bl_lua_option_number(fields, "share", 1, (bl_lua_range){0, 1, true});
        if (bl_lua_push_option(fields, "arrivals")) {
            inflows[c].arrivals = bl_lua_check_arrivals(L, lua_gettop(L));
            lua_pop(L, 1);
        }
        lua_pop(L, 1);
    }
    return inflows;
}

/* The arguments are a network, its inflows, the default duration, and options. */
static int simulate_network(lua_State *L)
{
    static const char *const keys[] = {"duration",   "warmup",  "replications", "seed",
                                       "discipline", "service", "arrivals",     NULL};
    static const char *const disciplines[] = {
        [BL_PROCESSOR_SHARING] = "ps", [BL_FIRST_COME_FIRST_SERVED] = "fcfs"};
    static const char *const laws[] = {
        [BL_SERVICE_EXPONENTIAL] = "exponential", [BL_SERVICE_CONSTANT] = "constant"};
    lua_settop(L, 4);
    const bl_lua_options options = bl_lua_check_options(L, 4, keys);
    const bl_experiment experiment =
        bl_lua_experiment_options(options, bl_lua_number(L, 3, "the duration", BL_POSITIVE));
    const bl_network network = bl_lua_check_network(L, 1);
    const bl_network_simulation simulation = {
        .network = &network,
        .inflows = check_inflows(L, 2, network.class_count),
        .discipline = (bl_discipline)bl_lua_option_choice(options, "discipline", 0,
                                                          BL_CHOICES(disciplines, disciplines)),
        .service =
            (bl_service_law)bl_lua_option_choice(options, "service", 0, BL_CHOICES(laws, laws)),
    };
    const bl_estimates estimates = {bl_lua_new_measures(L, &network),
                                    bl_lua_new_measures(L, &network)};
    bl_error error;
    bl_lua_raise_if(
        L, bl_network_simulate(&simulation, &experiment, bl_lua_task(L), &estimates, &error),
        &error);
    bl_lua_push_estimates(L, &network, &estimates);
    bl_lua_set_experiment(L, &experiment);
    bl_lua_set_string(L, "discipline", disciplines[simulation.discipline]);
    bl_lua_set_string(L, "service", laws[simulation.service]);
    return 1;
}

void bl_lua_open_queueing(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"solve_network", solve_network},       {"bound_network", bound_network},
        {"simulate_network", simulate_network}, {"count_visits", count_visits},
        {"arrival_rate", arrival_rate},         {NULL, NULL},
    };
    bl_lua_add_functions(L, "system", functions);
    bl_lua_open_kmeans(L);
    bl_lua_open_storage(L);
}
