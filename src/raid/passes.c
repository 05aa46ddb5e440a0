#include "raid/passes.h"

#include <string.h>

/*
 * Errors are in one of two layers. Those under the code of the present leg are `exposed` to its
 * check. Those that get past it are `absorbed`: they become data, which later codes faithfully
 * protect, and only the front-end CRC can still find them.
 */
typedef struct {
    const bl_data_path *path;
    bl_damage exposed;
    bl_damage absorbed;
    bl_pass_outcome *outcome;
} journey;

bl_status bl_data_path_init(bl_data_path *path, const bl_raid_settings *settings, bl_error *error)
{
    const uint32_t sector_symbols = (uint32_t)(8 * settings->sector_size / settings->symbol_bits);
    const uint32_t sectors = (uint32_t)(settings->track_size / settings->sector_size);
    path->seed = settings->seed;
    path->shape = (bl_track_shape){sectors * sector_symbols, sector_symbols, sectors};
    path->symbol_bits = (unsigned)settings->symbol_bits;
    path->resends = (unsigned)settings->resends;
    for (bl_raid_component component = 0; component < BL_RAID_COMPONENTS; component++) {
        path->laws[component] = bl_fault_law_of(settings, component);
    }
    bl_edac_init(&path->edac, path->symbol_bits);
    return bl_crc_init(&path->crc, (unsigned)settings->crc_bits, path->symbol_bits,
                       path->shape.symbols, error);
}

void bl_data_path_release(bl_data_path *path)
{
    bl_crc_release(&path->crc);
}

size_t bl_pass_scratch_size(const bl_data_path *path)
{
    return 2 * bl_damage_size(path->shape);
}

unsigned bl_pass_faults(const bl_data_path *path, uint64_t name, bl_raid_component component)
{
    bl_random random = bl_pass_stream(path->seed, name, component);
    return bl_faults_in_track(&path->laws[component], &random);
}

typedef struct {
    unsigned faults;
    uint32_t first_symbol;
} strikes;

static strikes strike_track(journey *self, bl_raid_component component, unsigned check_bits,
                            bl_random *random)
{
    const bl_data_path *path = self->path;
    const bl_fault_law *law = &path->laws[component];
    strikes made = {bl_faults_in_track(law, random), path->shape.symbols};
    for (unsigned fault = 0; fault < made.faults; fault++) {
        const uint32_t symbol =
            bl_damage_strike(&self->exposed, law, (bl_symbol_range){0, path->shape.symbols},
                             path->symbol_bits + check_bits, random);
        made.first_symbol = symbol < made.first_symbol ? symbol : made.first_symbol;
    }
    return made;
}

/* Exposes the faults that the pass `name` had in some components: now, or when it stored a copy. */
static void expose(journey *self, uint64_t name, unsigned components, unsigned check_bits,
                   bool stored)
{
    for (; components != 0; components &= components - 1) {
        const bl_raid_component component = (bl_raid_component)__builtin_ctz(components);
        bl_random random = bl_pass_stream(self->path->seed, name, component);
        const strikes made = strike_track(self, component, check_bits, &random);
        if (stored) {
            self->outcome->stored_faults |= (uint8_t)((made.faults > 0) << component);
        } else {
            self->outcome->faults[component] = (uint16_t)made.faults;
            self->outcome->waits[component] = self->path->shape.symbols - made.first_symbol;
        }
    }
}

/* Faults in a copy being stored are only counted; the pass that reads it works them out. */
static void count_stored(journey *self, uint64_t name, unsigned components)
{
    for (; components != 0; components &= components - 1) {
        const bl_raid_component component = (bl_raid_component)__builtin_ctz(components);
        self->outcome->faults[component] = (uint16_t)bl_pass_faults(self->path, name, component);
    }
}

static void absorb(journey *self, uint32_t symbol, uint64_t pattern)
{
    const uint64_t data_bits = (UINT64_C(1) << self->path->symbol_bits) - 1;
    bl_damage_flip(&self->absorbed, symbol, pattern & data_bits);
}

static void absorb_range(journey *self, bl_symbol_range range)
{
    for (uint32_t symbol = range.first; symbol < range.end; symbol++) {
        absorb(self, symbol, self->exposed.patterns[symbol]);
    }
}

