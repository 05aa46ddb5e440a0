/*
 * Both approximations make a drive's service time its own work plus the holder's residence at disk
 * and switch. They differ in two things.
 *
 * Waiting. Equation 4 multiplies a request's own holding time by the queue, as if the drive were
 * shared. But a drive serves in order, so the wait is the holding times of those ahead.
 *
 * What the holder finds at the disk. The arrival theorem takes away one request, but then another
 * takes the drive, and the disk's queue is as long as ever. So the holders appear once more, as a
 * class with a customer for each drive, and it is one of those that Linearizer takes away.
 */
#include "storage/holding.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "queueing/crowd.h"
#include "queueing/linearizer.h"

/*
 * A request is at a device, or holds a drive while at the disk or switch, or waits for a drive.
 * The holders' class is at the disk, at the switch, or elsewhere.
 */
enum { HELD_DISK = BL_DEVICE_COUNT, HELD_HIPPI, WAITING, ELSEWHERE, PLACES };
enum { ROWS_MAX = BL_STORAGE_CLASSES_MAX + 1 };

static const struct {
    bl_device device;
    size_t place;
} borrowed[] = {{BL_DEVICE_DISK, HELD_DISK}, {BL_DEVICE_HIPPI, HELD_HIPPI}};

/* Classes are numbered as in `closed`; the holders' class, if there is one, comes after them. */
typedef struct {
    const bl_storage *storage;
    bl_storage_network devices;
    bl_closed closed;
    uint32_t population[ROWS_MAX];
    double think[ROWS_MAX];
    double demand[ROWS_MAX][PLACES];
    double residence[ROWS_MAX * PLACES];
    double tilts[ROWS_MAX];
} model;

/* `row` has a value for each place. */
static double while_holding(const double *row)
{
    return row[BL_DEVICE_TAPE] + row[HELD_DISK] + row[HELD_HIPPI];
}

static double stretch_at(model *self, size_t c, bl_device device, double found)
{
    const bl_centre *centre = &self->closed.centres[device];
    if (device != BL_DEVICE_LAN) {
        return 1 + found * bl_centre_crowding(centre);
    }
    return bl_crowd_stretch(centre, (bl_crowd){centre->visitors - 1, found, 1}, &self->tilts[c]);
}

static void visit_devices(model *self, const bl_occupancy *occupancy, size_t c, double *row)
{
    for (bl_device device = 0; device < BL_DEVICE_TAPE; device++) {
        const double found = bl_occupancy_found(occupancy, c, device);
        row[device] = self->demand[c][device] * stretch_at(self, c, device, found);
    }
    row[BL_DEVICE_TAPE] = self->demand[c][BL_DEVICE_TAPE];
}

static double found_holding(const bl_occupancy *occupancy, size_t arriving, size_t c)
{
    return bl_occupancy_found_of(occupancy, arriving, c, BL_DEVICE_TAPE) +
           bl_occupancy_found_of(occupancy, arriving, c, HELD_DISK) +
           bl_occupancy_found_of(occupancy, arriving, c, HELD_HIPPI);
}

static void reside_as_paper(void *context, const bl_occupancy *occupancy, double *residence)
{
    model *self = context;
    for (size_t c = 0; c < occupancy->classes; c++) {
        double *const row = residence + c * PLACES;
        visit_devices(self, occupancy, c, row);
        for (size_t i = 0; i < BL_COUNT(borrowed); i++) {
            const bl_device device = borrowed[i].device;
            const double unheld = bl_occupancy_found(occupancy, c, device);
            const double all = unheld + bl_occupancy_found(occupancy, c, borrowed[i].place);
            row[device] = self->demand[c][device] * stretch_at(self, c, device, all);
            row[borrowed[i].place] =
                self->demand[c][borrowed[i].place] *
                stretch_at(self, c, device, self->storage->tapes > 1 ? all : unheld);
        }
        double at_drives = bl_occupancy_found(occupancy, c, WAITING);
        for (size_t other = 0; other < occupancy->classes; other++) {
            at_drives += found_holding(occupancy, c, other);
        }
        row[WAITING] = while_holding(row) * at_drives / self->storage->tapes;
    }
}

