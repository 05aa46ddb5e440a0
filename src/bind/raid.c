/* The RAID cluster. lua/burstlab/raid.lua dresses the result, and draws it. */
#include <math.h>

#include "bind/module.h"
#include "bind/warp.h"
#include "raid/cluster.h"
#include "raid/wormhole.h"

static const char *const other_keys[] = {"source", BL_LUA_ENGINE_KEYS};
static const char *const class_names[] = {
    [BL_DELIVERY_HIT] = "hit", [BL_DELIVERY_DISK] = "disk", [BL_DELIVERY_RETRIED] = "retried"};

/* Takes the parameters, and the `count` keys in `others`, which are at most all of other_keys. */
static bl_lua_options check_keys(lua_State *L, const char *const *others, size_t count)
{
    const char *keys[BL_RAID_PARAMETERS + BL_COUNT(other_keys) + 1] = {NULL};
    memcpy(keys, others, count * sizeof *keys);
    for (size_t i = 0; i < BL_RAID_PARAMETERS; i++) {
        keys[count + i] = bl_raid_parameters[i].name;
    }
    return bl_lua_check_options(L, 1, keys);
}

static double option_value(bl_lua_options options, const bl_raid_parameter *parameter)
{
    if (parameter->whole) {
        return (double)bl_lua_option_integer(options, parameter->name, (int64_t)parameter->fallback,
                                             (int64_t)parameter->least, (int64_t)parameter->most);
    }
    return bl_lua_option_number(options, parameter->name, parameter->fallback,
                                BL_BETWEEN(parameter->least, parameter->most));
}

static bl_raid_settings check_settings(bl_lua_options options)
{
    bl_raid_settings settings = {.seed = bl_lua_option_seed(options)};
    for (size_t i = 0; i < BL_RAID_PARAMETERS; i++) {
        bl_raid_set(&settings, &bl_raid_parameters[i],
                    option_value(options, &bl_raid_parameters[i]));
    }
    return settings;
}

/* Appends the bins that are not empty, each `merged` of the histogram's own, with a label. */
static void append_bins(lua_State *L, const bl_time_histogram *histogram, size_t merged,
                        const char *key, const char *label)
{
    for (size_t first = 0; first < BL_RAID_BINS; first += merged) {
        uint64_t count = 0;
        for (size_t bin = first; bin < first + merged; bin++) {
            count += histogram->bins[bin];
        }
        if (count > 0) {
            lua_newtable(L);
            bl_lua_set_string(L, key, label);
            bl_lua_set_number(L, "from", bl_time_bin_start(first));
            bl_lua_set_number(L, "to", bl_time_bin_start(first + merged));
            bl_lua_set_count(L, "count", count);
            bl_lua_append(L);
        }
    }
}

static void set_delivery(lua_State *L, const bl_raid_measures *measures)
{
    static const bl_lua_column columns[] = {
        {"class", BL_SHOW_TEXT},  {"from", BL_SHOW_DURATION}, {"to", BL_SHOW_DURATION},
        {"count", BL_SHOW_COUNT}, {NULL, BL_SHOW_TEXT},
    };
    bl_time_histogram all = {0};
    bl_lua_new_table(L, columns, 0);
    for (size_t class = 0; class < BL_DELIVERY_CLASSES; class ++) {
        bl_time_histogram_merge(&all, &measures->delivery[class]);
        append_bins(L, &measures->delivery[class], 1, "class", class_names[class]);
    }
    lua_setfield(L, -2, "delivery");
    bl_lua_set_number(L, "mean_delivery", bl_time_sum_mean(&all.sum));
    bl_lua_set_number(L, "median_delivery", bl_time_histogram_quantile(&all, 0.5));
    bl_lua_set_number(L, "p99_delivery", bl_time_histogram_quantile(&all, 0.99));
}

static void set_latency(lua_State *L, const bl_raid_measures *measures)
{
    static const bl_lua_column columns[] = {
        {"component", BL_SHOW_TEXT}, {"from", BL_SHOW_DURATION}, {"to", BL_SHOW_DURATION},
        {"count", BL_SHOW_COUNT},    {NULL, BL_SHOW_TEXT},
    };
    bl_lua_new_table(L, columns, 0);
    for (size_t i = 0; i < BL_RAID_COMPONENTS; i++) {
        append_bins(L, &measures->components[i].latency, BL_RAID_BINS_PER_OCTAVE, "component",
                    bl_raid_component_names[i]);
    }
    lua_setfield(L, -2, "latency");
}

