/*
 * Product-form queueing networks, and what is known about one once it is solved or simulated.
 * A network only borrows its arrays. Times may be in any one unit.
 */
#ifndef BL_QUEUEING_NETWORK_H
#define BL_QUEUEING_NETWORK_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

enum {
    BL_CLASSES_MAX = 1000,
    BL_STATIONS_MAX = 10000,
    BL_SERVERS_MAX = 1000000, /* also the most rates, and the most copies */
    BL_POPULATION_MAX = 1000000000
};

#define BL_RATE_MIN 1e-30
#define BL_RATE_MAX 1e30

typedef struct {
    const char *name;
    bool open;
    uint32_t population; /* of a closed class, as is `think` */
    double think;
    double rate; /* of an open class's arrivals */
} bl_job_class;

typedef enum {
    BL_STATION_DELAY,   /* nobody waits */
    BL_STATION_COPIES,  /* `count` single servers, each with its own queue and an equal share */
    BL_STATION_SERVERS, /* `count` servers behind one queue */
    BL_STATION_RATES    /* rates[j - 1] is its speed with j present; the last of `count` holds on */
} bl_station_kind;

typedef struct {
    const char *name;
    bl_station_kind kind;
    uint32_t count; /* at least 1 */
    const double *rates;
    const double *demand; /* by class: the service that one job needs over all its visits */
} bl_station;

typedef struct {
    size_t class_count;
    size_t station_count;
    const bl_job_class *classes;
    const bl_station *stations;
} bl_network;

/* The work done in unit time with `present` customers, 1 or more, at the station or at one copy. */
double bl_station_rate(const bl_station *station, uint64_t present);

/* The most work that the whole station can do in unit time; 1 for a delay, by convention. */
double bl_station_capacity(const bl_station *station);

/* The work that the open classes bring to the station in unit time. */
double bl_network_open_load(const bl_network *network, const bl_station *station);

/* Refuses an overloaded station, and a closed class that needs no time at all. */
BL_MUST_CHECK bl_status bl_network_check(const bl_network *network, bl_error *error);

/* Means, in the caller's memory. The last three are indexed by station * class_count + class. */
typedef struct {
    double *throughput;
    double *response; /* at the stations, so without the think time */
    double *residence;
    double *queue; /* counts those in service */
    double *utilization;
} bl_measures;

/* Lays the measures out in `room`, which holds bl_measures_size() numbers. */
size_t bl_measures_size(const bl_network *network);
bl_measures bl_measures_in(const bl_network *network, double *room);

/* The station nearest to what it can do under a long queue; station_count if nobody can wait. */
size_t bl_network_bottleneck(const bl_network *network, const double *throughput);

#endif
