/* A job is nothing but its class: where it is tells how far it has come. */
#include "queueing/simulator.h"

#include <stdlib.h>

#include "base/memory.h"
#include "queueing/node.h"
#include "queueing/solve.h"

enum { NODES_MAX = 1000000, CUSTOMERS_MAX = 10000000 };

static const bl_station thinking = {.name = "think", .kind = BL_STATION_DELAY, .count = 1};

typedef struct {
    bl_node node;
    size_t station; /* station_count for the node where customers think */
    uint64_t due;   /* the `order` of its one live event */
} place;

typedef struct {
    const bl_network_simulation *simulation;
    const bl_network *network;
    bl_trial *trial;
    size_t place_count;
    place *places;
    size_t *first_place;  /* by station, and then for thinking */
    bl_inflow *inflows;   /* by class */
    bl_event_list events; /* carrying a place, or place_count + an open class */
    uint64_t scheduled;
} world;

static uint32_t copies_of(const bl_station *station)
{
    return station->kind == BL_STATION_COPIES ? station->count : 1;
}

static size_t count_places(const bl_network *network)
{
    size_t count = 1;
    for (size_t k = 0; k < network->station_count; k++) {
        count += copies_of(&network->stations[k]);
    }
    return count;
}

static size_t seats_of(const bl_station *station, bl_discipline discipline)
{
    if (discipline == BL_PROCESSOR_SHARING || station->kind == BL_STATION_DELAY) {
        return SIZE_MAX;
    }
    return station->kind == BL_STATION_SERVERS ? station->count : 1;
}

static void lay_out(world *self)
{
    size_t next = 0;
    for (size_t k = 0; k <= self->network->station_count; k++) {
        const bl_station *station =
            k < self->network->station_count ? &self->network->stations[k] : &thinking;
        const bl_node empty = {.station = station,
                               .seats = seats_of(station, self->simulation->discipline)};
        self->first_place[k] = next;
        for (uint32_t copy = 0; copy < copies_of(station); copy++) {
            self->places[next++] = (place){.node = empty, .station = k};
        }
    }
}

static bl_status schedule(world *self, double time, size_t subject, bl_error *error)
{
    const bl_scheduled event = {bl_event_key(time), ++self->scheduled, {.number = subject}};
    return bl_event_list_push(&self->events, event, error);
}

static bl_status reschedule(world *self, size_t number, bl_error *error)
{
    place *at = &self->places[number];
    if (at->node.serving.count > 0) {
        BL_TRY(schedule(self, bl_node_due(&at->node), number, error));
        at->due = self->scheduled;
    }
    return BL_OK;
}

static bl_status admit(world *self, size_t number, uint32_t class, double work, bl_error *error)
{
    BL_TRY(bl_node_admit(&self->places[number].node, self->trial->now, class, work, error));
    return reschedule(self, number, error);
}

static bl_status think(world *self, uint32_t class, bl_error *error)
{
    const double time =
        bl_random_exponential(&self->trial->random, self->network->classes[class].think);
    return admit(self, self->place_count - 1, class, time, error);
}

/* Sends a job to the first station from `k` on that it needs, or else ends it. */
static bl_status proceed(world *self, uint32_t class, size_t k, bl_error *error)
{
    const bl_network *network = self->network;
    bl_trial *trial = self->trial;
    while (k < network->station_count && network->stations[k].demand[class] == 0) {
        k++;
    }
    if (k == network->station_count) {
        bl_trial_complete(trial, class);
        return network->classes[class].open ? BL_OK : think(self, class, error);
    }
    const bl_station *station = &network->stations[k];
    const double work = self->simulation->service == BL_SERVICE_CONSTANT
                            ? station->demand[class]
                            : bl_random_exponential(&trial->random, station->demand[class]);
    const uint32_t copy = bl_random_below(&trial->random, copies_of(station));
    bl_trial_enter(trial, k * network->class_count + class);
    bl_trial_work(trial, k * network->class_count + class, work);
    return admit(self, self->first_place[k] + copy, class, work, error);
}

static bl_status depart(world *self, size_t number, bl_error *error)
{
    place *from = &self->places[number];
    const uint32_t class = bl_node_finish(&from->node, self->trial->now);
    BL_TRY(reschedule(self, number, error));
    if (from->station == self->network->station_count) {
        return proceed(self, class, 0, error);
    }
    bl_trial_leave(self->trial, from->station * self->network->class_count + class);
    return proceed(self, class, from->station + 1, error);
}

