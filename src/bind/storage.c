/* The mass storage model, beneath lua/burstlab/storage.lua, and the one table of its parameters. */
#include <stddef.h>
#include <string.h>

#include "bind/module.h"
#include "bind/queueing.h"
#include "storage/holding.h"
#include "storage/transfers.h"

typedef enum { COUNT, FRACTION, TIME, SIZE, SPEED } quantity;

static const struct {
    const char *kind; /* of column */
    double least;
    double most;
} quantities[] = {
    [COUNT] = {"count", 1, 100000}, [FRACTION] = {"number", 0, 1}, [TIME] = {"duration", 0, 1e9},
    [SIZE] = {"bytes", 1, 1e15},    [SPEED] = {"number", 1, 1e18},
};

#define FIELD(name) #name, offsetof(bl_storage, name)

static const struct {
    const char *name;
    size_t offset;
    quantity quantity;
    double usual;
    const char *source;
    const char *meaning;
} parameters[] = {
    {FIELD(hit_ratio), FRACTION, 0.3, "paper", "share of gets found on disk"},
    {FIELD(disks), COUNT, 1, "paper", "network-attached disks"},
    {FIELD(tapes), COUNT, 1, "assumed", "tape drives in all"},
    {FIELD(host_disks), COUNT, 1, "assumed", "the file server's own disks"},
    {FIELD(tape_servers), COUNT, 1, "paper", "tape movers"},
    {FIELD(disk_block), SIZE, 8192, "paper", "a disk's block"},
    {FIELD(disk_rate), SPEED, 8e6, "paper", "a disk's bytes a second"},
    {FIELD(seek), TIME, 0.011, "fitted", "a disk's mean seek"},
    {FIELD(latency), TIME, 0.006, "paper", "a disk's mean latency"},
    {FIELD(seek_probability), FRACTION, 0.1, "paper", "that a later block seeks"},
    {FIELD(tape_block), SIZE, 16384, "paper", "a tape's block"},
    {FIELD(tape_rate), SPEED, 6e6, "paper", "a drive's bytes a second"},
    {FIELD(mount), TIME, 71.9, "paper", "dismounting and mounting a tape"},
    {FIELD(tape_seek), TIME, 20, "paper", "finding a file on a tape"},
    {FIELD(mover_time), TIME, 0.8846, "paper", "a mover's work for a transfer"},
    {FIELD(cpu_request), TIME, 0.1, "assumed", "the server's work for a request"},
    {FIELD(cpu_block), TIME, 0.0001, "assumed", "the server's work for a block"},
    {FIELD(hippi_rate), SPEED, 100e6, "paper", "the switch's bytes a second"},
    {FIELD(control_size), SIZE, 1024, "paper", "a HIPPI frame without data"},
    {FIELD(ethernet_rate), SPEED, 1.25e6, "paper", "the Ethernet's bytes a second"},
    {FIELD(frame_size), SIZE, 1518, "paper", "an Ethernet frame"},
    {FIELD(slot_time), TIME, 51.2e-6, "recalled", "an Ethernet contention slot"},
};

static bl_lua_range range_of(quantity measured)
{
    return BL_BETWEEN(quantities[measured].least, quantities[measured].most);
}

static void read_parameter(bl_lua_options fields, size_t i, bl_storage *storage)
{
    char *const field = (char *)storage + parameters[i].offset;
    const bl_lua_range range = range_of(parameters[i].quantity);
    if (parameters[i].quantity == COUNT) {
        const uint32_t count = (uint32_t)bl_lua_option_integer(
            fields, parameters[i].name, (int64_t)parameters[i].usual, 1, (int64_t)range.most);
        memcpy(field, &count, sizeof count);
    } else {
        const double value =
            bl_lua_option_number(fields, parameters[i].name, parameters[i].usual, range);
        memcpy(field, &value, sizeof value);
    }
}

/* Replaces the class on top of the stack with its name, which keeps that alive. */
static bl_storage_class read_class(lua_State *L)
{
    static const char *const keys[] = {"name", "op", "size", "think", "population", NULL};
    static const char *const operations[] = {"get", "put"};
    const bl_lua_options fields = bl_lua_check_options(L, -1, keys);
    bl_storage_class class = {
        .put = bl_lua_option_choice(fields, "op", 0, BL_CHOICES(operations, operations)) == 1,
        .size = bl_lua_option_number(fields, "size", 1, range_of(SIZE)),
        .think = bl_lua_option_number(fields, "think", 0, range_of(TIME)),
        .population =
            (uint32_t)bl_lua_option_integer(fields, "population", 0, 0, BL_STORAGE_POPULATION_MAX),
    };
    class.name = lua_pushstring(L, bl_lua_option_string(fields, "name", "?"));
    lua_remove(L, -2);
    return class;
}

typedef struct {
    bl_storage storage;
    bl_storage_network devices;
} model;