/* One bad symbol has the whole sector sent again, which clears the others too. */
static bool parity_passes(journey *self, bl_symbol_range extent)
{
    const uint64_t *patterns = self->exposed.patterns;
    uint32_t wrong = 0;
    uint32_t detected = 0;
    for (uint32_t symbol = extent.first; symbol < extent.end; symbol++) {
        wrong += patterns[symbol] != 0;
        detected += bl_parity_detects(patterns[symbol]);
    }
    self->outcome->parity_detected += detected;
    self->outcome->parity_missed += wrong - detected;
    if (wrong > 0 && detected == 0) {
        absorb_range(self, extent);
    }
    return detected == 0;
}

static bool resend_until_sound(journey *self, uint32_t sector, bl_random *random)
{
    const bl_data_path *path = self->path;
    const bl_fault_law *law = &path->laws[BL_RAID_BUS_1];
    const uint32_t length = path->shape.sector_symbols;
    const bl_symbol_range *extent = &self->exposed.extents[sector];
    for (unsigned resends = 0; !parity_passes(self, *extent); resends++) {
        if (resends == path->resends) {
            return false;
        }
        self->outcome->resent++;
        const unsigned faults = bl_faults_in_sector(law, random);
        if (faults == 0) {
            break;
        }
        self->outcome->faults[BL_RAID_BUS_1] += (uint16_t)faults;
        memset(self->exposed.patterns + extent->first, 0,
               (extent->end - extent->first) * sizeof *self->exposed.patterns);
        for (unsigned fault = 0; fault < faults; fault++) {
            bl_damage_strike(&self->exposed, law,
                             (bl_symbol_range){sector * length, (sector + 1) * length},
                             path->symbol_bits + BL_PARITY_CHECK_BITS, random);
        }
    }
    return true;
}

static bool cross_bus_1(journey *self, uint64_t name)
{
    const uint32_t length = self->path->shape.sector_symbols;
    bl_random random = bl_pass_stream(self->path->seed, name, BL_RAID_BUS_1);
    const strikes made = strike_track(self, BL_RAID_BUS_1, BL_PARITY_CHECK_BITS, &random);
    self->outcome->faults[BL_RAID_BUS_1] = (uint16_t)made.faults;
    self->outcome->waits[BL_RAID_BUS_1] = made.faults > 0 ? length - made.first_symbol % length : 0;
    bool sound = true;
    for (uint32_t i = 0; sound && i < self->exposed.touched_count; i++) {
        sound = resend_until_sound(self, self->exposed.touched[i], &random);
    }
    bl_damage_clear(&self->exposed);
    return sound;
}

static void decode_symbol(journey *self, uint32_t symbol, uint64_t pattern)
{
    if (bl_edac_decode(&self->path->edac, &pattern)) {
        self->outcome->edac_missed++;
        absorb(self, symbol, pattern);
    } else {
        self->outcome->edac_detected++;
    }
}

/* The code is sure to correct two bits, so only worse symbols are worth decoding. */
static bool edac_passes(journey *self)
{
    const uint64_t *patterns = self->exposed.patterns;
    uint32_t wrong = 0;
    for (uint32_t i = 0; i < self->exposed.touched_count; i++) {
        const bl_symbol_range extent = self->exposed.extents[self->exposed.touched[i]];
        for (uint32_t symbol = extent.first; symbol < extent.end; symbol++) {
            const uint64_t after_one = patterns[symbol] & (patterns[symbol] - 1);
            wrong += patterns[symbol] != 0;
            if ((after_one & (after_one - 1)) != 0) {
                decode_symbol(self, symbol, patterns[symbol]);
            }
        }
    }
    bl_damage_clear(&self->exposed);
    bl_pass_outcome *outcome = self->outcome;
    outcome->edac_corrected = wrong - outcome->edac_detected - outcome->edac_missed;
    return outcome->edac_detected == 0;
}

typedef struct {
    uint32_t remainder;
    bool wrong;
} checksum;

static checksum check_sector(const bl_crc *crc, const bl_damage *damage, uint32_t sector,
                             uint32_t origin)
{
    const bl_symbol_range extent = damage->extents[sector];
    checksum sum = {0};
    for (uint32_t symbol = extent.first; symbol < extent.end; symbol++) {
        sum.remainder ^= bl_crc_remainder(crc, symbol - origin, damage->patterns[symbol]);
        sum.wrong |= damage->patterns[symbol] != 0;
    }
    return sum;
}

