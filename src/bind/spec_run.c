/* Running a condition specification: the options, the results and the event log. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bind/spec.h"

#define RUN_KEYS "parameters", "graph", "seed", "duration", "arrivals", "loop", "instant_limit"

enum {
    INSTANT_LIMIT = 1000000,
    STEP_LIMIT = 1000000000,
    STEP_LIMIT_WITHOUT_END = 10000000,
    LOG_STEPS = 30,
    LOG_LINES_MAX = 1000000
};

static const char *const graphs[] = {"simplified", "naive"};

static const bl_spec_entity *find_arrivals(lua_State *L, const bl_spec *spec, const char *name)
{
    const bl_spec_entity *found = NULL;
    bl_error names = {""};
    unsigned count = 0;
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        const bl_spec_entity *entity = &spec->entities[i];
        if (entity->kind == BL_ENTITY_ARRIVALS) {
            bl_error_append(&names, "%s%s", count++ > 0 ? ", " : "", entity->name);
            found = name == NULL || strcmp(name, entity->name) == 0 ? entity : found;
        }
    }
    if (count == 0) {
        bl_lua_fail(L, "the model declares no arrivals for a trace or workload to supply");
    }
    if (found == NULL || (name == NULL && count > 1)) {
        bl_lua_fail(L, "say which arrivals to replace, by one of their names: %s", names.message);
    }
    return found;
}

/* From the value on top of the stack. Only a trace or file has a length, at which it can end. */
static bl_spec_feed read_feed(lua_State *L, const bl_spec_entity *entity, bool loop)
{
    if (lua_type(L, -1) != LUA_TUSERDATA) {
        bl_lua_fail(L, "arrivals must be a trace, file, workload or model, not a %s",
                    luaL_typename(L, -1));
    }
    bl_spec_feed feed = {entity, bl_lua_check_arrivals(L, -1), UINT64_MAX};
    if (loop) {
        return feed;
    }
    if (luaL_getmetafield(L, -1, "__name") == LUA_TNIL ||
        (strcmp(lua_tostring(L, -1), "trace") != 0 && strcmp(lua_tostring(L, -1), "file") != 0)) {
        bl_lua_fail(L, "only a trace or a file can be played once; give a workload a duration");
    }
    lua_pop(L, 1);
    feed.limit = (uint64_t)luaL_len(L, -1);
    return feed;
}

/* Leaves the subjects on the stack, which keeps them alive. */
static void read_feeds(bl_lua_options given, const bl_spec *spec, bl_spec_options *options)
{
    lua_State *L = given.L;
    const bool loop = bl_lua_option_boolean(given, "loop", true);
    bl_spec_feed *feeds = bl_lua_scratch(L, spec->entity_count, sizeof *feeds);
    options->feeds = feeds;
    if (!bl_lua_push_option(given, "arrivals")) {
        return;
    }
    if (!lua_istable(L, -1)) {
        const bl_spec_feed feed = read_feed(L, find_arrivals(L, spec, NULL), loop);
        feeds[options->feed_count++] = feed;
        return;
    }
    for (lua_pushnil(L); lua_next(L, -2) != 0; lua_pop(L, 1)) {
        const char *name = bl_lua_string(L, -2, "the name of arrivals");
        const bl_spec_feed feed = read_feed(L, find_arrivals(L, spec, name), loop);
        feeds[options->feed_count++] = feed;
    }
}

static int64_t usual_step_limit(const bl_spec_graph *graph, const bl_spec_options *options)
{
    bool ends = isfinite(options->duration) ||
                (options->feed_count > 0 && options->feeds[0].limit != UINT64_MAX);
    for (uint32_t i = 0; i < graph->spec->cluster_count; i++) {
        ends = ends || graph->effects[i].may_stop;
    }
    return ends ? STEP_LIMIT : STEP_LIMIT_WITHOUT_END;
}

static bl_spec_options read_options(bl_lua_options given, const bl_spec_graph *graph)
{
    bl_spec_options options = {0};
    options.naive = bl_lua_option_choice(given, "graph", 0, BL_CHOICES(graphs, graphs)) == 1;
    options.seed = bl_lua_option_seed(given);
    options.replications =
        (size_t)bl_lua_option_integer(given, "replications", 1, 1, BL_SPEC_REPLICATIONS_MAX);
    options.warm_up = bl_lua_option_number(given, "warm_up", 0, BL_NOT_NEGATIVE);
    options.duration = bl_lua_option_number(given, "duration", HUGE_VAL, BL_POSITIVE);
    if (options.warm_up >= options.duration) {
        bl_lua_fail(given.L, "the duration includes the warm-up, so it must be the longer");
    }
    options.instant_limit =
        (uint64_t)bl_lua_option_integer(given, "instant_limit", INSTANT_LIMIT, 1, INT64_MAX);
    read_feeds(given, graph->spec, &options);
    options.step_limit = (uint64_t)bl_lua_option_integer(
        given, "step_limit", usual_step_limit(graph, &options), 1, INT64_MAX);
    return options;
}

