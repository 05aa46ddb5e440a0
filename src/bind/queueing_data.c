/* Networks, options and measures between Lua and C. The Lua half gives the helpful errors. */
#include "bind/queueing.h"

enum { DEFAULT_REPLICATIONS = 10 };

#define DEFAULT_WARMUP_SHARE 0.2

/* Pops a value into the table at `keeper`, which keeps it from the collector. */
static void keep(lua_State *L, int keeper)
{
    lua_rawseti(L, keeper, (lua_Integer)lua_rawlen(L, keeper) + 1);
}

size_t bl_lua_push_members(bl_lua_options owner, const char *key, size_t most)
{
    lua_State *L = owner.L;
    const size_t count =
        bl_lua_push_option(owner, key) && lua_istable(L, -1) ? (size_t)lua_rawlen(L, -1) : 0;
    if (count == 0 || count > most) {
        bl_lua_fail(L, "%s must be a list of 1 to %zu tables", key, most);
    }
    return count;
}

static const char *kept_name(bl_lua_options fields, int keeper)
{
    const char *name = lua_pushstring(fields.L, bl_lua_option_string(fields, "name", "?"));
    keep(fields.L, keeper);
    return name;
}

static bl_job_class read_class(lua_State *L, int keeper)
{
    static const char *const keys[] = {"name", "population", "think", "rate", NULL};
    const bl_lua_options fields = bl_lua_check_options(L, -1, keys);
    bl_job_class class = {.name = kept_name(fields, keeper)};
    const double rate = bl_lua_option_number(fields, "rate", -1, BL_NOT_NEGATIVE);
    class.open = rate >= 0;
    if (class.open) {
        class.rate = rate;
    } else {
        class.population =
            (uint32_t)bl_lua_option_integer(fields, "population", 0, 0, BL_POPULATION_MAX);
        class.think = bl_lua_option_number(fields, "think", 0, BL_NOT_NEGATIVE);
    }
    return class;
}

static const double *kept_numbers(bl_lua_options fields, const char *key, bl_lua_range range,
                                  int keeper, size_t *count)
{
    if (!bl_lua_push_option(fields, key)) {
        return NULL;
    }
    const double *values = bl_lua_numbers(fields.L, -1, key, range, count);
    keep(fields.L, keeper);
    lua_pop(fields.L, 1);
    return values;
}

static void read_kind(bl_lua_options fields, int keeper, bl_station *station)
{
    const int64_t servers = bl_lua_option_integer(fields, "servers", 1, 1, BL_SERVERS_MAX);
    size_t levels = 0;
    station->rates =
        kept_numbers(fields, "rates", BL_BETWEEN(BL_RATE_MIN, BL_RATE_MAX), keeper, &levels);
    station->kind = BL_STATION_COPIES;
    station->count = (uint32_t)bl_lua_option_integer(fields, "copies", 1, 1, BL_SERVERS_MAX);
    if (bl_lua_option_boolean(fields, "delay", false)) {
        station->kind = BL_STATION_DELAY;
    } else if (servers > 1) {
        station->kind = BL_STATION_SERVERS;
        station->count = (uint32_t)servers;
    } else if (station->rates != NULL) {
        if (levels == 0 || levels > BL_SERVERS_MAX) {
            bl_lua_fail(fields.L, "rates must hold 1 to %d numbers", BL_SERVERS_MAX);
        }
        station->kind = BL_STATION_RATES;
        station->count = (uint32_t)levels;
    }
}

static bl_station read_station(lua_State *L, size_t classes, int keeper)
{
    static const char *const keys[] = {"name",   "demand", "visits", "servers",
                                       "copies", "rates",  "delay",  NULL};
    const bl_lua_options fields = bl_lua_check_options(L, -1, keys);
    bl_station station = {.name = kept_name(fields, keeper)};
    size_t count = 0;
    station.demand = kept_numbers(fields, "demand", BL_NOT_NEGATIVE, keeper, &count);
    if (count != classes) {
        bl_lua_fail(L, "demand must hold one number for each class");
    }
    read_kind(fields, keeper, &station);
    return station;
}

