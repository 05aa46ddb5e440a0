#include "raid/damage.h"

#include <string.h>

size_t bl_damage_size(bl_track_shape shape)
{
    /* The list of sectors gets a word for each, which keeps whatever follows aligned. */
    return shape.symbols * sizeof(uint64_t) +
           shape.sectors * (sizeof(bl_symbol_range) + sizeof(uint64_t));
}

bl_damage bl_damage_in(void *memory, bl_track_shape shape)
{
    uint64_t *patterns = memory;
    bl_symbol_range *extents = (bl_symbol_range *)(patterns + shape.symbols);
    return (bl_damage){shape, patterns, extents, (uint32_t *)(extents + shape.sectors), 0};
}

void bl_damage_clear(bl_damage *damage)
{
    while (damage->touched_count > 0) {
        bl_symbol_range *extent = &damage->extents[damage->touched[--damage->touched_count]];
        memset(damage->patterns + extent->first, 0,
               (extent->end - extent->first) * sizeof *damage->patterns);
        *extent = (bl_symbol_range){0};
    }
}

static uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static void touch(bl_damage *damage, bl_symbol_range range)
{
    const uint32_t length = damage->shape.sector_symbols;
    for (uint32_t sector = range.first / length; range.first < range.end; sector++) {
        const uint32_t end = least(range.end, (sector + 1) * length);
        bl_symbol_range *extent = &damage->extents[sector];
        if (extent->end == 0) {
            damage->touched[damage->touched_count++] = sector;
            extent->first = range.first;
        }
        extent->first = least(extent->first, range.first);
        extent->end = extent->end > end ? extent->end : end;
        range.first = end;
    }
}

void bl_damage_flip(bl_damage *damage, uint32_t symbol, uint64_t pattern)
{
    if (pattern != 0) {
        touch(damage, (bl_symbol_range){symbol, symbol + 1});
        damage->patterns[symbol] ^= pattern;
    }
}

bl_fault_law bl_fault_law_of(const bl_raid_settings *settings, bl_raid_component component)
{
    const double per_track = bl_raid_faults_per_track(settings, component);
    const double per_sector =
        per_track * (double)settings->sector_size / (double)settings->track_size;
    const double burst = settings->bursts[component];
    return (bl_fault_law){
        .per_track = per_track,
        .none_in_track = exp(-per_track),
        .per_sector = per_sector,
        .none_in_sector = exp(-per_sector),
        .burst = burst,
        .burst_deviation = component == BL_RAID_MEMORY ? settings->memory_burst_sd : -1,
        .burst_scale = burst > 1 ? -1 / log1p(-1 / burst) : 0,
        .multiple = (uint32_t)ldexp(settings->multiple_bits, 32),
    };
}

/* By inversion. GSL's would compute exp(-mean) each time, which costs more than the rest. */
static unsigned draw_poisson(double mean, double chance_of_none, bl_random *random)
{
    unsigned count = 0;
    double chance = chance_of_none;
    double rest = bl_random_uniform(random);
    while (rest > chance && chance > 0) {
        rest -= chance;
        chance *= mean / ++count;
    }
    return count;
}

unsigned bl_faults_in_track(const bl_fault_law *law, bl_random *random)
{
    return draw_poisson(law->per_track, law->none_in_track, random);
}

unsigned bl_faults_in_sector(const bl_fault_law *law, bl_random *random)
{
    return draw_poisson(law->per_sector, law->none_in_sector, random);
}

static uint32_t draw_length(const bl_fault_law *law, bl_random *random)
{
    if (law->burst_deviation < 0) {
        return 1 + (uint32_t)bl_random_exponential(random, law->burst_scale);
    }
    const double length = law->burst + law->burst_deviation * bl_random_normal(random);
    return length > 1 ? (uint32_t)(length + 0.5) : 1;
}

/* Half of each draw picks a bit, and the other half says whether there is one more. */
static inline uint64_t draw_pattern(bl_random *random, uint64_t width, uint32_t multiple)
{
    uint64_t pattern = 0;
    uint64_t bits = 0;
    do {
        bits = bl_random_bits(random);
        pattern |= UINT64_C(1) << ((bits >> 32) * width >> 32);
    } while ((uint32_t)bits < multiple);
    return pattern;
}

uint32_t bl_damage_strike(bl_damage *damage, const bl_fault_law *law, bl_symbol_range range,
                          unsigned width, bl_random *random)
{
    const uint32_t first = range.first + bl_random_below(random, range.end - range.first);
    const uint32_t end = least(first + draw_length(law, random), range.end);
    touch(damage, (bl_symbol_range){first, end});

    /* Copies, which the compiler can keep in registers: the patterns might alias the originals. */
    bl_random stream = *random;
    uint64_t *const patterns = damage->patterns;
    const uint32_t multiple = law->multiple;
    for (uint32_t symbol = first; symbol < end; symbol++) {
        patterns[symbol] ^= draw_pattern(&stream, width, multiple);
    }
    *random = stream;
    return first;
}
