/*
 * A device that serves in order needs only the time at which it falls free, so each request has
 * exactly one event ahead of it, unless it is waiting for a drive.
 */
#include "storage/requests.h"

#include <stdlib.h>

#include "base/event_list.h"
#include "base/memory.h"

/* The devices that a block passes through, up to BL_DEVICE_COUNT. */
static const bl_device block_routes[][5] = {
    [BL_STEP_STAGE] = {BL_DEVICE_TAPE, BL_DEVICE_HIPPI, BL_DEVICE_DISK, BL_DEVICE_COUNT},
    [BL_STEP_READ] = {BL_DEVICE_DISK, BL_DEVICE_HIPPI, BL_DEVICE_CPU, BL_DEVICE_HOST_DISK,
                      BL_DEVICE_COUNT},
    [BL_STEP_WRITE] = {BL_DEVICE_HOST_DISK, BL_DEVICE_CPU, BL_DEVICE_HIPPI, BL_DEVICE_DISK,
                       BL_DEVICE_COUNT},
};

typedef struct request request;

typedef struct {
    double free_at;
    request *holder; /* of a drive, and the first in its line */
    request *last;
} unit;

struct request {
    size_t class;
    const bl_protocol_step *step; /* the one under way; NULL while thinking */
    bl_device charged;            /* where its time counts now; BL_DEVICE_COUNT for nowhere */
    unit *units[BL_DEVICE_COUNT];
    request *behind;      /* in a drive's line */
    const bl_device *hop; /* the next one on the block's route */
    uint64_t blocks;      /* still to start */
    double disk_blocks;   /* that have come off the tape and are still to be written */
    unsigned unsought;    /* a bit for each disk that has not yet sought this file */
};

typedef struct {
    const bl_storage *storage;
    const bl_storage_system *system;
    bl_trial *trial;
    double batch;
    double block_times[2][BL_DEVICE_COUNT]; /* by whether staging */
    unit *units[BL_DEVICE_COUNT];
    request *requests;
    bl_event_list events;
    uint32_t contenders; /* for the Ethernet */
} world;

static uint32_t unit_count(const world *self, size_t device)
{
    return device == BL_DEVICE_LAN ? 1 : self->system->network->stations[device].count;
}

static size_t cell_of(const world *self, const request *job, bl_device device)
{
    return device * self->storage->class_count + job->class;
}

static void charge(world *self, request *job, bl_device device)
{
    if (job->charged != BL_DEVICE_COUNT) {
        bl_trial_leave(self->trial, cell_of(self, job, job->charged));
    }
    if (device != BL_DEVICE_COUNT) {
        bl_trial_enter(self->trial, cell_of(self, job, device));
    }
    self->contenders += device == BL_DEVICE_LAN;
    self->contenders -= job->charged == BL_DEVICE_LAN;
    job->charged = device;
}

static bl_status wake_at(world *self, request *job, double time, bl_error *error)
{
    const bl_scheduled event = {
        bl_event_key(time), (uint64_t)(job - self->requests), {.pointer = job}};
    return bl_event_list_push(&self->events, event, error);
}

static double draw(world *self, double mean)
{
    return self->system->simulation->timing == BL_TIMING_EXPONENTIAL
               ? bl_random_exponential(&self->trial->random, mean)
               : mean;
}

static bl_status use(world *self, request *job, bl_device device, double time, bl_error *error)
{
    const double now = self->trial->now;
    unit *server = job->units[device];
    server->free_at = (server->free_at > now ? server->free_at : now) + time;
    if (device != BL_DEVICE_TAPE) {
        bl_trial_work(self->trial, cell_of(self, job, device), time);
    }
    return wake_at(self, job, server->free_at, error);
}

static bl_status send_message(world *self, request *job, bl_error *error)
{
    bl_visit visit = bl_storage_message(self->storage, *job->step);
    charge(self, job, visit.device);
    if (visit.device == BL_DEVICE_LAN && self->contenders > 1) {
        visit.time /= bl_storage_ethernet_speed(self->storage, self->contenders);
    }
    return use(self, job, visit.device, draw(self, visit.time), error);
}