/* Reads the first argument. What the result needs is left on the stack. */
static const model *check_model(lua_State *L)
{
    const char *keys[BL_COUNT(parameters) + 2] = {"classes"};
    for (size_t i = 0; i < BL_COUNT(parameters); i++) {
        keys[i + 1] = parameters[i].name;
    }
    const bl_lua_options fields = bl_lua_check_options(L, 1, keys);
    model *self = bl_lua_scratch(L, 1, sizeof *self);
    for (size_t i = 0; i < BL_COUNT(parameters); i++) {
        read_parameter(fields, i, &self->storage);
    }
    self->storage.class_count = bl_lua_push_members(fields, "classes", BL_STORAGE_CLASSES_MAX);
    const int classes = lua_gettop(L);
    luaL_checkstack(L, BL_STORAGE_CLASSES_MAX + LUA_MINSTACK, "too many classes");
    for (size_t c = 0; c < self->storage.class_count; c++) {
        lua_rawgeti(L, classes, (lua_Integer)c + 1);
        self->storage.classes[c] = read_class(L);
    }
    bl_storage_network_init(&self->devices, &self->storage);
    return self;
}

static int list_parameters(lua_State *L)
{
    lua_newtable(L);
    for (size_t i = 0; i < BL_COUNT(parameters); i++) {
        lua_newtable(L);
        bl_lua_set_string(L, "name", parameters[i].name);
        bl_lua_set_string(L, "kind", quantities[parameters[i].quantity].kind);
        bl_lua_set_number(L, "usual", parameters[i].usual);
        bl_lua_set_string(L, "source", parameters[i].source);
        bl_lua_set_string(L, "meaning", parameters[i].meaning);
        bl_lua_append(L);
    }
    return 1;
}

/* Gives the stations of the model's network, each with `held`, its demands while holding a drive.
 */
static int list_devices(lua_State *L)
{
    const bl_storage_network *devices = &check_model(L)->devices;
    lua_newtable(L);
    for (size_t device = 0; device < BL_DEVICE_COUNT; device++) {
        const bl_station *station = &devices->stations[device];
        lua_newtable(L);
        bl_lua_set_string(L, "name", station->name);
        bl_lua_push_numbers(L, station->demand, devices->network.class_count);
        lua_setfield(L, -2, "demand");
        bl_lua_push_numbers(L, devices->held[device], devices->network.class_count);
        lua_setfield(L, -2, "held");
        if (station->kind == BL_STATION_RATES) {
            bl_lua_push_numbers(L, station->rates, station->count);
            lua_setfield(L, -2, "rates");
        } else {
            bl_lua_set_count(L, "copies", station->count);
        }
        bl_lua_append(L);
    }
    return 1;
}

static int solve_storage(lua_State *L)
{
    static const char *const keys[] = {"holding", "method", "tolerance", "max_iterations", NULL};
    static const char *const holdings[] = {
        [BL_HOLDING_NONE] = "none", [BL_HOLDING_PAPER] = "paper", [BL_HOLDING_FCFS] = "fcfs"};
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    const bl_holding holding = (bl_holding)bl_lua_option_choice(options, "holding", BL_HOLDING_FCFS,
                                                                BL_CHOICES(holdings, holdings));
    bl_mva_run run = bl_lua_mva_options(options);
    const model *self = check_model(L);
    const bl_measures measures = bl_lua_new_measures(L, &self->devices.network);
    bl_error error;
    bl_lua_raise_if(
        L, bl_storage_solve(&self->storage, holding, &run, bl_lua_task(L), &measures, &error),
        &error);
    bl_lua_push_measures(L, &self->devices.network, &measures);
    bl_lua_set_string(L, "method", bl_mva_method_names[run.method]);
    bl_lua_set_string(L, "holding", holdings[holding]);
    return 1;
}

static int simulate_storage(lua_State *L)
{
    static const char *const keys[] = {"duration", "warmup", "replications", "seed", "batch",
                                       "timing",   NULL};
    static const char *const timings[] = {
        [BL_TIMING_EXPONENTIAL] = "exponential", [BL_TIMING_LITERAL] = "literal"};
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    const model *self = check_model(L);
    const bl_network *network = &self->devices.network;
    bl_storage_simulation simulation = {
        .storage = &self->storage,
        .timing = (bl_storage_timing)bl_lua_option_choice(options, "timing", 0,
                                                          BL_CHOICES(timings, timings)),
        .batch = (uint32_t)bl_lua_option_integer(options, "batch", 0, 1, 1000000),
    };
    double duration = 0;
    bl_error error;
    bl_lua_raise_if(L, bl_storage_plan(&simulation, bl_lua_task(L), &duration, &error), &error);
    const bl_experiment experiment = bl_lua_experiment_options(options, duration);
    const bl_estimates estimates = {bl_lua_new_measures(L, network),
                                    bl_lua_new_measures(L, network)};
    bl_lua_raise_if(
        L, bl_storage_simulate(&simulation, &experiment, bl_lua_task(L), &estimates, &error),
        &error);
    bl_lua_push_estimates(L, network, &estimates);
    bl_lua_set_experiment(L, &experiment);
    bl_lua_set_string(L, "timing", timings[simulation.timing]);
    bl_lua_set_count(L, "batch", simulation.batch);
    return 1;
}

void bl_lua_open_storage(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"storage_parameters", list_parameters},
        {"storage_devices", list_devices},
        {"solve_storage", solve_storage},
        {"simulate_storage", simulate_storage},
        {NULL, NULL},
    };
    bl_lua_add_functions(L, "system", functions);
}
