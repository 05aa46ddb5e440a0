#include "raid/track_cache.h"

#include "base/memory.h"

static inline void set_number(uint32_t *cell, uint32_t value, bl_warp_step *step)
{
    bl_warp_save(step, cell, sizeof *cell);
    *cell = value;
}

static inline void set_cached(bl_track *track, bool cached, bl_warp_step *step)
{
    bl_warp_save(step, &track->cached, sizeof track->cached);
    track->cached = cached;
}

static inline void join(bl_track_cache *cache, uint32_t newer, uint32_t older, bl_warp_step *step)
{
    set_number(&cache->tracks[newer].older, older, step);
    set_number(&cache->tracks[older].newer, newer, step);
}

bl_track *bl_track_cache_use(bl_track_cache *cache, uint32_t number, bl_warp_step *step)
{
    bl_track *track = &cache->tracks[number];
    const bl_track *anchor = &cache->tracks[cache->anchor];
    bl_track *evicted = NULL;
    if (track->cached) {
        join(cache, track->newer, track->older, step);
    } else if (cache->vacancies > 0) {
        set_number(&cache->vacancies, cache->vacancies - 1, step);
        set_cached(track, true, step);
    } else {
        evicted = &cache->tracks[anchor->newer];
        join(cache, evicted->newer, evicted->older, step);
        set_cached(evicted, false, step);
        /* The next eviction will touch the track after the next victim, which is long cold. */
        __builtin_prefetch(&cache->tracks[cache->tracks[evicted->newer].newer]);
        set_cached(track, true, step);
    }
    join(cache, number, anchor->older, step);
    join(cache, cache->anchor, number, step);
    return evicted;
}

bl_status bl_track_cache_init(bl_track_cache *cache, uint32_t tracks, uint32_t capacity, bool warm,
                              bl_error *error)
{
    capacity = capacity < tracks ? capacity : tracks;
    *cache = (bl_track_cache){bl_allocate(tracks + 1, sizeof *cache->tracks), tracks, capacity};
    if (cache->tracks == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    bl_warp_step unsaved = {0};
    join(cache, tracks, tracks, &unsaved);
    while (warm && cache->vacancies > 0) {
        bl_track_cache_use(cache, cache->vacancies - 1, &unsaved);
    }
    return BL_OK;
}