/* A drive's utilization is the time for which it is held, counted as queues are. */
static void count_holding(world *self, const request *job, double sign)
{
    bl_trial *trial = self->trial;
    trial->totals.utilization[cell_of(self, job, BL_DEVICE_TAPE)] +=
        sign * bl_trial_remaining(trial, trial->now) * trial->experiment->duration;
}

static bl_status mount(world *self, request *job, bl_error *error)
{
    const double mounting = draw(self, self->storage->mount);
    count_holding(self, job, 1);
    return use(self, job, BL_DEVICE_TAPE, mounting + draw(self, self->storage->tape_seek), error);
}

static bl_status seize_drive(world *self, request *job, bl_error *error)
{
    unit *drive = job->units[BL_DEVICE_TAPE];
    charge(self, job, BL_DEVICE_TAPE);
    job->behind = NULL;
    *(drive->holder != NULL ? &drive->last->behind : &drive->holder) = job;
    drive->last = job;
    return drive->holder == job ? mount(self, job, error) : BL_OK;
}

static bl_status release_drive(world *self, request *job, bl_error *error)
{
    count_holding(self, job, -1);
    job->units[BL_DEVICE_TAPE]->holder = job->behind;
    return job->behind != NULL ? mount(self, job->behind, error) : BL_OK;
}

static double blocks_in(const world *self, const request *job, double block)
{
    return ceil(self->storage->classes[job->class].size / block);
}

/* Rounding at random keeps the mean number of blocks right, whatever the batch. */
static void open_file(world *self, request *job)
{
    const bl_storage *storage = self->storage;
    bl_random *random = &self->trial->random;
    const double block = *job->step == BL_STEP_STAGE ? storage->tape_block : storage->disk_block;
    job->blocks = (uint64_t)(blocks_in(self, job, block) / self->batch + bl_random_uniform(random));
    job->disk_blocks = bl_random_uniform(random);
    job->hop = NULL;
    job->unsought = 1U << BL_DEVICE_DISK | 1U << BL_DEVICE_HOST_DISK;
}

/* The next device on the file's way, or BL_DEVICE_COUNT once the last block is through. */
static bl_device next_hop(const world *self, request *job)
{
    const bool staging = *job->step == BL_STEP_STAGE;
    if (staging && job->hop != NULL && *job->hop == BL_DEVICE_DISK) {
        if (job->disk_blocks >= 1) {
            job->disk_blocks--;
            return BL_DEVICE_DISK;
        }
        job->hop++;
    }
    if (job->hop == NULL || *job->hop == BL_DEVICE_COUNT) {
        if (job->blocks == 0) {
            return BL_DEVICE_COUNT;
        }
        job->blocks--;
        job->hop = block_routes[*job->step];
        job->disk_blocks += staging ? blocks_in(self, job, self->storage->disk_block) /
                                          blocks_in(self, job, self->storage->tape_block)
                                    : 0;
    }
    return *job->hop++;
}

static double block_time(world *self, request *job, bl_device device)
{
    const bl_storage *storage = self->storage;
    double time = self->block_times[*job->step == BL_STEP_STAGE][device];
    if (device != BL_DEVICE_DISK && device != BL_DEVICE_HOST_DISK) {
        return draw(self, time * self->batch);
    }
    if (self->system->simulation->timing == BL_TIMING_LITERAL) {
        const bool seeks = bl_random_uniform(&self->trial->random) < storage->seek_probability;
        time = storage->disk_block / storage->disk_rate +
               (seeks ? storage->seek + storage->latency : 0);
    }
    /* A file of less than a batch comes here only now and then, and makes up for the other times.
     */
    const double files = fmax(self->batch / blocks_in(self, job, storage->disk_block), 1);
    const double first =
        (job->unsought >> device & 1) != 0 ? bl_storage_first_seek(storage) * files : 0;
    job->unsought &= ~(1U << device);
    return draw(self, time * self->batch + first);
}

