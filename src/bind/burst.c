/* Heights and clusters, as methods of files and traces. */
#include "bind/burst.h"

#include "bind/module.h"
#include "trace/gaps.h"

#define THRESHOLD_RANGE BL_BETWEEN(0, BL_SECONDS_MAX)

bl_cluster_options bl_lua_cluster_options(bl_lua_options options)
{
    bl_cluster_options result = bl_cluster_defaults();
    const double threshold = bl_lua_option_number(options, "threshold", -1, THRESHOLD_RANGE);
    result.method = (bl_cluster_method)bl_lua_option_choice(
        options, "method", threshold < 0 ? result.method : BL_CLUSTER_PAPER,
        BL_CHOICES(bl_cluster_method_names, bl_cluster_method_names));
    result.threshold = threshold < 0 ? result.threshold : threshold;
    result.poisson_test = bl_lua_option_boolean(options, "poisson_test", result.poisson_test);
    result.level = bl_lua_option_number(options, "level", result.level, BL_BETWEEN(1e-5, 1));
    return result;
}

static bl_heights push_heights(lua_State *L, const bl_file *file)
{
    bl_time *gaps = bl_lua_scratch(L, bl_file_gap_count(file), sizeof *gaps);
    bl_error error;
    bl_lua_raise_if(L, bl_file_sorted_gaps(file, gaps, &error), &error);
    return (bl_heights){gaps, bl_file_gap_count(file)};
}

static int file_heights(lua_State *L)
{
    const bl_heights heights = push_heights(L, &bl_lua_check_file(L, 1)->file);
    bl_lua_push_seconds(L, heights.values, heights.count);
    return 1;
}

static int file_second_derivative(lua_State *L)
{
    const bl_heights heights = push_heights(L, &bl_lua_check_file(L, 1)->file);
    bl_lua_new_list(L, heights.count);
    for (size_t at = 1; at + 1 < heights.count; at++) {
        lua_pushnumber(L, bl_time_seconds(bl_second_derivative(heights, at)));
        lua_rawseti(L, -2, (lua_Integer)at);
    }
    return 1;
}

static void set_cut(lua_State *L, const bl_clustering *clustering)
{
    bl_lua_set_count(L, "count", clustering->count);
    bl_lua_set_count(L, "iterations", clustering->iterations);
    if (clustering->max_intra != BL_NO_GAP) {
        bl_lua_set_seconds(L, "max_intra", clustering->max_intra);
    }
    if (clustering->min_inter != BL_NO_GAP) {
        bl_lua_set_seconds(L, "min_inter", clustering->min_inter);
    }
}

static void set_clustering(lua_State *L, const bl_lua_trace *owner, const bl_file *file,
                           const bl_clustering *clustering)
{
    bl_lua_set_string(L, "name", file->name);
    bl_lua_set_count(L, "events", file->count);
    bl_lua_set_string(L, "kind", bl_file_kind_names[clustering->kind]);
    set_cut(L, clustering);
    bl_lua_set_number(L, "p_value", clustering->p_value);
    bl_lua_set_boolean(L, "overridden", clustering->overridden);
    if (clustering->overridden) {
        bl_lua_set_override(L, bl_overrides_find(&owner->overrides, file->name));
    }
}

/* Adds inter, intra and sizes to the record on top of the stack. */
static void set_samples(lua_State *L, const bl_file *file, const bl_clustering *clustering)
{
    const size_t count = clustering->count;
    double *room = bl_lua_scratch(L, 2 * count + clustering->iterations, sizeof *room);
    const bl_burst_samples samples = {
        .inter = room, .sizes = room + count, .intra = room + 2 * count};
    bl_cluster_samples(file, clustering, &samples);
    lua_insert(L, -2);

    bl_lua_push_numbers(L, samples.inter, count);
    lua_setfield(L, -2, "inter");
    bl_lua_push_numbers(L, samples.intra, clustering->iterations);
    lua_setfield(L, -2, "intra");
    bl_lua_new_list(L, count);
    for (size_t burst = 0; burst < count; burst++) {
        lua_pushinteger(L, (lua_Integer)samples.sizes[burst]);
        lua_rawseti(L, -2, (lua_Integer)burst + 1);
    }
    lua_setfield(L, -2, "sizes");
}

static int file_cluster(lua_State *L)
{
    static const char *const keys[] = {BL_CLUSTER_KEYS, NULL};
    static const bl_lua_column fields[] = {
        {"name", BL_SHOW_TEXT},
        {"events", BL_SHOW_COUNT},
        {"method", BL_SHOW_TEXT},
        {"kind", BL_SHOW_TEXT},
        {"p_value", BL_SHOW_NUMBER},
        {"count=bursts", BL_SHOW_COUNT},
        {"iterations", BL_SHOW_COUNT},
        {"max_intra", BL_SHOW_DURATION},
        {"min_inter", BL_SHOW_DURATION},
        {"overridden", BL_SHOW_TEXT},
        {"override", BL_SHOW_TEXT},
        {"sizes", BL_SHOW_COUNT},
        {"inter", BL_SHOW_DURATION},
        {"intra", BL_SHOW_DURATION},
        {NULL, BL_SHOW_TEXT},
    };
    const bl_lua_file *self = bl_lua_check_file(L, 1);
    const bl_cluster_options options = bl_lua_cluster_options(bl_lua_check_options(L, 2, keys));
    const bl_override override = bl_overrides_find(&self->owner->overrides, self->file.name);
    bl_clustering clustering;
    bl_error error;
    bl_lua_raise_if(L, bl_cluster(&self->file, &options, override, &clustering, &error), &error);

    bl_lua_new_record(L, fields);
    bl_lua_set_string(L, "method", bl_cluster_method_names[options.method]);
    set_clustering(L, self->owner, &self->file, &clustering);
    set_samples(L, &self->file, &clustering);
    return 1;
}

