/* The exact recursion over a model's generated updates. */
#include <math.h>

#include "base/statistics.h"
#include "replica/exact.h"

#define ESTIMATE_PRECISION 0.005

enum { FEWEST_BATCHES = 20, MOST_BATCHES = 256 };

/* Batches are equal spans of time, so the mean of their rates is the rate. */
typedef struct {
    bl_recursion recursion;
    double span;
    double elapsed; /* within the batch */
    bl_tally rates;
} batching;

static void pass_time(batching *batches, double seconds)
{
    batches->elapsed += seconds;
    while (batches->elapsed >= batches->span && batches->rates.count < MOST_BATCHES) {
        bl_tally_add(&batches->rates, batches->recursion.sum / batches->span);
        batches->recursion.sum = 0;
        batches->elapsed -= batches->span;
    }
}

static bl_status estimate(bl_updates *updates, const bl_staleness *staleness, const bl_task *task,
                          bl_conflict_result *result, bl_error *error)
{
    const bl_conflict_run *run = updates->run;
    batching batches = {.recursion = BL_RECURSION_START,
                        .span = (double)run->max_events / MOST_BATCHES / run->arrivals.rate};
    double counted = 0; /* of the gap now pending */
    *result = (bl_conflict_result){.half_width = HUGE_VAL, .stop = BL_STOP_LIMIT};
    while (batches.rates.count < MOST_BATCHES && result->stop != BL_STOP_PRECISE) {
        const uint64_t before = batches.rates.count;
        BL_TRY(bl_task_step(task, "estimating", (double)before / MOST_BATCHES, error));
        BL_TRY(bl_updates_read(updates, error));
        for (size_t i = 0; i < updates->count; i++) {
            pass_time(&batches, updates->batch[i].gap - counted);
            bl_recursion_add(&batches.recursion, staleness, run->mu, &updates->batch[i], 1);
            counted = 0;
        }
        pass_time(&batches, updates->pending - counted);
        counted = updates->pending;
        if (batches.rates.count > before && batches.rates.count >= FEWEST_BATCHES &&
            batches.rates.mean > 0) {
            result->half_width = bl_tally_half_width(&batches.rates) / batches.rates.mean;
            result->stop =
                result->half_width < ESTIMATE_PRECISION ? BL_STOP_PRECISE : BL_STOP_LIMIT;
        }
    }
    result->rate = batches.rates.mean;
    result->events = updates->events;
    return BL_OK;
}

bl_status bl_conflict_estimate(const bl_conflict_run *run, const bl_task *task,
                               bl_conflict_result *result, bl_error *error)
{
    if (!(run->arrivals.rate > 0)) {
        *result = (bl_conflict_result){.stop = BL_STOP_QUIET};
        return BL_OK;
    }
    bl_staleness *staleness = NULL;
    BL_TRY(bl_staleness_new(&run->replication, &staleness, error));
    bl_updates updates = {.run = run};
    const bl_status status = estimate(&updates, staleness, task, result, error);
    bl_updates_release(&updates);
    bl_staleness_free(staleness);
    return status;
}
