/* Exact mean value analysis (Reiser and Lavenberg, 1980). It never subtracts, so it is stable. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "queueing/lattice.h"
#include "queueing/solvers.h"

enum { POLL_MASK = 0xfff };

static bl_solver_cost cost(const bl_closed *closed)
{
    const double centres = (double)closed->centre_count;
    return (bl_solver_cost){
        .steps = bl_lattice_points(closed) * (double)closed->class_count * (centres + 4),
        .bytes = bl_lattice_slots(closed) * centres * sizeof(double),
    };
}

/* Adds one class's queues, by Little's law, from the stretches that its customers find. */
static void add_queues(size_t centres, uint32_t customers, double think, const double *demand,
                       const double *found, double *restrict queues)
{
    double cycle = think;
    for (size_t k = 0; k < centres; k++) {
        cycle += demand[k] * found[k];
    }
    const double throughput = customers / cycle;
    for (size_t k = 0; k < centres; k++) {
        queues[k] += throughput * (demand[k] * found[k]);
    }
}

/* A slot holds each centre's stretch, which is `alone` plus `growth` for each customer there. */
static void step(const bl_lattice *lattice, const double *alone, const double *growth, double *ring)
{
    const bl_closed *closed = lattice->closed;
    const size_t centres = closed->centre_count;
    double *const here = ring + lattice->slot * centres;
    memset(here, 0, centres * sizeof *here);
    for (size_t c = 0; c < closed->class_count; c++) {
        if (lattice->at[c] > 0) {
            add_queues(centres, lattice->at[c], closed->think[c], closed->demand + c * centres,
                       ring + bl_lattice_before(lattice, c) * centres, here);
        }
    }
    for (size_t k = 0; k < centres; k++) {
        here[k] = alone[k] + growth[k] * here[k];
    }
}

static bl_status walk(const bl_solver_job *job, bl_lattice *lattice, double *ring, bl_error *error)
{
    const bl_closed *closed = job->closed;
    const size_t centres = closed->centre_count;
    double *const alone = ring + lattice->slots * centres;
    double *const growth = alone + centres;
    for (size_t k = 0; k < centres; k++) {
        alone[k] = 1 / closed->centres[k].rates[0];
        growth[k] = alone[k] * bl_centre_crowding(&closed->centres[k]);
    }
    do {
        BL_TRY(bl_lattice_poll(lattice, POLL_MASK, job->task, error));
        step(lattice, alone, growth, ring);
    } while (bl_lattice_next(lattice));
    for (size_t c = 0; c <= closed->class_count; c++) {
        memcpy(job->stretch + c * centres, ring + bl_lattice_before(lattice, c) * centres,
               centres * sizeof *ring);
    }
    return BL_OK;
}

static bl_status solve(const bl_solver_job *job, bl_error *error)
{
    bl_lattice lattice = bl_lattice_start(job->closed);
    double *ring = bl_allocate((lattice.slots + 2) * job->closed->centre_count, sizeof *ring);
    if (ring == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status = walk(job, &lattice, ring, error);
    free(ring);
    return status;
}

const bl_solver bl_recursion_solver = {cost, solve};