/* The holders' class has no cycle of its own: its row copies the shares of the real holders. */
static void follow_holders(model *self, const bl_occupancy *occupancy, double *residence)
{
    const size_t holders = self->closed.class_count;
    double *const row = residence + holders * PLACES;
    row[ELSEWHERE] = 1;
    for (size_t i = 0; i < BL_COUNT(borrowed); i++) {
        const bl_device device = borrowed[i].device;
        const size_t place = borrowed[i].place;
        const double found = bl_occupancy_found(occupancy, holders, device);
        for (size_t c = 0; c < holders; c++) {
            /* A request cannot find itself, as it would be later on. */
            const double own =
                bl_occupancy_found_of(occupancy, holders, c, device) / self->population[c];
            residence[c * PLACES + place] =
                self->demand[c][place] * stretch_at(self, c, device, fmax(found - own, 0));
        }
        row[device] = fmin(occupancy->totals[place] / self->population[holders], row[ELSEWHERE]);
        row[ELSEWHERE] -= row[device];
    }
}

/* The mean wait of one miss: all of each waiting request, and the rest of the one in the drive. */
static double wait_for_drive(const model *self, const bl_occupancy *occupancy,
                             const double *residence, size_t arriving)
{
    const bl_storage *storage = self->storage;
    const double variance =
        storage->mount * storage->mount + storage->tape_seek * storage->tape_seek;
    double work = 0;
    for (size_t c = 0; c < self->closed.class_count; c++) {
        const double hold = while_holding(residence + c * PLACES) / (1 - storage->hit_ratio);
        if (hold > 0) {
            work += bl_occupancy_found_of(occupancy, arriving, c, WAITING) * hold +
                    found_holding(occupancy, arriving, c) * (hold + variance / hold) / 2;
        }
    }
    return work / storage->tapes;
}

/* Waits are then lengthened alike, if that is needed to keep the drives at most always busy. */
static void queue_for_drives(const model *self, const bl_occupancy *occupancy, double *residence)
{
    double throughput = 0;
    double waiting = 0;
    for (size_t c = 0; c < self->closed.class_count; c++) {
        if (self->demand[c][BL_DEVICE_TAPE] > 0) {
            const double wait =
                (1 - self->storage->hit_ratio) * wait_for_drive(self, occupancy, residence, c);
            const double rate =
                bl_occupancy_queue(occupancy, c, BL_DEVICE_TAPE) / self->demand[c][BL_DEVICE_TAPE];
            residence[c * PLACES + WAITING] = wait;
            throughput += rate;
            waiting += rate * wait;
        }
    }
    const double needed =
        occupancy->totals[WAITING] * while_holding(occupancy->totals) / self->storage->tapes;
    for (size_t c = 0; needed > waiting && c < self->closed.class_count; c++) {
        if (self->demand[c][BL_DEVICE_TAPE] > 0) {
            residence[c * PLACES + WAITING] += (needed - waiting) / throughput;
        }
    }
}

static void reside_in_order(void *context, const bl_occupancy *occupancy, double *residence)
{
    model *self = context;
    for (size_t c = 0; c < self->closed.class_count; c++) {
        visit_devices(self, occupancy, c, residence + c * PLACES);
    }
    if (occupancy->classes > self->closed.class_count) {
        follow_holders(self, occupancy, residence);
        queue_for_drives(self, occupancy, residence);
    }
}

static void split_demands(model *self, size_t c)
{
    const size_t origin = self->closed.origin[c];
    self->population[c] = self->closed.population[c];
    self->think[c] = self->closed.think[c];
    for (size_t device = 0; device < BL_DEVICE_COUNT; device++) {
        self->demand[c][device] = self->devices.demand[device][origin];
    }
    for (size_t i = 0; i < BL_COUNT(borrowed); i++) {
        self->demand[c][borrowed[i].place] = self->devices.held[borrowed[i].device][origin];
        self->demand[c][borrowed[i].device] -= self->demand[c][borrowed[i].place];
    }
    for (size_t place = 0; place < PLACES; place++) {
        self->residence[c * PLACES + place] = self->demand[c][place];
    }
}