static int trace_cluster(lua_State *L)
{
    static const char *const keys[] = {BL_CLUSTER_KEYS, "min_events", "name", NULL};
    static const bl_lua_column columns[] = {
        {"name", BL_SHOW_TEXT},          {"events", BL_SHOW_COUNT},
        {"kind", BL_SHOW_TEXT},          {"count=bursts", BL_SHOW_COUNT},
        {"max_intra", BL_SHOW_DURATION}, {"min_inter", BL_SHOW_DURATION},
        {"override", BL_SHOW_TEXT},      {NULL, BL_SHOW_TEXT},
    };
    const bl_lua_trace *self = bl_lua_check_trace(L, 1);
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    bl_cluster_job job = {.trace = self->trace,
                          .options = bl_lua_cluster_options(options),
                          .overrides = &self->overrides};
    job.files = bl_lua_select_files(options, self->trace, &job.count);
    bl_clustering *results = bl_lua_scratch(L, job.count, sizeof *results);
    bl_error error;
    bl_lua_raise_if(L, bl_cluster_files(&job, bl_lua_task(L), results, &error), &error);

    bl_lua_new_table(L, columns, job.count);
    for (size_t i = 0; i < job.count; i++) {
        const bl_file file = bl_trace_file(self->trace, job.files[i]);
        bl_lua_raise_if(L, bl_task_check(bl_lua_task(L), &error), &error);
        lua_createtable(L, 0, 9);
        set_clustering(L, self, &file, &results[i]);
        bl_lua_append(L);
    }
    return 1;
}

/* 1, 2, 5, 10 and so on, from below the first cut that the file allows to beyond the last. */
static const double *push_ladder(lua_State *L, bl_heights heights, size_t *count)
{
    enum { DECADES = 19 };
    static const int64_t rungs[] = {1, 2, 5};
    double *ladder = bl_lua_scratch(L, DECADES * BL_COUNT(rungs), sizeof *ladder);
    const size_t first_cut = bl_stop_at_threshold(heights, 0);
    size_t cut = first_cut;
    *count = 0;
    for (int64_t scale = 1; scale <= BL_TIME_MAX / 10; scale *= 10) {
        for (size_t rung = 0; rung < BL_COUNT(rungs); rung++) {
            if (*count > 0 && cut == heights.count) {
                return ladder;
            }
            cut = bl_stop_at_threshold(heights, rungs[rung] * scale);
            *count = cut == first_cut ? 0 : *count;
            ladder[(*count)++] = bl_time_seconds(rungs[rung] * scale);
        }
    }
    return ladder;
}

static int file_sensitivity(lua_State *L)
{
    static const char *const keys[] = {"thresholds", NULL};
    static const bl_lua_column columns[] = {
        {"threshold", BL_SHOW_DURATION}, {"count=bursts", BL_SHOW_COUNT},
        {"iterations", BL_SHOW_COUNT},   {"max_intra", BL_SHOW_DURATION},
        {"min_inter", BL_SHOW_DURATION}, {NULL, BL_SHOW_TEXT},
    };
    const bl_file *file = &bl_lua_check_file(L, 1)->file;
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    const bl_heights heights = push_heights(L, file);
    size_t count = 0;
    const double *thresholds = bl_lua_push_option(options, "thresholds")
                                   ? bl_lua_numbers(L, -1, "thresholds", THRESHOLD_RANGE, &count)
                                   : push_ladder(L, heights, &count);
    bl_lua_new_table(L, columns, count);
    for (size_t i = 0; i < count; i++) {
        const size_t merges = bl_stop_at_threshold(heights, bl_time_from_seconds(thresholds[i]));
        const bl_clustering clustering = bl_clustering_after(heights, merges);
        bl_error error;
        bl_lua_raise_if(L, bl_task_check(bl_lua_task(L), &error), &error);
        lua_newtable(L);
        bl_lua_set_number(L, "threshold", thresholds[i]);
        set_cut(L, &clustering);
        bl_lua_append(L);
    }
    return 1;
}

void bl_lua_open_burst(lua_State *L)
{
    static const luaL_Reg file_methods[] = {
        {"heights", file_heights},
        {"second_derivative", file_second_derivative},
        {"cluster", file_cluster},
        {"sensitivity", file_sensitivity},
        {NULL, NULL},
    };
    static const luaL_Reg trace_methods[] = {{"cluster", trace_cluster}, {NULL, NULL}};
    bl_lua_add_methods(L, "file", file_methods);
    bl_lua_add_methods(L, "trace", trace_methods);
    bl_lua_open_overrides(L);
}
