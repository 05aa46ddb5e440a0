/*
 * The heavy part of the I/O node: one pass of a track through the cache subsystem, with its faults
 * and checks followed symbol by symbol (the paper's figure 4).
 *
 * A pass's faults come from random streams named after it. So a track's stored errors are known
 * from the names of the passes that stored it, and any worker can work out any pass alone.
 */
#ifndef BL_RAID_PASSES_H
#define BL_RAID_PASSES_H

#include "raid/codes.h"
#include "raid/damage.h"

typedef enum {
    BL_PASS_WRITE, /* from the channel to the disks, and to the cache if the track is there */
    BL_PASS_STAGE, /* from the disks to the cache */
    BL_PASS_READ,  /* from the cache to the channel */
    BL_PASS_NONE   /* names the other draws of a request */
} bl_pass_kind;

static inline uint64_t bl_pass_name(uint64_t request, unsigned attempt, bl_pass_kind kind)
{
    return (request + 1) << 8 | attempt << 2 | kind;
}

static inline bl_pass_kind bl_pass_kind_of(uint64_t name)
{
    return (bl_pass_kind)(name & 3);
}

/* `purpose` is below 16. For a pass, the components have the first ones. */
static inline bl_random bl_pass_stream(uint64_t seed, uint64_t name, unsigned purpose)
{
    return bl_random_stream(seed, name << 4 | purpose);
}

/* What may be wrong with a track, as bits. */
typedef enum {
    BL_TRACK_UNSCRUBBED = 1,   /* the cached copy has not been read since it was stored */
    BL_TRACK_UNVERIFIED = 2,   /* the same for the copy on disk */
    BL_TRACK_WRITE_SPOILT = 4, /* errors passed every check on the way in, and are now data */
    BL_TRACK_STAGE_SPOILT = 8, /* the same on the way from the disks */
    BL_TRACK_CONDITIONS = 15
} bl_track_condition;

typedef struct {
    uint64_t name;
    uint64_t written; /* the pass that last wrote the track */
    uint64_t stored;  /* the pass that put it in the cache */
    uint64_t condition;
} bl_pass;

typedef enum {
    BL_VERDICT_SOUND, /* as far as the controller can tell */
    BL_VERDICT_SPOILT,
    BL_VERDICT_PARITY,
    BL_VERDICT_EDAC,
    BL_VERDICT_SECTOR_CRC,
    BL_VERDICT_FRONT_CRC
} bl_verdict;

typedef struct {
    uint64_t verdict;
    uint16_t faults[BL_RAID_COMPONENTS]; /* in this pass */
    uint32_t waits[BL_RAID_COMPONENTS];  /* symbols from the first of those to its check, or 0 */
    uint32_t parity_detected;            /* symbols */
    uint32_t parity_missed;
    uint32_t resent;         /* sectors */
    uint32_t edac_corrected; /* symbols */
    uint32_t edac_detected;
    uint32_t edac_missed;
    uint32_t sector_crc_detected; /* sectors */
    uint16_t sector_crc_missed;
    uint8_t stored_faults; /* the components, as bits, whose earlier faults this pass met */
    uint8_t escaped;       /* wrong data left through the channel */
} bl_pass_outcome;

/* What all passes of a run share. */
typedef struct {
    uint64_t seed;
    bl_track_shape shape;
    unsigned symbol_bits;
    unsigned resends;
    bl_fault_law laws[BL_RAID_COMPONENTS];
    bl_edac edac;
    bl_crc crc;
} bl_data_path;

/* The components whose faults lie in a cached copy, and in one on disk, until it is read. */
enum {
    BL_CACHE_COMPONENTS = 1 << BL_RAID_BUS_2 | 1 << BL_RAID_MEMORY_INTERFACE | 1 << BL_RAID_MEMORY,
    BL_DISK_COMPONENTS = 1 << BL_RAID_DISK_INTERFACE | 1 << BL_RAID_DISK
};

/* Release the path even if this fails. */
BL_MUST_CHECK bl_status bl_data_path_init(bl_data_path *path, const bl_raid_settings *settings,
                                          bl_error *error);
void bl_data_path_release(bl_data_path *path);

/* Scratch memory must come zeroed, and is fit for the next pass afterwards. */
size_t bl_pass_scratch_size(const bl_data_path *path);
void bl_pass_follow(const bl_data_path *path, const bl_pass *pass, void *scratch,
                    bl_pass_outcome *outcome);

/* How many faults a component gave a pass, without working out their symbols. */
unsigned bl_pass_faults(const bl_data_path *path, uint64_t name, bl_raid_component component);

#endif
