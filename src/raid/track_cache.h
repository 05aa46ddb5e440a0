/* What the I/O node knows of each track, and which are cached. The least recently used goes. */
#ifndef BL_RAID_TRACK_CACHE_H
#define BL_RAID_TRACK_CACHE_H

#include "warp/model.h"

/* The pass that made a copy of a track, and when. */
typedef struct {
    uint64_t pass;
    bl_time time;
} bl_track_copy;

typedef struct {
    bl_track_copy on_disk;
    bl_track_copy in_cache;
    uint32_t newer;
    uint32_t older;
    uint8_t condition;   /* bl_track_condition bits */
    bool faults_timed;   /* the latency of the cached copy's faults has been recorded */
    bool spoilage_timed; /* and that of errors which became data */
    bool cached;
} bl_track;

typedef struct {
    bl_track *tracks; /* with one more, which closes the ring of cached tracks */
    uint32_t anchor;
    uint32_t vacancies;
} bl_track_cache;

/* The most that one call below saves. */
#define BL_TRACK_CACHE_UNDO (10 * BL_WARP_SAVED(sizeof(uint32_t)))

/* With `warm` the cache starts full of the lowest tracks. Free `tracks` when done. */
BL_MUST_CHECK bl_status bl_track_cache_init(bl_track_cache *cache, uint32_t tracks,
                                            uint32_t capacity, bool warm, bl_error *error);

/* Makes a track the most recently used. Returns the one that had to go for it, or NULL. */
bl_track *bl_track_cache_use(bl_track_cache *cache, uint32_t number, bl_warp_step *step);

#endif
