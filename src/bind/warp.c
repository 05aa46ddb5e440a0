/* The engines' options and results, and PHOLD, which is there to exercise them. */
#include "bind/warp.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "bind/module.h"
#include "warp/phold.h"

enum { LOG_ROWS_MAX = 20000 };

static const char ranks_key[] = "burstlab.ranks";

void bl_lua_set_ranks(lua_State *L, bl_lua_ranks *ranks)
{
    lua_pushlightuserdata(L, ranks);
    lua_setfield(L, LUA_REGISTRYINDEX, ranks_key);
}

static bl_transport *claim_ranks(lua_State *L)
{
    lua_getfield(L, LUA_REGISTRYINDEX, ranks_key);
    const bl_lua_ranks *ranks = lua_touserdata(L, -1);
    lua_pop(L, 1);
    return ranks != NULL ? ranks->begin_run(ranks->self) : NULL;
}

static bl_time option_time(bl_lua_options options, const char *key, bl_time fallback)
{
    const double seconds = bl_lua_option_number(options, key, -1, BL_BETWEEN(0, BL_SECONDS_MAX));
    return seconds < 0 ? fallback : bl_time_from_seconds(seconds);
}

bl_warp_options bl_lua_engine_options(bl_lua_options options, bl_warp_options fallback)
{
    bl_warp_options chosen = {
        .engine = (bl_warp_kind)bl_lua_option_choice(
            options, "engine", fallback.engine,
            BL_CHOICES(&bl_warp_engines[0].name, bl_warp_engines)),
        .workers = (unsigned)bl_lua_option_integer(options, "workers", fallback.workers, 1,
                                                   BL_THREADS_MAX),
        .window = option_time(options, "window", fallback.window),
        .history = (size_t)bl_lua_option_integer(options, "history", (int64_t)fallback.history, 1,
                                                 1000000),
        .lazy = bl_lua_option_boolean(options, "lazy", fallback.lazy),
        .lag = option_time(options, "lag", fallback.lag),
        .batch =
            (unsigned)bl_lua_option_integer(options, "batch", fallback.batch, 1, BL_WARP_BATCH_MAX),
        .spread = bl_lua_option_boolean(options, "spread", fallback.spread),
        .forced_rollbacks = bl_lua_option_number(options, "forced_rollbacks", 0, BL_BETWEEN(0, 1)),
        .interleave = bl_lua_option_boolean(options, "interleave", fallback.interleave),
        .seed = bl_lua_option_seed(options),
        .profile = bl_lua_option_boolean(options, "profile", false),
    };
    if (chosen.engine != BL_WARP_SEQUENTIAL && !chosen.interleave) {
        chosen.transport = claim_ranks(options.L);
    }
    return chosen;
}

static void set_profile(lua_State *L, const bl_warp_profile *profile)
{
    static const bl_lua_column fields[] = {
        {"work", BL_SHOW_DURATION},
        {"heavy", BL_SHOW_DURATION},
        {"timewarp_path", BL_SHOW_DURATION},
        {"speculative_path", BL_SHOW_DURATION},
        {NULL, BL_SHOW_TEXT},
    };
    bl_lua_new_record(L, fields);
    bl_lua_set_number(L, "work", profile->work);
    bl_lua_set_number(L, "heavy", profile->heavy);
    bl_lua_set_number(L, "timewarp_path", profile->path.whole);
    bl_lua_set_number(L, "speculative_path", profile->path.deferred);
    lua_setfield(L, -2, "profile");
}