static void set_components(lua_State *L, const bl_raid_measures *measures)
{
    static const bl_lua_column columns[] = {
        {"component", BL_SHOW_TEXT},
        {"faults", BL_SHOW_COUNT},
        {"overwritten", BL_SHOW_COUNT},
        {"mean_latency", BL_SHOW_DURATION},
        {"median_latency", BL_SHOW_DURATION},
        {"p99_latency", BL_SHOW_DURATION},
        {NULL, BL_SHOW_TEXT},
    };
    uint64_t faults = 0;
    bl_lua_new_table(L, columns, BL_RAID_COMPONENTS);
    for (size_t i = 0; i < BL_RAID_COMPONENTS; i++) {
        const bl_component_measures *component = &measures->components[i];
        faults += component->faults;
        lua_newtable(L);
        bl_lua_set_string(L, "component", bl_raid_component_names[i]);
        bl_lua_set_count(L, "faults", component->faults);
        bl_lua_set_count(L, "overwritten", component->overwritten);
        bl_lua_set_number(L, "mean_latency", bl_time_sum_mean(&component->latency.sum));
        bl_lua_set_number(L, "median_latency",
                          bl_time_histogram_quantile(&component->latency, 0.5));
        bl_lua_set_number(L, "p99_latency", bl_time_histogram_quantile(&component->latency, 0.99));
        bl_lua_append(L);
    }
    lua_setfield(L, -2, "components");
    bl_lua_set_count(L, "faults", faults);
}

static void push_code_counts(lua_State *L, const bl_code_counts *counts)
{
    lua_newtable(L);
    bl_lua_set_count(L, "corrected", counts->corrected);
    bl_lua_set_count(L, "detected", counts->detected);
    bl_lua_set_count(L, "missed", counts->missed);
    bl_lua_set_number(L, "coverage", bl_code_coverage(counts));
    bl_lua_set_number(L, "miss_rate", 1 - bl_code_coverage(counts));
    bl_lua_set_number(L, "correction", bl_code_correction(counts));
}

static void set_codes(lua_State *L, const bl_raid_measures *measures)
{
    static const bl_lua_column columns[] = {
        {"code", BL_SHOW_TEXT},        {"unit", BL_SHOW_TEXT},    {"corrected", BL_SHOW_COUNT},
        {"detected", BL_SHOW_COUNT},   {"missed", BL_SHOW_COUNT}, {"coverage", BL_SHOW_NUMBER},
        {"miss_rate", BL_SHOW_NUMBER}, {NULL, BL_SHOW_TEXT},
    };
    static const struct {
        const char *name;
        const char *unit;
    } codes[] = {
        [BL_CODE_PARITY] = {"parity", "symbols"},
        [BL_CODE_EDAC] = {"EDAC", "symbols"},
        [BL_CODE_SECTOR_CRC] = {"sector CRC", "sectors"},
        [BL_CODE_FRONT_CRC] = {"front-end CRC", "tracks"},
    };
    bl_lua_new_table(L, columns, BL_CODES);
    for (size_t i = 0; i < BL_CODES; i++) {
        push_code_counts(L, &measures->codes[i]);
        bl_lua_set_string(L, "code", codes[i].name);
        bl_lua_set_string(L, "unit", codes[i].unit);
        bl_lua_append(L);
    }
    lua_setfield(L, -2, "codes");
    bl_lua_set_number(L, "edac_coverage", bl_code_coverage(&measures->codes[BL_CODE_EDAC]));
    bl_lua_set_number(L, "edac_correction", bl_code_correction(&measures->codes[BL_CODE_EDAC]));
    bl_lua_set_count(L, "escapes", measures->codes[BL_CODE_FRONT_CRC].missed);
}

static void set_coverage(lua_State *L, const bl_raid_measures *measures)
{
    static const bl_lua_column columns[] = {
        {"time", BL_SHOW_DURATION}, {"corrected", BL_SHOW_COUNT}, {"detected", BL_SHOW_COUNT},
        {"missed", BL_SHOW_COUNT},  {"coverage", BL_SHOW_NUMBER}, {"correction", BL_SHOW_NUMBER},
        {NULL, BL_SHOW_TEXT},
    };
    bl_code_counts so_far = {0};
    bl_lua_new_table(L, columns, BL_RAID_EPOCHS);
    for (size_t i = 0; i < BL_RAID_EPOCHS; i++) {
        const bl_raid_epoch *epoch = &measures->epochs[i];
        so_far.corrected += epoch->edac.corrected;
        so_far.detected += epoch->edac.detected;
        so_far.missed += epoch->edac.missed;
        if (epoch->times.count > 0 && !isnan(bl_code_coverage(&so_far))) {
            push_code_counts(L, &so_far);
            bl_lua_set_number(L, "time", bl_time_sum_mean(&epoch->times));
            bl_lua_append(L);
        }
    }
    lua_setfield(L, -2, "coverage");
}

