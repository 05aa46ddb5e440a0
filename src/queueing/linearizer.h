/*
 * The frame of approximate MVA, for any rule that gives residence times from the queues that
 * arrivals find. Schweitzer (1979) supposes that the share of a class that is at each place stays
 * the same when one customer leaves. Linearizer (Chandy and Neuse, 1982) estimates how the shares
 * shift, by solving the populations with one customer fewer, and supposes that instead.
 */
#ifndef BL_QUEUEING_LINEARIZER_H
#define BL_QUEUEING_LINEARIZER_H

#include <stdbool.h>

#include "queueing/fixed_point.h"

enum { BL_LINEARIZER_ROUNDS = 3 };

/* Where the customers are thought to be. A cell is class * places + place. */
typedef struct {
    size_t classes;
    size_t places;
    const uint32_t *population;
    size_t absent;        /* the class that is one customer short, or `classes` */
    const double *shares; /* cells */
    double *totals;       /* by place: the queue of all classes */
    double *shifts;       /* cells for each class that leaves; NULL for Schweitzer's method */
    double *corrections;  /* cells: what the shifts add to the total that a class finds */
} bl_occupancy;

static inline double bl_occupancy_customers(const bl_occupancy *occupancy, size_t class)
{
    return occupancy->population[class] - (class == occupancy->absent ? 1.0 : 0.0);
}

static inline double bl_occupancy_queue(const bl_occupancy *occupancy, size_t class, size_t place)
{
    return bl_occupancy_customers(occupancy, class) *
           occupancy->shares[class * occupancy->places + place];
}

/* The mean queue that a customer of class `arriving` finds: in all, or of one class. */
double bl_occupancy_found(const bl_occupancy *occupancy, size_t arriving, size_t place);
double bl_occupancy_found_of(const bl_occupancy *occupancy, size_t arriving, size_t class,
                             size_t place);

typedef struct {
    size_t classes;
    size_t places;
    const uint32_t *population; /* at least 1 each */
    const double *think;
    bool shifting; /* Linearizer, or else Schweitzer's method */
    void *context;

    /* `residence` holds the cells of the last call, and takes the new ones. */
    void (*reside)(void *context, const bl_occupancy *occupancy, double *residence);
} bl_residence_rule;

/* `residence` holds a first guess, and then the answer. */
BL_MUST_CHECK bl_status bl_linearize(const bl_residence_rule *rule, double *residence,
                                     bl_convergence *convergence, const bl_task *task,
                                     bl_error *error);

#endif