static void set_ending(lua_State *L, const bl_spec *spec, const bl_spec_outcome *outcome)
{
    static const char *const endings[][2] = {
        {"stop", NULL},
        {"no alarms", "no alarm was left to ring"},
        {"duration", "it reached its duration"},
        {"step limit", "it reached its step limit; raise step_limit, or give it a duration"},
    };
    const char *text = outcome->stop_text;
    if (outcome->ending == BL_ENDED_STOPPED) {
        lua_pushfstring(L, "stopped by '%s'%s%s", spec->clusters[outcome->last_cluster].name,
                        text != NULL ? ": " : "", text != NULL ? text : "");
    } else {
        lua_pushstring(L, endings[outcome->ending][1]);
    }
    lua_setfield(L, -2, "ended");
    bl_lua_set_string(L, "reason", endings[outcome->ending][0]);
}

static void set_digest(lua_State *L, uint64_t digest)
{
    char text[17];
    snprintf(text, sizeof text, "%016" PRIx64, digest);
    bl_lua_set_string(L, "digest", text);
}

static void push_statistic(lua_State *L, const bl_spec_entity *entity,
                           const bl_spec_summary *summary)
{
    static const char *const kinds[] = {"tally", "average", "final"};
    const double *of = summary->measures.of;
    lua_newtable(L);
    bl_lua_set_string(L, "statistic", entity->name);
    bl_lua_set_string(L, "kind", kinds[entity->kind - BL_ENTITY_TALLY]);
    bl_lua_set_number(L, "mean", of[BL_MEASURE_MEAN]);
    if (summary->means.count > 1) {
        bl_lua_set_number(L, "half_width", bl_tally_half_width(&summary->means));
    }
    bl_lua_set_number(L, "sd", of[BL_MEASURE_SD]);
    bl_lua_set_number(L, "min", of[BL_MEASURE_MIN]);
    bl_lua_set_number(L, "max", of[BL_MEASURE_MAX]);
    if (entity->kind == BL_ENTITY_TALLY) {
        bl_lua_set_count(L, "count", (uint64_t)of[BL_MEASURE_COUNT]);
    }
}

static void set_statistics(lua_State *L, const bl_spec *spec, const bl_spec_results *results)
{
    static const bl_lua_column columns[] = {
        {"statistic", BL_SHOW_TEXT},    {"kind", BL_SHOW_TEXT},   {"mean", BL_SHOW_NUMBER},
        {"half_width", BL_SHOW_NUMBER}, {"sd", BL_SHOW_NUMBER},   {"min", BL_SHOW_NUMBER},
        {"max", BL_SHOW_NUMBER},        {"count", BL_SHOW_COUNT}, {NULL, BL_SHOW_TEXT}};
    bl_lua_new_table(L, columns, 0);
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        if (bl_spec_is_statistic(&spec->entities[i])) {
            const bl_spec_summary summary = bl_spec_summarize(results, &spec->entities[i]);
            push_statistic(L, &spec->entities[i], &summary);
            bl_lua_append(L);
        }
    }
    lua_setfield(L, -2, "statistics");
}

static void set_outcomes(lua_State *L, const bl_spec *spec, const bl_spec_results *results)
{
    static const bl_lua_column columns[] = {{"replication", BL_SHOW_COUNT},
                                            {"time", BL_SHOW_DURATION},
                                            {"ended", BL_SHOW_TEXT},
                                            {"digest", BL_SHOW_TEXT},
                                            {NULL, BL_SHOW_TEXT}};
    bl_lua_new_table(L, columns, results->count);
    for (size_t i = 0; i < results->count; i++) {
        const bl_spec_outcome *outcome = &results->outcomes[i];
        lua_newtable(L);
        bl_lua_set_count(L, "replication", i + 1);
        bl_lua_set_number(L, "time", outcome->time);
        set_ending(L, spec, outcome);
        set_digest(L, outcome->digest);
        lua_newtable(L);
        for (uint32_t j = 0; j < spec->entity_count; j++) {
            if (bl_spec_is_statistic(&spec->entities[j])) {
                bl_lua_set_number(L, spec->entities[j].name,
                                  outcome->measures[j].of[BL_MEASURE_MEAN]);
            }
        }
        lua_setfield(L, -2, "report");
        bl_lua_append(L);
    }
    lua_setfield(L, -2, "outcomes");
}

