/*
 * A file with n replicas under optimistic replication (Ware, Page and Nelson 1998, section 3). An
 * update leaves one replica current, and the rest learn of it one by one. An update that lands on
 * a stale replica is a conflict, after which all replicas are current again.
 */
#ifndef BL_REPLICA_REPLICA_H
#define BL_REPLICA_REPLICA_H

#include <stdbool.h>

#include "base/error.h"

enum { BL_REPLICAS_MAX = 256 };

/* With i replicas current, the next is informed at a rate of mu times: n - i, 1, or i (n - i). */
typedef enum {
    BL_PROPAGATION_PARALLEL,
    BL_PROPAGATION_SERIAL,
    BL_PROPAGATION_EPIDEMIC,
    BL_PROPAGATIONS
} bl_propagation;

extern const char *const bl_propagation_names[BL_PROPAGATIONS];

typedef struct {
    unsigned replicas; /* from 1 to BL_REPLICAS_MAX */
    bl_propagation propagation;
    bool writes_only; /* otherwise every event is an update, as in the paper */
    bool by_site;     /* each site writes to a replica of its own, not to a random one */
} bl_replication;

/* Five replicas informed in parallel. */
bl_replication bl_replication_defaults(void);

/* The seven propagation rates of the paper's experiment, 0.001 to 1000 a second. */
enum { BL_PAPER_RATES = 7 };
extern const double bl_paper_rates[BL_PAPER_RATES];

/* The rate at which the next replica is informed, in units of mu. */
double bl_propagation_rate(const bl_replication *replication, unsigned current);

/* The mean time to a conflict for Poisson updates on random replicas: the Markov solution. */
double bl_conflict_markov_time(const bl_replication *replication, double update_rate, double mu);

#endif
