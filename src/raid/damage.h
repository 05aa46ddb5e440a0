/* The wrong bits of one track, symbol by symbol, and the faults that cause them. */
#ifndef BL_RAID_DAMAGE_H
#define BL_RAID_DAMAGE_H

#include "base/random.h"
#include "raid/settings.h"

typedef struct {
    uint32_t first;
    uint32_t end;
} bl_symbol_range;

typedef struct {
    uint32_t symbols; /* in a track */
    uint32_t sector_symbols;
    uint32_t sectors;
} bl_track_shape;

/* Most of a track is sound, so the work goes only where the extents say. */
typedef struct {
    bl_track_shape shape;
    uint64_t *patterns;       /* of each symbol */
    bl_symbol_range *extents; /* of each sector: all outside is sound. An end of 0 is empty. */
    uint32_t *touched;        /* the sectors whose extent is not empty */
    uint32_t touched_count;
} bl_damage;

size_t bl_damage_size(bl_track_shape shape);

/* A sound track in zeroed memory of bl_damage_size. bl_damage_clear leaves it fit for reuse. */
bl_damage bl_damage_in(void *memory, bl_track_shape shape);
void bl_damage_clear(bl_damage *damage);
void bl_damage_flip(bl_damage *damage, uint32_t symbol, uint64_t pattern);

/* How one component fails: bursts start at random, and each spoils a run of symbols. */
typedef struct {
    double per_track; /* the mean number of faults, and the chance of none */
    double none_in_track;
    double per_sector;
    double none_in_sector;
    double burst;
    double burst_deviation; /* for normal lengths; negative for geometric ones */
    double burst_scale;     /* of the exponential variate under a geometric length */
    uint32_t multiple;      /* the chance of one more bit in a symbol, out of 2^32 */
} bl_fault_law;

bl_fault_law bl_fault_law_of(const bl_raid_settings *settings, bl_raid_component component);

/* The number of faults in a track's passage, or a sector's. */
unsigned bl_faults_in_track(const bl_fault_law *law, bl_random *random);
unsigned bl_faults_in_sector(const bl_fault_law *law, bl_random *random);

/* Adds one burst within `range`, to symbols of `width` bits. Returns the symbol where it starts. */
uint32_t bl_damage_strike(bl_damage *damage, const bl_fault_law *law, bl_symbol_range range,
                          unsigned width, bl_random *random);

#endif
