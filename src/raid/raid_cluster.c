/* Sets the cluster up, and describes it to the engines. */
#include <stdlib.h>

#include "base/memory.h"
#include "raid/cluster.h"
#include "raid/model.h"
#include "raid/wormhole.h"

enum { REQUESTS_PER_LAG = 500 };

_Static_assert(sizeof(bl_pass_outcome) == sizeof(bl_warp_outcome), "an outcome has no padding");

static bl_status handle(void *context, bl_warp_step *step)
{
    if (step->event->process != BL_RAID_IO_NODE) {
        return bl_compute_node_handle(context, step);
    }
    bl_io_node_handle(context, step);
    return BL_OK;
}

static void examine(const void *context, const bl_warp_job *job, void *scratch,
                    bl_warp_outcome *outcome)
{
    bl_pass pass;
    bl_pass_outcome found;
    memcpy(&pass, job, sizeof pass);
    bl_pass_follow(&((const bl_raid_model *)context)->path, &pass, scratch, &found);
    memcpy(outcome, &found, sizeof found);
}

/* The I/O node has most of the work, so it gets a worker to itself. */
static unsigned place(const void *context, uint32_t process, unsigned owners)
{
    (void)context;
    return process == BL_RAID_IO_NODE || owners == 1 ? 0 : 1 + (process - 1) % (owners - 1);
}

/* The I/O node's worker may see no compute node, so it goes by the epochs it has reached. */
static double progress(const void *context, bl_time time, const uint64_t *tally)
{
    (void)time;
    const bl_raid_measures *measures = (const bl_raid_measures *)tally;
    unsigned reached = BL_RAID_EPOCHS - 1;
    while (reached > 0 && measures->epochs[reached].times.count == 0) {
        reached--;
    }
    const double requests = (double)((const bl_raid_model *)context)->settings->requests;
    return fmax((double)reached / BL_RAID_EPOCHS,
                (double)(measures->local.count + measures->reads + measures->writes) / requests);
}

bl_time bl_raid_usual_lag(const bl_raid_settings *settings, const bl_arrivals *arrivals)
{
    const double rate = arrivals != NULL ? arrivals->rate : (double)settings->nodes / settings->gap;
    return bl_time_from_seconds(REQUESTS_PER_LAG / (rate * settings->remote));
}

static bl_status build(bl_raid_model *model, const bl_arrivals *arrivals, const bl_task *task,
                       bl_error *error)
{
    const bl_raid_settings *settings = model->settings;
    const double rates[] = {[BL_LINK_CHANNEL] = settings->channel_rate,
                            [BL_LINK_BUS_1] = settings->bus1_rate,
                            [BL_LINK_BUS_2] = settings->bus2_rate};
    for (size_t link = 0; link < BL_LINKS; link++) {
        model->link_times[link] =
            bl_raid_ticks(settings->interface_time + (double)settings->track_size / rates[link]);
    }
    model->latencies = bl_allocate(settings->switch_samples, sizeof *model->latencies);
    model->nodes = bl_allocate(settings->nodes, sizeof *model->nodes);
    if (model->latencies == NULL || model->nodes == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (uint32_t node = 0; node < settings->nodes; node++) {
        model->nodes[node].feed =
            (bl_raid_feed){.settings = settings, .arrivals = arrivals, .node = node};
    }
    BL_TRY(bl_data_path_init(&model->path, settings, error));
    BL_TRY(bl_track_cache_init(&model->io.cache, (uint32_t)settings->tracks,
                               (uint32_t)settings->cache, arrivals == NULL, error));
    return bl_wormhole_simulate(settings, false, task, model->latencies, error);
}

static void demolish(bl_raid_model *model)
{
    for (size_t node = 0; model->nodes != NULL && node < model->settings->nodes; node++) {
        bl_raid_feed_release(&model->nodes[node].feed);
    }
    bl_data_path_release(&model->path);
    free(model->io.cache.tracks);
    free(model->nodes);
    free(model->latencies);
    free(model);
}

static bl_status run(bl_raid_model *model, const bl_warp_options *options, const bl_task *task,
                     bl_raid_result *result, bl_error *error)
{
    const bl_warp_model description = {
        .name = "the RAID cluster",
        .self = model,
        .processes = (uint32_t)model->settings->nodes + 1,
        .undo_size = bl_io_node_undo_size(model->settings),
        .tally_words = sizeof result->measures / sizeof(uint64_t),
        .scratch_size = bl_pass_scratch_size(&model->path),
        .handle = handle,
        .examine = examine,
        .commit = bl_raid_commit,
        .place = place,
        .progress = progress,
    };
    memset(result, 0, sizeof *result);
    bl_time_sum network = {0};
    for (size_t i = 0; i < model->settings->switch_samples; i++) {
        bl_time_sum_add(&network, model->latencies[i]);
    }
    result->network_latency = bl_time_sum_mean(&network);
    uint64_t *tally = (uint64_t *)&result->measures;
    return bl_warp_simulate(&(bl_warp_run){&description, options, task, tally, &result->engine},
                            error);
}

bl_status bl_raid_simulate(const bl_raid_settings *settings, const bl_arrivals *arrivals,
                           const bl_warp_options *options, const bl_task *task,
                           bl_raid_result *result, bl_error *error)
{
    BL_TRY(bl_raid_check(settings, error));
    if (settings->tracks > bl_memory_limit() / 2 / sizeof(bl_track)) {
        return BL_FAIL(error, BL_TOO_LARGE, "%.0f tracks would not fit in memory; use fewer",
                       (double)settings->tracks);
    }
    bl_raid_model *model = bl_allocate(1, sizeof *model);
    if (model == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    model->settings = settings;
    bl_status status = build(model, arrivals, task, error);
    if (status == BL_OK) {
        status = run(model, options, task, result, error);
    }
    demolish(model);
    return status;
}
