#include "warp/kernel.h"

/* Speculation is Time Warp with jobs deferred, so the two share their workers. */
const bl_warp_engine bl_warp_engines[] = {
    [BL_WARP_SEQUENTIAL] = {"sequential", bl_warp_run_sequential},
    [BL_WARP_TIME_WARP] = {"timewarp", bl_warp_run_optimistic},
    [BL_WARP_SPECULATIVE] = {"speculative", bl_warp_run_optimistic},
};

bl_warp_options bl_warp_defaults(void)
{
    return (bl_warp_options){.workers = 2,
                             .window = BL_TIME_MAX,
                             .history = 1024,
                             .lazy = true,
                             .lag = BL_TIME_MAX,
                             .batch = 4};
}

bl_status bl_warp_report(const bl_warp_run *run, bl_time time, const uint64_t *tally,
                         bl_error *error)
{
    const double done = run->model->progress(run->model->self, time, tally);
    return bl_task_step(run->task, "simulating", done < 1 ? done : 1, error);
}

bl_status bl_warp_simulate(const bl_warp_run *run, bl_error *error)
{
    if (run->options->profile && run->options->engine != BL_WARP_SEQUENTIAL) {
        return BL_FAIL(error, BL_INVALID, "only the sequential engine can take a profile");
    }
    bl_warp_result *result = run->result;
    *result = (bl_warp_result){.workers = 1};
    const double start = bl_clock_seconds();
    BL_TRY(bl_warp_engines[run->options->engine].run(run, error));
    result->seconds = bl_clock_seconds() - start;
    for (size_t word = 0; word < run->model->tally_words; word++) {
        result->counts.digest = bl_hash_add(result->counts.digest, run->tally[word]);
    }
    return BL_OK;
}