static void set_counts(lua_State *L, const bl_spec *spec, const bl_spec_counts *counts)
{
    static const bl_lua_column columns[] = {{"cluster", BL_SHOW_TEXT},
                                            {"runs", BL_SHOW_COUNT},
                                            {"tests", BL_SHOW_COUNT},
                                            {NULL, BL_SHOW_TEXT}};
    uint64_t steps = 0;
    uint64_t tests = 0;
    uint64_t true_tests = 0;
    bl_lua_new_table(L, columns, spec->cluster_count);
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        steps += counts->runs[i];
        tests += counts->tests[i];
        true_tests += spec->clusters[i].condition != NULL ? counts->runs[i] : 0;
        lua_newtable(L);
        bl_lua_set_string(L, "cluster", spec->clusters[i].name);
        bl_lua_set_count(L, "runs", counts->runs[i]);
        bl_lua_set_count(L, "tests", counts->tests[i]);
        bl_lua_append(L);
    }
    lua_setfield(L, -2, "clusters");
    bl_lua_set_count(L, "steps", steps);
    bl_lua_set_count(L, "tests", tests);
    bl_lua_set_count(L, "true_tests", true_tests);
}

static const bl_lua_column log_columns[] = {{"step", BL_SHOW_COUNT},   {"time", BL_SHOW_NUMBER},
                                            {"cluster", BL_SHOW_TEXT}, {"text", BL_SHOW_TEXT},
                                            {"value", BL_SHOW_NUMBER}, {NULL, BL_SHOW_TEXT}};

static void push_journal(lua_State *L, const bl_spec *spec, const bl_spec_journal *journal)
{
    bl_lua_new_table(L, log_columns, journal->count);
    for (size_t i = 0; i < journal->count; i++) {
        const bl_spec_line *line = &journal->lines[i];
        lua_createtable(L, 0, 5);
        bl_lua_set_count(L, "step", line->moment.step);
        bl_lua_set_number(L, "time", line->moment.time);
        bl_lua_set_string(L, "cluster", spec->clusters[line->moment.cluster].name);
        bl_lua_set_string(L, "text", line->text);
        bl_lua_set_number(L, "value", line->value);
        bl_lua_append(L);
    }
}

static void free_results(void *object)
{
    bl_spec_results_release(object);
    free(object);
}

/* Gives a plain table, of which the Lua half makes a record. */
int bl_lua_spec_run(lua_State *L)
{
    static const char *const keys[] = {RUN_KEYS, "replications", "warm_up", "step_limit", NULL};
    static const bl_lua_class guard = {.name = "results", .free = free_results};
    lua_settop(L, 2);
    const bl_lua_options given = bl_lua_check_options(L, 2, keys);
    const bl_spec_graph *graph = bl_lua_spec_analyse(L, given)->graph;
    const bl_spec_options options = read_options(given, graph);
    bl_spec_results *results = bl_lua_new_zeroed(L, &guard, sizeof *results);
    bl_error error;
    const double began = bl_clock_seconds();
    bl_lua_raise_if(L, bl_spec_run(graph, &options, bl_lua_task(L), results, &error), &error);
    lua_newtable(L);
    bl_lua_set_number(L, "seconds", bl_clock_seconds() - began);
    bl_lua_set_string(L, "graph", graphs[options.naive]);
    bl_lua_set_count(L, "output_dropped", results->output.dropped);
    set_digest(L, results->digest);
    set_counts(L, graph->spec, results->counts);
    set_statistics(L, graph->spec, results);
    set_outcomes(L, graph->spec, results);
    push_journal(L, graph->spec, &results->output);
    lua_setfield(L, -2, "output");
    bl_lua_push_edges(L, graph, results->counts);
    lua_setfield(L, -2, "never_fired");
    return 1;
}

static void free_log(void *object)
{
    bl_spec_log *log = object;
    bl_spec_journal_release(&log->journal);
    free(log);
}

/* A fault in the model ends the log, and is not raised, since then a log is most wanted. */
int bl_lua_spec_log(lua_State *L)
{
    static const char *const keys[] = {RUN_KEYS, "first", "steps", "tests", NULL};
    static const bl_lua_class guard = {.name = "log", .free = free_log};
    lua_settop(L, 2);
    const bl_lua_options given = bl_lua_check_options(L, 2, keys);
    const bl_spec_graph *graph = bl_lua_spec_analyse(L, given)->graph;
    bl_spec_options options = read_options(given, graph);
    bl_spec_log *log = bl_lua_new_zeroed(L, &guard, sizeof *log);
    log->first_step = (uint64_t)bl_lua_option_integer(given, "first", 1, 1, STEP_LIMIT);
    log->with_tests = bl_lua_option_boolean(given, "tests", false);
    log->journal.limit = LOG_LINES_MAX;
    options.step_limit =
        log->first_step - 1 +
        (uint64_t)bl_lua_option_integer(given, "steps", LOG_STEPS, 1, LOG_LINES_MAX);
    bl_error error;
    const bl_status status = bl_spec_run_logged(graph, &options, bl_lua_task(L), log, &error);
    bl_lua_raise_if(L, status == BL_INVALID && log->journal.count > 0 ? BL_OK : status, &error);
    if (log->journal.dropped > 0) {
        bl_lua_fail(L, "the log has more than %d lines; ask for fewer steps", LOG_LINES_MAX);
    }
    push_journal(L, graph->spec, &log->journal);
    bl_lua_set_string(L, "failure", status != BL_OK ? error.message : NULL);
    return 1;
}