static void measure_class(const model *self, size_t c, const bl_measures *result)
{
    const size_t origin = self->closed.origin[c];
    const double *const row = self->residence + c * PLACES;
    double response = 0;
    for (size_t place = 0; place < PLACES; place++) {
        response += row[place];
    }
    const double throughput = self->population[c] / (self->think[c] + response);
    result->response[origin] = response;
    result->throughput[origin] = throughput;
    for (size_t device = 0; device < BL_DEVICE_COUNT; device++) {
        const size_t cell = device * self->storage->class_count + origin;
        const bool tape = device == BL_DEVICE_TAPE;
        const double busy = tape ? while_holding(row) : self->devices.demand[device][origin];
        result->residence[cell] = tape ? busy + row[WAITING] : row[device];
        result->queue[cell] = throughput * result->residence[cell];
        result->utilization[cell] =
            throughput * busy / bl_station_capacity(&self->devices.stations[device]);
    }
}

static bl_status approximate(model *self, bl_holding holding, bl_mva_run *run, const bl_task *task,
                             const bl_measures *result, bl_error *error)
{
    BL_TRY(bl_closed_init(&self->devices.network, task, &self->closed, error));
    const size_t classes = self->closed.class_count;
    const uint64_t getters = self->closed.centres[BL_DEVICE_TAPE].visitors;
    for (size_t c = 0; c < classes; c++) {
        split_demands(self, c);
    }
    self->population[classes] =
        getters < self->storage->tapes ? (uint32_t)getters : self->storage->tapes;
    self->residence[classes * PLACES + ELSEWHERE] = 1;
    const bl_residence_rule rule = {
        .classes = classes + (holding == BL_HOLDING_FCFS && getters > 0),
        .places = PLACES,
        .population = self->population,
        .think = self->think,
        .shifting = run->method == BL_MVA_LINEARIZER,
        .context = self,
        .reside = holding == BL_HOLDING_FCFS ? reside_in_order : reside_as_paper,
    };
    BL_TRY(bl_linearize(&rule, self->residence, &run->convergence, task, error));
    for (size_t c = 0; c < classes; c++) {
        measure_class(self, c, result);
    }
    return BL_OK;
}

static bl_status choose_method(bl_holding holding, bl_mva_method *method, bl_error *error)
{
    if (*method == BL_MVA_AUTO) {
        *method = holding == BL_HOLDING_FCFS ? BL_MVA_LINEARIZER : BL_MVA_SCHWEITZER;
    }
    if (holding != BL_HOLDING_NONE && *method == BL_MVA_EXACT) {
        return BL_FAIL(error, BL_INVALID,
                       "a held drive has no exact solution; use holding 'none', or simulate");
    }
    if (holding == BL_HOLDING_FCFS && *method != BL_MVA_LINEARIZER) {
        return BL_FAIL(error, BL_INVALID,
                       "holding 'fcfs' needs method 'linearizer'; 'none' and 'paper' take others");
    }
    return BL_OK;
}

bl_status bl_storage_solve(const bl_storage *storage, bl_holding holding, bl_mva_run *run,
                           const bl_task *task, const bl_measures *result, bl_error *error)
{
    BL_TRY(choose_method(holding, &run->method, error));
    model *self = bl_allocate(1, sizeof *self);
    if (self == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    self->storage = storage;
    bl_storage_network_init(&self->devices, storage);
    const bl_status status = holding == BL_HOLDING_NONE
                                 ? bl_mva_solve(&self->devices.network, run, task, result, error)
                                 : approximate(self, holding, run, task, result, error);
    bl_closed_release(&self->closed);
    free(self);
    return status;
}