bl_network bl_lua_check_network(lua_State *L, int index)
{
    static const char *const keys[] = {"classes", "stations", NULL};
    const bl_lua_options fields = bl_lua_check_options(L, index, keys);
    lua_newtable(L);
    const int keeper = lua_gettop(L);

    const size_t class_count = bl_lua_push_members(fields, "classes", BL_CLASSES_MAX);
    bl_job_class *classes = bl_lua_scratch(L, class_count, sizeof *classes);
    keep(L, keeper);
    for (size_t c = 0; c < class_count; c++, lua_pop(L, 1)) {
        lua_rawgeti(L, -1, (lua_Integer)c + 1);
        classes[c] = read_class(L, keeper);
    }

    const size_t station_count = bl_lua_push_members(fields, "stations", BL_STATIONS_MAX);
    bl_station *stations = bl_lua_scratch(L, station_count, sizeof *stations);
    keep(L, keeper);
    for (size_t k = 0; k < station_count; k++, lua_pop(L, 1)) {
        lua_rawgeti(L, -1, (lua_Integer)k + 1);
        stations[k] = read_station(L, class_count, keeper);
    }
    lua_settop(L, keeper);
    return (bl_network){class_count, station_count, classes, stations};
}

bl_measures bl_lua_new_measures(lua_State *L, const bl_network *network)
{
    return bl_measures_in(network, bl_lua_scratch(L, bl_measures_size(network), sizeof(double)));
}

static void set_list(lua_State *L, const char *key, const double *values, size_t count)
{
    bl_lua_push_numbers(L, values, count);
    lua_setfield(L, -2, key);
}

static void set_matrix(lua_State *L, const char *key, const bl_network *network,
                       const double *cells)
{
    bl_lua_new_list(L, network->station_count);
    for (size_t k = 0; k < network->station_count; k++) {
        bl_lua_push_numbers(L, cells + k * network->class_count, network->class_count);
        bl_lua_append(L);
    }
    lua_setfield(L, -2, key);
}

static void push_numbers_of(lua_State *L, const bl_network *network, const bl_measures *measures)
{
    lua_newtable(L);
    set_list(L, "throughput", measures->throughput, network->class_count);
    set_list(L, "response", measures->response, network->class_count);
    set_matrix(L, "residence", network, measures->residence);
    set_matrix(L, "queue", network, measures->queue);
    set_matrix(L, "utilization", network, measures->utilization);
}

void bl_lua_push_measures(lua_State *L, const bl_network *network, const bl_measures *measures)
{
    const size_t bottleneck = bl_network_bottleneck(network, measures->throughput);
    push_numbers_of(L, network, measures);
    if (bottleneck < network->station_count) {
        bl_lua_set_string(L, "bottleneck", network->stations[bottleneck].name);
    }
}

void bl_lua_push_estimates(lua_State *L, const bl_network *network, const bl_estimates *estimates)
{
    bl_lua_push_measures(L, network, &estimates->mean);
    push_numbers_of(L, network, &estimates->half_width);
    lua_setfield(L, -2, "half_width");
}

bl_mva_run bl_lua_mva_options(bl_lua_options options)
{
    bl_convergence convergence = BL_DEFAULT_CONVERGENCE;
    convergence.tolerance =
        bl_lua_option_number(options, "tolerance", convergence.tolerance, BL_BETWEEN(1e-15, 0.1));
    convergence.limit = (uint64_t)bl_lua_option_integer(options, "max_iterations",
                                                        (int64_t)convergence.limit, 1, INT32_MAX);
    const size_t method = bl_lua_option_choice(
        options, "method", BL_MVA_AUTO, BL_CHOICES(bl_mva_method_names, bl_mva_method_names));
    return (bl_mva_run){(bl_mva_method)method, convergence};
}

bl_experiment bl_lua_experiment_options(bl_lua_options options, double default_duration)
{
    bl_experiment experiment = {.seed = bl_lua_option_seed(options)};
    experiment.duration = bl_lua_option_number(options, "duration", default_duration, BL_POSITIVE);
    experiment.warmup = bl_lua_option_number(
        options, "warmup", experiment.duration * DEFAULT_WARMUP_SHARE, BL_NOT_NEGATIVE);
    experiment.replications = (unsigned)bl_lua_option_integer(
        options, "replications", DEFAULT_REPLICATIONS, 2, BL_REPLICATIONS_MAX);
    return experiment;
}

void bl_lua_set_experiment(lua_State *L, const bl_experiment *experiment)
{
    bl_lua_set_string(L, "method", "simulation");
    bl_lua_set_number(L, "duration", experiment->duration);
    bl_lua_set_number(L, "warmup", experiment->warmup);
    bl_lua_set_count(L, "replications", experiment->replications);
}