static void set_traffic(lua_State *L, const bl_raid_measures *measures)
{
    uint64_t last = 0;
    for (size_t node = 0; node < BL_RAID_NODES_MAX; node++) {
        last = measures->last_requests[node] > last ? measures->last_requests[node] : last;
    }
    bl_lua_set_count(L, "requests", measures->local.count + measures->reads + measures->writes);
    bl_lua_set_count(L, "remote_requests", measures->reads + measures->writes);
    bl_lua_set_count(L, "reads", measures->reads);
    bl_lua_set_count(L, "writes", measures->writes);
    bl_lua_set_count(L, "stalls", measures->stalls);
    bl_lua_set_count(L, "retries", measures->retries);
    bl_lua_set_count(L, "rebuilds", measures->rebuilds);
    bl_lua_set_count(L, "resent", measures->resent);
    bl_lua_set_count(L, "failures", measures->failures);
    bl_lua_set_seconds(L, "simulated", (bl_time)last);
    bl_lua_set_number(L, "mean_local", bl_time_sum_mean(&measures->local));
    if (measures->reads > 0) {
        bl_lua_set_number(L, "hit_ratio", (double)measures->hits / (double)measures->reads);
    }
}

static int simulate(lua_State *L)
{
    const bl_lua_options options = check_keys(L, other_keys, BL_COUNT(other_keys));
    const bl_raid_settings settings = check_settings(options);
    bl_arrivals source;
    const bl_arrivals *arrivals = NULL;
    if (bl_lua_push_option(options, "source")) {
        source = bl_lua_check_arrivals(L, lua_gettop(L));
        arrivals = &source;
    }
    bl_raid_result *result = bl_lua_scratch(L, 1, sizeof *result);
    bl_warp_options engine = bl_warp_defaults();
    engine.lag = bl_raid_usual_lag(&settings, arrivals);
    engine = bl_lua_engine_options(options, engine);
    bl_error error;
    bl_lua_raise_if(
        L, bl_raid_simulate(&settings, arrivals, &engine, bl_lua_task(L), result, &error), &error);

    lua_newtable(L);
    bl_lua_set_engine_result(L, &engine, &result->engine);
    bl_lua_set_number(L, "network_latency", result->network_latency);
    set_traffic(L, &result->measures);
    set_delivery(L, &result->measures);
    set_latency(L, &result->measures);
    set_components(L, &result->measures);
    set_codes(L, &result->measures);
    set_coverage(L, &result->measures);
    return 1;
}

static int simulate_switch(lua_State *L)
{
    static const char *const keys[] = {"seed", "every_cycle"};
    const bl_lua_options options = check_keys(L, keys, BL_COUNT(keys));
    const bl_raid_settings settings = check_settings(options);
    const bool every_cycle = bl_lua_option_boolean(options, "every_cycle", false);
    bl_time *latencies = bl_lua_scratch(L, settings.switch_samples, sizeof *latencies);
    bl_error error;
    bl_lua_raise_if(
        L, bl_wormhole_simulate(&settings, every_cycle, bl_lua_task(L), latencies, &error), &error);
    bl_lua_push_seconds(L, latencies, settings.switch_samples);
    return 1;
}

static int list_parameters(lua_State *L)
{
    static const bl_lua_column columns[] = {
        {"parameter", BL_SHOW_TEXT}, {"default", BL_SHOW_NUMBER}, {"origin", BL_SHOW_TEXT},
        {"meaning", BL_SHOW_TEXT},   {NULL, BL_SHOW_TEXT},
    };
    bl_lua_new_table(L, columns, BL_RAID_PARAMETERS);
    for (size_t i = 0; i < BL_RAID_PARAMETERS; i++) {
        const bl_raid_parameter *parameter = &bl_raid_parameters[i];
        lua_newtable(L);
        bl_lua_set_string(L, "parameter", parameter->name);
        if (parameter->whole) {
            bl_lua_set_count(L, "default", (uint64_t)parameter->fallback);
        } else {
            bl_lua_set_number(L, "default", parameter->fallback);
        }
        bl_lua_set_number(L, "least", parameter->least);
        bl_lua_set_number(L, "most", parameter->most);
        bl_lua_set_string(L, "origin", parameter->origin);
        bl_lua_set_string(L, "meaning", parameter->meaning);
        bl_lua_append(L);
    }
    return 1;
}

void bl_lua_open_raid(lua_State *L)
{
    static const luaL_Reg plumbing[] = {
        {"simulate_raid", simulate}, {"simulate_switch", simulate_switch}, {NULL, NULL}};
    static const luaL_Reg functions[] = {{"raid_parameters", list_parameters}, {NULL, NULL}};
    bl_lua_add_functions(L, "system", plumbing);
    bl_lua_add_functions(L, NULL, functions);
    bl_lua_open_warp(L);
}
