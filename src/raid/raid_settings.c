#include <string.h>

#include "base/random.h"
#include "raid/settings.h"

/* Beyond it the chance of no fault underflows, and nothing would survive a transfer anyway. */
enum { MOST_FAULTS_PER_TRACK = 500 };

const char *const bl_raid_component_names[] = {
    [BL_RAID_BUS_1] = "bus 1",
    [BL_RAID_BUS_2] = "bus 2",
    [BL_RAID_MEMORY_INTERFACE] = "memory interface",
    [BL_RAID_MEMORY] = "memory",
    [BL_RAID_DISK_INTERFACE] = "disk interface",
    [BL_RAID_DISK] = "disk",
};

#define WHOLE(field) #field, offsetof(bl_raid_settings, field), true
#define REAL(field) #field, offsetof(bl_raid_settings, field), false
#define FAULTS(name, component) name, offsetof(bl_raid_settings, fault_rates[component]), false
#define BURST(name, component) name, offsetof(bl_raid_settings, bursts[component]), false

const bl_raid_parameter bl_raid_parameters[] = {
    {WHOLE(requests), 100000, 1, 1e12, "decided", "requests made, local and remote"},
    {WHOLE(nodes), 5, 1, BL_RAID_NODES_MAX, "paper", "compute nodes"},
    {WHOLE(outstanding), 9, 1, 1e4, "paper", "most unanswered requests a node"},
    {REAL(gap), 0.03, 1e-9, 1e6, "decided", "mean gap in a node's requests"},
    {REAL(remote), 0.6, 0, 1, "decided", "share sent to the I/O node"},
    {REAL(writes), 0.15, 0, 1, "paper", "share of requests that write"},
    {REAL(skew), 1, 0, 10, "decided", "Zipf exponent of the tracks"},
    {REAL(local_time), 0.015, 0, 1e3, "decided", "a local disk's mean service"},

    {REAL(link_rate), 50e6, 1e3, 1e12, "decided", "bytes a second on a link"},
    {REAL(switch_load), 0.263, 1e-3, 0.6, "derived", "share of time that a port sends"},
    {WHOLE(packet_size), 512, 16, 1 << 20, "decided", "bytes of data in a packet"},
    {WHOLE(header_size), 16, 0, 1024, "decided", "bytes of header in a packet"},
    {WHOLE(routing_cycles), 15, 1, 1e4, "decided", "cycles to route a header"},
    {WHOLE(switch_samples), 2000, 1, 1e6, "decided", "tracks timed through the switch"},

    {WHOLE(tracks), 200000, 1, 1e9, "paper", "tracks in the array"},
    {WHOLE(cache), 10000, 1, 1e9, "paper", "tracks in the cache"},
    {WHOLE(track_size), 65536, 16, 1 << 20, "decided", "bytes in a track"},
    {WHOLE(sector_size), 512, 16, 1 << 20, "decided", "bytes in a sector"},
    {WHOLE(symbol_bits), 32, 8, 48, "decided", "data bits in a symbol"},
    {WHOLE(crc_bits), 32, 8, 32, "decided", "both CRCs' width: 8, 16 or 32"},
    {REAL(channel_rate), 100e6, 1e3, 1e12, "decided", "bytes a second on the channel"},
    {REAL(bus1_rate), 100e6, 1e3, 1e12, "decided", "bytes a second on bus 1"},
    {REAL(bus2_rate), 200e6, 1e3, 1e12, "decided", "bytes a second on bus 2"},
    {REAL(interface_time), 50e-6, 0, 1e3, "decided", "added to each transfer"},
    {WHOLE(disks), 8, 2, BL_RAID_DISKS_MAX, "decided", "disks in the array"},
    {REAL(seek_time), 0.008, 0, 1e3, "decided", "mean seek time"},
    {REAL(rotation_time), 0.008, 0, 1e3, "decided", "time of one revolution"},
    {REAL(disk_rate), 10e6, 1e3, 1e12, "decided", "bytes a second off a disk"},
    {WHOLE(retries), 6, 0, BL_RAID_RETRIES_MAX, "decided", "retries before a request fails"},
    {WHOLE(resends), 4, 0, 100, "decided", "most resends of a sector"},
    {REAL(recovery_time), 0.005, 0, 1e3, "decided", "pause before a retry"},

    {REAL(fault_scale), 1, 0, 1e9, "decided", "multiplies every fault rate"},
    {FAULTS("bus1_faults", BL_RAID_BUS_1), 1e-5, 0, 1, "paper", "faults a bit on bus 1"},
    {FAULTS("bus2_faults", BL_RAID_BUS_2), 1e-5, 0, 1, "paper", "faults a bit on bus 2"},
    {FAULTS("memory_interface_faults", BL_RAID_MEMORY_INTERFACE), 1e-7, 0, 1, "paper",
     "faults a bit in that interface"},
    {FAULTS("memory_faults", BL_RAID_MEMORY), 1e-7, 0, 1, "paper", "faults a bit in the cache"},
    {FAULTS("disk_interface_faults", BL_RAID_DISK_INTERFACE), 1e-7, 0, 1, "paper",
     "faults a bit in that interface"},
    {FAULTS("disk_faults", BL_RAID_DISK), 0, 0, 1, "paper", "faults a bit on a disk"},
    {BURST("bus1_burst", BL_RAID_BUS_1), 100, 1, 1e4, "paper", "mean symbols in a burst"},
    {BURST("bus2_burst", BL_RAID_BUS_2), 100, 1, 1e4, "paper", "mean symbols in a burst"},
    {BURST("memory_interface_burst", BL_RAID_MEMORY_INTERFACE), 800, 1, 1e4, "paper",
     "mean symbols in a burst"},
    {BURST("memory_burst", BL_RAID_MEMORY), 100, 1, 1e4, "paper", "mean symbols in a burst"},
    {BURST("disk_interface_burst", BL_RAID_DISK_INTERFACE), 1000, 1, 1e4, "paper",
     "mean symbols in a burst"},
    {BURST("disk_burst", BL_RAID_DISK), 100, 1, 1e4, "decided", "mean symbols in a burst"},
    {REAL(memory_burst_sd), 10, 0, 1e4, "paper", "deviation of a cache burst"},
    {REAL(multiple_bits), 1e-4, 0, 0.9, "decided", "chance of one more wrong bit"},
};

