#include "storage/transfers.h"

#include <stdlib.h>

#include "base/memory.h"
#include "storage/holding.h"
#include "storage/requests.h"

enum { VISITS_PER_BLOCK = 5, VISITS_PER_REQUEST = 12, BATCH_MAX = 256, TURNS_PER_REQUEST = 8 };

/* A replication's usual length: so many events, and if affordable so many of the slowest cycles. */
#define USUAL_EVENTS 2e6
#define USUAL_CYCLES 12
#define MOST_EVENTS 2e7

/* What the analytic model expects of a second. */
typedef struct {
    double requests;
    double blocks;
    double slowest_cycle;
} traffic;

static bl_status forecast(const bl_storage *storage, const bl_task *task, traffic *result,
                          bl_error *error)
{
    const bl_network shape = {.class_count = storage->class_count,
                              .station_count = BL_DEVICE_COUNT};
    double room[BL_STORAGE_CLASSES_MAX * (2 + 3 * BL_DEVICE_COUNT)] = {0};
    const bl_measures measures = bl_measures_in(&shape, room);
    bl_mva_run run = {BL_MVA_AUTO, BL_DEFAULT_CONVERGENCE};
    BL_TRY(bl_storage_solve(storage, BL_HOLDING_FCFS, &run, task, &measures, error));
    *result = (traffic){0};
    for (size_t c = 0; c < storage->class_count; c++) {
        const bl_storage_class *class = &storage->classes[c];
        const double blocks = ceil(class->size / fmin(storage->disk_block, storage->tape_block));
        result->requests += measures.throughput[c];
        result->blocks += measures.throughput[c] * blocks;
        if (class->population > 0) {
            result->slowest_cycle =
                fmax(result->slowest_cycle, class->think + measures.response[c]);
        }
    }
    if (result->requests == 0) {
        return BL_FAIL(error, BL_INVALID, "there is nothing to simulate: every population is 0");
    }
    return BL_OK;
}

static double event_rate(traffic expected, uint32_t batch)
{
    return expected.requests * VISITS_PER_REQUEST + expected.blocks * VISITS_PER_BLOCK / batch;
}

bl_status bl_storage_plan(bl_storage_simulation *simulation, const bl_task *task, double *duration,
                          bl_error *error)
{
    traffic expected;
    BL_TRY(forecast(simulation->storage, task, &expected, error));
    if (simulation->batch == 0) {
        const double batch = expected.blocks / expected.requests / TURNS_PER_REQUEST;
        simulation->batch = (uint32_t)fmin(ceil(batch), BATCH_MAX);
    }
    const double rate = event_rate(expected, simulation->batch);
    *duration =
        fmin(fmax(USUAL_EVENTS / rate, USUAL_CYCLES * expected.slowest_cycle), MOST_EVENTS / rate);
    return BL_OK;
}

bl_status bl_storage_simulate(const bl_storage_simulation *simulation,
                              const bl_experiment *experiment, const bl_task *task,
                              const bl_estimates *result, bl_error *error)
{
    traffic expected;
    BL_TRY(forecast(simulation->storage, task, &expected, error));
    bl_storage_network *devices = bl_allocate_raw(1, sizeof *devices);
    if (devices == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    bl_storage_network_init(devices, simulation->storage);
    const bl_storage_system system = {simulation, &devices->network};
    const bl_simulator simulator = {&devices->network, event_rate(expected, simulation->batch),
                                    &system, bl_storage_replicate};
    const bl_status status = bl_experiment_run(experiment, &simulator, task, result, error);
    free(devices);
    return status;
}