void bl_lua_set_engine_result(lua_State *L, const bl_warp_options *options,
                              const bl_warp_result *result)
{
    const bl_warp_counts *counts = &result->counts;
    char digest[2 * sizeof counts->digest + 1];
    snprintf(digest, sizeof digest, "%016" PRIx64, counts->digest);
    bl_lua_set_string(L, "digest", digest);
    bl_lua_set_string(L, "engine", bl_warp_engines[options->engine].name);
    bl_lua_set_count(L, "workers", result->workers);
    bl_lua_set_count(L, "committed", counts->committed);
    bl_lua_set_count(L, "rollbacks", counts->rollbacks);
    bl_lua_set_count(L, "undone", counts->undone);
    bl_lua_set_count(L, "anti_messages", counts->anti_messages);
    bl_lua_set_count(L, "misspeculations", counts->misspeculations);
    bl_lua_set_count(L, "jobs", counts->examined);
    bl_lua_set_count(L, "lent", counts->lent);
    bl_lua_set_count(L, "gvt_rounds", counts->gvt_rounds);
    bl_lua_set_count(L, "event_records", counts->event_records);
    bl_lua_set_number(L, "seconds", result->seconds);
    if (result->seconds > 0) {
        bl_lua_set_number(L, "event_rate", (double)counts->committed / result->seconds);
    }
    if (options->profile) {
        set_profile(L, &result->profile);
    }
}

#define PHOLD_KEYS "processes", "population", "remote", "lookahead", "mean", "duration"

static bl_phold check_phold(bl_lua_options options, bl_phold fallback)
{
    const bl_lua_range delay = BL_BETWEEN(0, 1e6);
    const bl_phold phold = {
        .processes = (uint32_t)bl_lua_option_integer(options, "processes", fallback.processes, 1,
                                                     BL_WARP_PROCESSES_MAX),
        .population = (uint32_t)bl_lua_option_integer(options, "population", 1, 1, 1000000),
        .remote = bl_lua_option_number(options, "remote", fallback.remote, BL_BETWEEN(0, 1)),
        .lookahead = bl_lua_option_number(options, "lookahead", 0.1, delay),
        .mean = bl_lua_option_number(options, "mean", 0.9, delay),
        .duration = bl_lua_option_number(options, "duration", fallback.duration, BL_DURATION),
        .seed = bl_lua_option_seed(options),
    };
    if (phold.lookahead + phold.mean < 1e-9) {
        bl_lua_fail(options.L, "lookahead and mean must add up to at least 1ns");
    }
    return phold;
}

static int run_phold(lua_State *L)
{
    static const char *const keys[] = {PHOLD_KEYS, BL_LUA_ENGINE_KEYS, NULL};
    static const bl_lua_column fields[] = {
        {"engine", BL_SHOW_TEXT},       {"workers", BL_SHOW_COUNT},
        {"digest", BL_SHOW_TEXT},       {"committed", BL_SHOW_COUNT},
        {"remote_hops", BL_SHOW_COUNT}, {"rollbacks", BL_SHOW_COUNT},
        {"undone", BL_SHOW_COUNT},      {"anti_messages", BL_SHOW_COUNT},
        {"gvt_rounds", BL_SHOW_COUNT},  {"seconds", BL_SHOW_DURATION},
        {"event_rate", BL_SHOW_RATE},   {NULL, BL_SHOW_TEXT},
    };
    const bl_lua_options options = bl_lua_check_options(L, 1, keys);
    const bl_phold phold =
        check_phold(options, (bl_phold){.processes = 8192, .remote = 0.25, .duration = 100});
    const bl_warp_options engine = bl_lua_engine_options(options, bl_warp_defaults());
    bl_phold_tally tally;
    bl_warp_result result;
    bl_error error;
    bl_lua_raise_if(L, bl_phold_simulate(&phold, &engine, bl_lua_task(L), &tally, &result, &error),
                    &error);
    bl_lua_new_record(L, fields);
    bl_lua_set_engine_result(L, &engine, &result);
    bl_lua_set_count(L, "hops", tally.hops);
    bl_lua_set_count(L, "remote_hops", tally.remote_hops);
    return 1;
}

typedef struct {
    unsigned worker;
    bl_warp_action action;
    bl_warp_event event;
} log_row;

