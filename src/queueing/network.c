#include "queueing/network.h"

#include <math.h>

double bl_station_rate(const bl_station *station, uint64_t present)
{
    const uint64_t level = present < station->count ? present : station->count;
    switch (station->kind) {
    case BL_STATION_DELAY:
        return (double)present;
    case BL_STATION_SERVERS:
        return (double)level;
    case BL_STATION_RATES:
        return station->rates[level - 1];
    default:
        return 1;
    }
}

double bl_station_capacity(const bl_station *station)
{
    if (station->kind != BL_STATION_RATES) {
        return station->kind == BL_STATION_DELAY ? 1 : station->count;
    }
    double most = 0;
    for (uint32_t level = 0; level < station->count; level++) {
        most = fmax(most, station->rates[level]);
    }
    return most;
}

/* What the station does when all of `customers` wait for it. Rates may fall below their peak. */
static double saturated_rate(const bl_station *station, uint64_t customers)
{
    if (station->kind == BL_STATION_DELAY) {
        return HUGE_VAL;
    }
    return station->kind == BL_STATION_RATES ? bl_station_rate(station, customers) : station->count;
}

double bl_network_open_load(const bl_network *network, const bl_station *station)
{
    double load = 0;
    for (size_t c = 0; c < network->class_count; c++) {
        load += network->classes[c].open ? network->classes[c].rate * station->demand[c] : 0;
    }
    return load;
}

static bool takes_time(const bl_network *network, size_t c)
{
    bool found = network->classes[c].think > 0;
    for (size_t k = 0; !found && k < network->station_count; k++) {
        found = network->stations[k].demand[c] > 0;
    }
    return found;
}

bl_status bl_network_check(const bl_network *network, bl_error *error)
{
    for (size_t c = 0; c < network->class_count; c++) {
        if (network->classes[c].population > 0 && !takes_time(network, c)) {
            return BL_FAIL(
                error, BL_INVALID,
                "class '%s' would cycle infinitely fast; give it a demand or a think time",
                network->classes[c].name);
        }
    }
    for (size_t k = 0; k < network->station_count; k++) {
        const bl_station *station = &network->stations[k];
        const double load =
            bl_network_open_load(network, station) / saturated_rate(station, UINT64_MAX);
        if (load >= 1) {
            return BL_FAIL(error, BL_INVALID,
                           "station '%s' (number %zu) is overloaded: open arrivals bring %.4g%% of "
                           "the work it can do; lower their rate or its demand, or add servers",
                           station->name, k + 1, 100 * load);
        }
    }
    return BL_OK;
}

size_t bl_measures_size(const bl_network *network)
{
    return network->class_count * (2 + 3 * network->station_count);
}

bl_measures bl_measures_in(const bl_network *network, double *room)
{
    const size_t cells = network->class_count * network->station_count;
    double *const matrices = room + 2 * network->class_count;
    return (bl_measures){room, room + network->class_count, matrices, matrices + cells,
                         matrices + 2 * cells};
}

static uint64_t most_customers(const bl_network *network)
{
    uint64_t total = 0;
    for (size_t c = 0; c < network->class_count; c++) {
        total += network->classes[c].open ? BL_SERVERS_MAX : network->classes[c].population;
    }
    return total > 0 ? total : 1;
}

size_t bl_network_bottleneck(const bl_network *network, const double *throughput)
{
    const uint64_t customers = most_customers(network);
    size_t bottleneck = network->station_count;
    double highest = 0;
    for (size_t k = 0; k < network->station_count; k++) {
        double load = 0;
        for (size_t c = 0; c < network->class_count; c++) {
            load += throughput[c] * network->stations[k].demand[c];
        }
        load /= saturated_rate(&network->stations[k], customers);
        if (load > highest) {
            highest = load;
            bottleneck = k;
        }
    }
    return bottleneck;
}