static void choose_units(world *self, request *job)
{
    for (size_t device = 0; device < BL_DEVICE_COUNT; device++) {
        job->units[device] =
            self->units[device] + bl_random_below(&self->trial->random, unit_count(self, device));
    }
}

static bl_status think(world *self, request *job, bl_error *error)
{
    bl_trial *trial = self->trial;
    const double mean = self->storage->classes[job->class].think;
    charge(self, job, BL_DEVICE_COUNT);
    job->step = NULL;
    return wake_at(self, job, trial->now + bl_random_exponential(&trial->random, mean), error);
}

static bl_status move_file(world *self, request *job, bl_error *error);

static bl_status begin_step(world *self, request *job, bl_error *error)
{
    if (*job->step == BL_STEP_END) {
        bl_trial_complete(self->trial, job->class);
        return think(self, job, error);
    }
    if (*job->step < BL_STEP_STAGE) {
        return send_message(self, job, error);
    }
    open_file(self, job);
    return *job->step == BL_STEP_STAGE ? seize_drive(self, job, error)
                                       : move_file(self, job, error);
}

static bl_status move_file(world *self, request *job, bl_error *error)
{
    const bl_device device = next_hop(self, job);
    if (device == BL_DEVICE_COUNT) {
        BL_TRY(*job->step == BL_STEP_STAGE ? release_drive(self, job, error) : BL_OK);
        job->step++;
        return begin_step(self, job, error);
    }
    if (*job->step != BL_STEP_STAGE) {
        charge(self, job, device);
    }
    return use(self, job, device, block_time(self, job, device), error);
}

static bl_status resume(world *self, request *job, bl_error *error)
{
    if (job->step == NULL) {
        const bool miss = bl_random_uniform(&self->trial->random) > self->storage->hit_ratio;
        job->step = bl_storage_protocol(self->storage->classes[job->class].put, miss);
        choose_units(self, job);
    } else if (*job->step < BL_STEP_STAGE) {
        job->step++;
    } else {
        return move_file(self, job, error);
    }
    return begin_step(self, job, error);
}

static bl_status equip(world *self, bl_error *error)
{
    for (bl_device device = 0; device < BL_DEVICE_COUNT; device++) {
        self->block_times[false][device] = bl_storage_block_time(self->storage, device, false);
        self->block_times[true][device] = bl_storage_block_time(self->storage, device, true);
        self->units[device] = bl_allocate(unit_count(self, device), sizeof(unit));
        if (self->units[device] == NULL) {
            return BL_FAIL_MEMORY(error);
        }
    }
    return BL_OK;
}

static bl_status populate(world *self, bl_error *error)
{
    size_t count = 0;
    for (size_t c = 0; c < self->storage->class_count; c++) {
        count += self->storage->classes[c].population;
    }
    request *job = self->requests = bl_allocate(count, sizeof *job);
    if (job == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (size_t c = 0; c < self->storage->class_count; c++) {
        for (uint32_t user = 0; user < self->storage->classes[c].population; user++, job++) {
            *job = (request){.class = c, .charged = BL_DEVICE_COUNT};
            BL_TRY(think(self, job, error));
        }
    }
    return BL_OK;
}

static bl_status live(world *self, bl_error *error)
{
    BL_TRY(equip(self, error));
    BL_TRY(populate(self, error));
    for (bool running = true; running && self->events.count > 0;) {
        const bl_scheduled event = bl_event_list_pop(&self->events);
        BL_TRY(bl_trial_advance(self->trial, bl_event_key_time(event.key), &running, error));
        BL_TRY(running ? resume(self, event.payload.pointer, error) : BL_OK);
    }
    return BL_OK;
}

bl_status bl_storage_replicate(const void *model, bl_trial *trial, bl_error *error)
{
    const bl_storage_system *system = model;
    world self = {.storage = system->simulation->storage,
                  .system = system,
                  .trial = trial,
                  .batch = system->simulation->batch};
    const bl_status status = live(&self, error);
    for (size_t device = 0; device < BL_DEVICE_COUNT; device++) {
        free(self.units[device]);
    }
    free(self.requests);
    bl_event_list_release(&self.events);
    return status;
}