typedef struct {
    log_row *rows;
    size_t count;
    atomic_bool full; /* stops the run */
} logbook;

static void add_to_log(void *listener, unsigned worker, bl_warp_action action,
                       const bl_warp_event *event)
{
    logbook *book = listener;
    if (book->count < LOG_ROWS_MAX) {
        book->rows[book->count++] = (log_row){worker, action, *event};
    } else {
        atomic_store(&book->full, true);
    }
}

static void push_log_row(lua_State *L, size_t step, const log_row *row)
{
    static const char *const actions[] = {
        [BL_WARP_EXECUTE] = "execute",
        [BL_WARP_SEND] = "send",
        [BL_WARP_STRAGGLER] = "straggler",
        [BL_WARP_ROLLBACK] = "rollback",
        [BL_WARP_UNDO] = "undo",
        [BL_WARP_ANTI_MESSAGE] = "anti-message",
        [BL_WARP_ANNIHILATE] = "annihilate",
        [BL_WARP_GVT] = "gvt",
        [BL_WARP_COMMIT] = "commit",
    };
    lua_newtable(L);
    bl_lua_set_count(L, "step", step);
    bl_lua_set_count(L, "worker", row->worker + 1);
    bl_lua_set_string(L, "action", actions[row->action]);
    bl_lua_set_number(L, "time",
                      row->event.time > BL_TIME_MAX ? HUGE_VAL : bl_time_seconds(row->event.time));
    if (row->action != BL_WARP_GVT) {
        bl_lua_set_count(L, "process", row->event.process + 1);
        bl_lua_set_count(L, "sender", row->event.sender + 1);
    }
}

static void record_log(lua_State *L, bl_lua_options options, logbook *book)
{
    const bl_phold phold =
        check_phold(options, (bl_phold){.processes = 3, .remote = 0.75, .duration = 8});
    atomic_store(&book->full, (uint64_t)phold.processes * phold.population > LOG_ROWS_MAX);
    bl_warp_options engine = bl_warp_defaults();
    engine.engine = BL_WARP_TIME_WARP;
    engine.interleave = true;
    engine.history = 8;
    engine.lazy = false;
    engine = bl_lua_engine_options(options, engine);
    engine.observer = (bl_warp_observer){add_to_log, book};
    bl_phold_tally tally;
    bl_warp_result result;
    bl_error error;
    const bl_task until_full = {.cancel = &book->full};
    const bl_status status =
        bl_phold_simulate(&phold, &engine, &until_full, &tally, &result, &error);
    if (atomic_load(&book->full)) {
        bl_lua_fail(L, "the log would pass %d rows; lower processes or duration", LOG_ROWS_MAX);
    }
    bl_lua_raise_if(L, status, &error);
}

static int rollback_log(lua_State *L)
{
    static const char *const keys[] = {PHOLD_KEYS, "workers", "window", "history",
                                       "lazy",     "seed",    NULL};
    static const bl_lua_column columns[] = {
        {"step", BL_SHOW_COUNT},    {"worker", BL_SHOW_COUNT}, {"action", BL_SHOW_TEXT},
        {"process", BL_SHOW_COUNT}, {"time", BL_SHOW_NUMBER},  {"sender", BL_SHOW_COUNT},
        {NULL, BL_SHOW_TEXT},
    };
    const bl_lua_options options = bl_lua_check_options(L, 1, keys);
    logbook book = {.rows = bl_lua_scratch(L, LOG_ROWS_MAX, sizeof *book.rows)};
    record_log(L, options, &book);
    bl_lua_new_table(L, columns, book.count);
    for (size_t i = 0; i < book.count; i++) {
        push_log_row(L, i + 1, &book.rows[i]);
        bl_lua_append(L);
    }
    return 1;
}

void bl_lua_open_warp(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"phold", run_phold}, {"rollback_log", rollback_log}, {NULL, NULL}};
    bl_lua_add_functions(L, NULL, functions);
}