static bool sector_crcs_pass(journey *self)
{
    for (uint32_t i = 0; i < self->exposed.touched_count; i++) {
        const uint32_t sector = self->exposed.touched[i];
        const checksum sum = check_sector(&self->path->crc, &self->exposed, sector,
                                          sector * self->path->shape.sector_symbols);
        if (sum.remainder != 0) {
            self->outcome->sector_crc_detected++;
        } else if (sum.wrong) {
            self->outcome->sector_crc_missed++;
            absorb_range(self, self->exposed.extents[sector]);
        }
    }
    bl_damage_clear(&self->exposed);
    return self->outcome->sector_crc_detected == 0;
}

static bool front_crc_passes(journey *self)
{
    checksum whole = {0};
    for (uint32_t i = 0; i < self->absorbed.touched_count; i++) {
        const checksum sum =
            check_sector(&self->path->crc, &self->absorbed, self->absorbed.touched[i], 0);
        whole = (checksum){whole.remainder ^ sum.remainder, whole.wrong || sum.wrong};
    }
    self->outcome->escaped = whole.wrong && whole.remainder == 0;
    return whole.remainder == 0;
}

static bl_verdict follow_write(journey *self, const bl_pass *pass)
{
    if (!cross_bus_1(self, pass->name)) {
        return BL_VERDICT_PARITY;
    }
    count_stored(self, pass->name, BL_CACHE_COMPONENTS | BL_DISK_COMPONENTS);
    return self->absorbed.touched_count > 0 ? BL_VERDICT_SPOILT : BL_VERDICT_SOUND;
}

static bl_verdict follow_stage(journey *self, const bl_pass *pass)
{
    if (pass->condition & BL_TRACK_UNVERIFIED) {
        expose(self, pass->written, BL_DISK_COMPONENTS, 0, true);
    }
    expose(self, pass->name, BL_DISK_COMPONENTS, 0, false);
    if (!sector_crcs_pass(self)) {
        return BL_VERDICT_SECTOR_CRC;
    }
    if (!cross_bus_1(self, pass->name)) {
        return BL_VERDICT_PARITY;
    }
    count_stored(self, pass->name, BL_CACHE_COMPONENTS);
    return self->absorbed.touched_count > 0 ? BL_VERDICT_SPOILT : BL_VERDICT_SOUND;
}

/* Brings back what earlier passes absorbed by following them again, without counting them twice. */
static void recall_absorbed(journey *self, const bl_pass *pass)
{
    bl_pass_outcome *const outcome = self->outcome;
    bl_pass_outcome counted_before = {0};
    self->outcome = &counted_before;
    if (pass->condition & BL_TRACK_WRITE_SPOILT) {
        cross_bus_1(self, pass->written);
    }
    if (pass->condition & BL_TRACK_STAGE_SPOILT) {
        follow_stage(self, &(bl_pass){pass->stored, pass->written, 0, pass->condition});
    }
    self->outcome = outcome;
}

static bl_verdict follow_read(journey *self, const bl_pass *pass)
{
    recall_absorbed(self, pass);
    if (pass->condition & BL_TRACK_UNSCRUBBED) {
        expose(self, pass->stored, BL_CACHE_COMPONENTS, BL_EDAC_CHECK_BITS, true);
    }
    expose(self, pass->name, BL_CACHE_COMPONENTS, BL_EDAC_CHECK_BITS, false);
    if (!edac_passes(self)) {
        return BL_VERDICT_EDAC;
    }
    if (!cross_bus_1(self, pass->name)) {
        return BL_VERDICT_PARITY;
    }
    return front_crc_passes(self) ? BL_VERDICT_SOUND : BL_VERDICT_FRONT_CRC;
}

void bl_pass_follow(const bl_data_path *path, const bl_pass *pass, void *scratch,
                    bl_pass_outcome *outcome)
{
    static bl_verdict (*const routes[])(journey *,
                                        const bl_pass *) = {[BL_PASS_WRITE] = follow_write,
                                                            [BL_PASS_STAGE] = follow_stage,
                                                            [BL_PASS_READ] = follow_read};
    journey self = {path, bl_damage_in(scratch, path->shape),
                    bl_damage_in((char *)scratch + bl_damage_size(path->shape), path->shape),
                    outcome};
    *outcome = (bl_pass_outcome){0};
    outcome->verdict = routes[bl_pass_kind_of(pass->name)](&self, pass);
    bl_damage_clear(&self.absorbed);
}