static bl_status await_arrival(world *self, uint32_t class, bl_error *error)
{
    double time = 0;
    BL_TRY(bl_inflow_next(&self->inflows[class], self->trial, &time, error));
    return schedule(self, time, self->place_count + class, error);
}

static bl_status populate(world *self, bl_error *error)
{
    /* One seed for all inflows, so that classes that share a workload share its bursts. */
    const uint64_t seed = bl_random_bits(&self->trial->random);
    for (uint32_t c = 0; c < self->network->class_count; c++) {
        const bl_job_class *class = &self->network->classes[c];
        for (uint32_t customer = 0; customer < class->population; customer++) {
            BL_TRY(think(self, c, error));
        }
        if (class->rate > 0) {
            BL_TRY(bl_inflow_init(&self->inflows[c], &self->simulation->inflows[c], class->rate,
                                  seed, error));
            BL_TRY(await_arrival(self, c, error));
        }
    }
    return BL_OK;
}

static bl_status handle(world *self, bl_scheduled event, bl_error *error)
{
    const size_t subject = (size_t)event.payload.number;
    if (subject < self->place_count) {
        return self->places[subject].due == event.order ? depart(self, subject, error) : BL_OK;
    }
    const uint32_t class = (uint32_t)(subject - self->place_count);
    BL_TRY(proceed(self, class, 0, error));
    return await_arrival(self, class, error);
}

static bl_status live(world *self, bl_error *error)
{
    lay_out(self);
    BL_TRY(populate(self, error));
    for (bool running = true; running && self->events.count > 0;) {
        const bl_scheduled event = bl_event_list_pop(&self->events);
        BL_TRY(bl_trial_advance(self->trial, bl_event_key_time(event.key), &running, error));
        BL_TRY(running ? handle(self, event, error) : BL_OK);
    }
    return BL_OK;
}

static void release(world *self)
{
    for (size_t number = 0; self->places != NULL && number < self->place_count; number++) {
        bl_node_release(&self->places[number].node);
    }
    for (size_t c = 0; self->inflows != NULL && c < self->network->class_count; c++) {
        bl_inflow_release(&self->inflows[c]);
    }
    bl_event_list_release(&self->events);
    free(self->places);
    free(self->first_place);
    free(self->inflows);
}

static bl_status run(const void *model, bl_trial *trial, bl_error *error)
{
    const bl_network_simulation *simulation = model;
    const bl_network *network = simulation->network;
    world self = {.simulation = simulation,
                  .network = network,
                  .trial = trial,
                  .place_count = count_places(network)};
    self.places = bl_allocate(self.place_count, sizeof *self.places);
    self.first_place = bl_allocate(network->station_count + 1, sizeof *self.first_place);
    self.inflows = bl_allocate(network->class_count, sizeof *self.inflows);
    const bl_status status = self.places != NULL && self.first_place != NULL && self.inflows != NULL
                                 ? live(&self, error)
                                 : (bl_status)BL_FAIL_MEMORY(error);
    release(&self);
    return status;
}

bl_status bl_network_simulate(const bl_network_simulation *simulation,
                              const bl_experiment *experiment, const bl_task *task,
                              const bl_estimates *result, bl_error *error)
{
    const bl_network *network = simulation->network;
    bl_simulator simulator = {.network = network, .model = simulation, .run = run};
    bl_mva_run rough = {BL_MVA_SCHWEITZER, BL_DEFAULT_CONVERGENCE};
    BL_TRY(bl_mva_solve(network, &rough, task, &result->mean, error));
    uint64_t customers = 0;
    for (size_t c = 0; c < network->class_count; c++) {
        customers += network->classes[c].population;
        simulator.event_rate += result->mean.throughput[c] * (double)(network->station_count + 1);
    }
    if (customers > CUSTOMERS_MAX || count_places(network) > NODES_MAX) {
        return BL_FAIL(error, BL_TOO_LARGE, "a simulation holds at most %d customers and %d queues",
                       CUSTOMERS_MAX, NODES_MAX);
    }
    return bl_experiment_run(experiment, &simulator, task, result, error);
}