void bl_raid_set(bl_raid_settings *settings, const bl_raid_parameter *parameter, double value)
{
    char *field = (char *)settings + parameter->offset;
    if (parameter->whole) {
        const uint64_t whole = (uint64_t)value;
        memcpy(field, &whole, sizeof whole);
    } else {
        memcpy(field, &value, sizeof value);
    }
}

bl_raid_settings bl_raid_defaults(void)
{
    bl_raid_settings settings = {.seed = BL_DEFAULT_SEED};
    for (size_t i = 0; i < BL_RAID_PARAMETERS; i++) {
        bl_raid_set(&settings, &bl_raid_parameters[i], bl_raid_parameters[i].fallback);
    }
    return settings;
}

double bl_raid_faults_per_track(const bl_raid_settings *settings, bl_raid_component component)
{
    return settings->fault_scale * settings->fault_rates[component] * 8 *
           (double)settings->track_size;
}

static bl_status check_layout(const bl_raid_settings *settings, bl_error *error)
{
    if (settings->track_size % settings->sector_size != 0) {
        return BL_FAIL(error, BL_INVALID, "track_size must be a multiple of sector_size, %u",
                       (unsigned)settings->sector_size);
    }
    if (8 * settings->sector_size % settings->symbol_bits != 0) {
        return BL_FAIL(error, BL_INVALID, "symbol_bits must divide the %u bits of a sector",
                       (unsigned)(8 * settings->sector_size));
    }
    if (settings->crc_bits != 8 && settings->crc_bits != 16 && settings->crc_bits != 32) {
        return BL_FAIL(error, BL_INVALID, "crc_bits must be 8, 16 or 32, not %u",
                       (unsigned)settings->crc_bits);
    }
    return BL_OK;
}

bl_status bl_raid_check(const bl_raid_settings *settings, bl_error *error)
{
    BL_TRY(check_layout(settings, error));
    for (bl_raid_component component = 0; component < BL_RAID_COMPONENTS; component++) {
        const double faults = bl_raid_faults_per_track(settings, component);
        if (faults > MOST_FAULTS_PER_TRACK) {
            return BL_FAIL(error, BL_TOO_LARGE,
                           "%s would have %.0f faults in every track, and the most is %d; rates "
                           "are faults for each bit, such as 1e-7",
                           bl_raid_component_names[component], faults, MOST_FAULTS_PER_TRACK);
        }
    }
    return BL_OK;
}
