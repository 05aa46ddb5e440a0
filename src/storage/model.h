/*
 * A hierarchical mass storage system with network-attached disks and tapes (Menasce, Pentakalos and
 * Yesha, 1996): its parameters, its transfer protocols, and the demands that follow from them.
 * Sizes are bytes and times are seconds.
 */
#ifndef BL_STORAGE_MODEL_H
#define BL_STORAGE_MODEL_H

#include "queueing/network.h"

enum { BL_STORAGE_CLASSES_MAX = 64, BL_STORAGE_POPULATION_MAX = 10000, BL_ETHERNET_LEVELS = 256 };

typedef enum {
    BL_DEVICE_LAN,
    BL_DEVICE_CPU,
    BL_DEVICE_HOST_DISK,
    BL_DEVICE_HIPPI,
    BL_DEVICE_DISK_MOVER,
    BL_DEVICE_DISK,
    BL_DEVICE_TAPE_MOVER,
    BL_DEVICE_TAPE,
    BL_DEVICE_COUNT
} bl_device;

typedef struct {
    const char *name;
    bool put; /* or else a get */
    double size;
    double think;
    uint32_t population;
} bl_storage_class;

typedef struct {
    size_t class_count;
    bl_storage_class classes[BL_STORAGE_CLASSES_MAX];
    uint32_t disks;
    uint32_t tapes;
    uint32_t host_disks;
    uint32_t tape_servers;
    double hit_ratio;
    double disk_block;
    double disk_rate;
    double seek;
    double latency;
    double seek_probability;
    double tape_block;
    double tape_rate;
    double mount;
    double tape_seek;
    double mover_time;
    double cpu_request;
    double cpu_block;
    double hippi_rate;
    double control_size;
    double ethernet_rate;
    double frame_size;
    double slot_time;
} bl_storage;

/* The first four are one visit each; the next three move the file block by block. */
typedef enum {
    BL_STEP_FRAME,
    BL_STEP_REQUEST,
    BL_STEP_DISK_MOVER,
    BL_STEP_TAPE_MOVER,
    BL_STEP_STAGE, /* tape to network disk, holding the drive from the mount to the last block */
    BL_STEP_READ,  /* network disk to host disk */
    BL_STEP_WRITE, /* host disk to network disk */
    BL_STEP_END
} bl_protocol_step;

/* The steps of a request, up to BL_STEP_END. A put is never a miss. */
const bl_protocol_step *bl_storage_protocol(bool put, bool miss);

/* One visit to a device. */
typedef struct {
    bl_device device;
    double time;
} bl_visit;

/* For the steps that are one visit. A frame's time is that on an idle Ethernet. */
bl_visit bl_storage_message(const bl_storage *storage, bl_protocol_step step);

/* The mean time of one block at a device, on its way to or from the host or else from a tape. */
double bl_storage_block_time(const bl_storage *storage, bl_device device, bool staging);

/* What a file's first block takes at a disk beyond that, since it always seeks. */
double bl_storage_first_seek(const bl_storage *storage);

/* The speed of the Ethernet with some stations contending for it, relative to that with one. */
double bl_storage_ethernet_speed(const bl_storage *storage, uint32_t contenders);

/* The model as an ordinary network, which points into this structure. */
typedef struct {
    bl_network network;
    bl_job_class classes[BL_STORAGE_CLASSES_MAX];
    bl_station stations[BL_DEVICE_COUNT];
    double demand[BL_DEVICE_COUNT][BL_STORAGE_CLASSES_MAX];
    double held[BL_DEVICE_COUNT][BL_STORAGE_CLASSES_MAX]; /* the part made while holding a drive */
    double ethernet[BL_ETHERNET_LEVELS];
} bl_storage_network;

void bl_storage_network_init(bl_storage_network *self, const bl_storage *storage);

#endif
