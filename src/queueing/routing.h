/* Visit counts from routing probabilities: the traffic equations of one class. */
#ifndef BL_QUEUEING_ROUTING_H
#define BL_QUEUEING_ROUTING_H

#include "base/error.h"

enum { BL_ROUTED_STATIONS_MAX = 1000 };

typedef struct {
    size_t count;
    const double *entry; /* the chance of starting at each station */
    const double *next;  /* indexed by from * count + to; what a row lacks of 1 ends the job */
} bl_routing;

/* If jobs reach a station and can then never end, that is BL_INVALID and *trap is the station. */
BL_MUST_CHECK bl_status bl_routing_visits(const bl_routing *routing, double *visits, size_t *trap,
                                          bl_error *error);

#endif
