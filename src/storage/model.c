#include "storage/model.h"

#include <math.h>

const bl_protocol_step *bl_storage_protocol(bool put, bool miss)
{
    /* clang-format off */
    static const bl_protocol_step store[] = {
        BL_STEP_FRAME, BL_STEP_REQUEST,
        BL_STEP_FRAME, BL_STEP_DISK_MOVER, BL_STEP_WRITE, BL_STEP_FRAME,
        BL_STEP_END,
    };
    static const bl_protocol_step from_disk[] = {
        BL_STEP_FRAME, BL_STEP_REQUEST,
        BL_STEP_FRAME, BL_STEP_DISK_MOVER, BL_STEP_FRAME, BL_STEP_READ, BL_STEP_FRAME,
        BL_STEP_END,
    };
    static const bl_protocol_step from_tape[] = {
        BL_STEP_FRAME, BL_STEP_REQUEST,
        BL_STEP_FRAME, BL_STEP_TAPE_MOVER, BL_STEP_FRAME,
        BL_STEP_FRAME, BL_STEP_DISK_MOVER, BL_STEP_STAGE, BL_STEP_FRAME, BL_STEP_FRAME,
        BL_STEP_FRAME, BL_STEP_DISK_MOVER, BL_STEP_FRAME, BL_STEP_READ, BL_STEP_FRAME,
        BL_STEP_END,
    };
    /* clang-format on */
    if (put) {
        return store;
    }
    return miss ? from_tape : from_disk;
}

bl_visit bl_storage_message(const bl_storage *storage, bl_protocol_step step)
{
    switch (step) {
    case BL_STEP_FRAME:
        return (bl_visit){BL_DEVICE_LAN, storage->frame_size / storage->ethernet_rate};
    case BL_STEP_REQUEST:
        return (bl_visit){BL_DEVICE_CPU, storage->cpu_request};
    case BL_STEP_DISK_MOVER:
        return (bl_visit){BL_DEVICE_DISK_MOVER, storage->mover_time};
    default:
        return (bl_visit){BL_DEVICE_TAPE_MOVER, storage->mover_time};
    }
}

double bl_storage_block_time(const bl_storage *storage, bl_device device, bool staging)
{
    switch (device) {
    case BL_DEVICE_CPU:
        return storage->cpu_block;
    case BL_DEVICE_HIPPI:
        return (2 * storage->control_size + (staging ? storage->tape_block : storage->disk_block)) /
               storage->hippi_rate;
    case BL_DEVICE_TAPE:
        return storage->tape_block / storage->tape_rate;
    default:
        return storage->seek_probability * (storage->seek + storage->latency) +
               storage->disk_block / storage->disk_rate;
    }
}

double bl_storage_first_seek(const bl_storage *storage)
{
    return (1 - storage->seek_probability) * (storage->seek + storage->latency);
}

/* Metcalfe and Boggs (1976): slots are lost until just one station sends. */
double bl_storage_ethernet_speed(const bl_storage *storage, uint32_t contenders)
{
    const double acquisition = pow(1 - 1.0 / contenders, contenders - 1);
    const double frame = bl_storage_message(storage, BL_STEP_FRAME).time;
    return frame / (frame + storage->slot_time * (1 - acquisition) / acquisition);
}

/* Adds to `demand`, by device, what one step needs for a file of `size`. */
static void add_step(const bl_storage *storage, bl_protocol_step step, double size, double *demand)
{
    const double blocks = ceil(size / storage->disk_block);
    const double tape_blocks = ceil(size / storage->tape_block);
    const double pass = bl_storage_first_seek(storage) +
                        blocks * bl_storage_block_time(storage, BL_DEVICE_DISK, false);
    if (step == BL_STEP_STAGE) {
        demand[BL_DEVICE_TAPE] +=
            storage->mount + storage->tape_seek +
            tape_blocks * bl_storage_block_time(storage, BL_DEVICE_TAPE, true);
        demand[BL_DEVICE_HIPPI] +=
            tape_blocks * bl_storage_block_time(storage, BL_DEVICE_HIPPI, true);
        demand[BL_DEVICE_DISK] += pass;
    } else if (step == BL_STEP_READ || step == BL_STEP_WRITE) {
        demand[BL_DEVICE_DISK] += pass;
        demand[BL_DEVICE_HIPPI] += blocks * bl_storage_block_time(storage, BL_DEVICE_HIPPI, false);
        demand[BL_DEVICE_CPU] += blocks * bl_storage_block_time(storage, BL_DEVICE_CPU, false);
        demand[BL_DEVICE_HOST_DISK] += pass;
    } else {
        const bl_visit visit = bl_storage_message(storage, step);
        demand[visit.device] += visit.time;
    }
}

static void add_protocol(bl_storage_network *self, const bl_storage *storage, size_t c, bool miss)
{
    const bl_storage_class *class = &storage->classes[c];
    const double hits = class->put ? 1 : storage->hit_ratio;
    const double chance = miss ? 1 - hits : hits;
    for (const bl_protocol_step *step = bl_storage_protocol(class->put, miss); *step != BL_STEP_END;
         step++) {
        double demand[BL_DEVICE_COUNT] = {0};
        add_step(storage, *step, class->size, demand);
        for (size_t device = 0; device < BL_DEVICE_COUNT; device++) {
            self->demand[device][c] += chance * demand[device];
            self->held[device][c] += *step == BL_STEP_STAGE ? chance * demand[device] : 0;
        }
    }
}

static void add_devices(bl_storage_network *self, const bl_storage *storage)
{
    const struct {
        const char *name;
        uint32_t count;
    } devices[BL_DEVICE_COUNT] = {
        [BL_DEVICE_LAN] = {"lan", BL_ETHERNET_LEVELS},
        [BL_DEVICE_CPU] = {"cpu", 1},
        [BL_DEVICE_HOST_DISK] = {"ha_disk", storage->host_disks},
        [BL_DEVICE_HIPPI] = {"hippi", 1},
        [BL_DEVICE_DISK_MOVER] = {"disk_mover", 1},
        [BL_DEVICE_DISK] = {"na_disk", storage->disks},
        [BL_DEVICE_TAPE_MOVER] = {"tape_mover", storage->tape_servers},
        [BL_DEVICE_TAPE] = {"na_tape", storage->tapes},
    };
    for (size_t device = 0; device < BL_DEVICE_COUNT; device++) {
        self->stations[device] = (bl_station){devices[device].name, BL_STATION_COPIES,
                                              devices[device].count, NULL, self->demand[device]};
    }
    for (uint32_t level = 0; level < BL_ETHERNET_LEVELS; level++) {
        self->ethernet[level] = bl_storage_ethernet_speed(storage, level + 1);
    }
    self->stations[BL_DEVICE_LAN].kind = BL_STATION_RATES;
    self->stations[BL_DEVICE_LAN].rates = self->ethernet;
}

void bl_storage_network_init(bl_storage_network *self, const bl_storage *storage)
{
    *self = (bl_storage_network){
        .network = {storage->class_count, BL_DEVICE_COUNT, self->classes, self->stations}};
    add_devices(self, storage);
    for (size_t c = 0; c < storage->class_count; c++) {
        const bl_storage_class *class = &storage->classes[c];
        self->classes[c] = (bl_job_class){
            .name = class->name, .population = class->population, .think = class->think};
        add_protocol(self, storage, c, false);
        add_protocol(self, storage, c, true);
    }
}
