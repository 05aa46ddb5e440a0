/*
 * Stations are eliminated one at a time, as by Grassmann, Taksar and Heyman (1985). Unlike a
 * general LU decomposition that never subtracts, so a visit count is never negative, and a trap
 * shows as an exact zero at the station where it closes.
 */
#include "queueing/routing.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Probabilities that add up this nearly to 1 were meant to. */
#define ROUNDING 1e-9

/* State 0 is the outside and state k + 1 is station k. */
static void fill(const bl_routing *routing, double *chain)
{
    const size_t count = routing->count;
    memcpy(chain + 1, routing->entry, count * sizeof *chain);
    for (size_t from = 0; from < count; from++) {
        double *const row = chain + (from + 1) * (count + 1);
        row[0] = 1;
        for (size_t to = 0; to < count; to++) {
            row[to + 1] = routing->next[from * count + to];
            row[0] -= row[to + 1];
        }
        row[0] = row[0] > ROUNDING ? row[0] : 0;
    }
}

/* Reroutes the lower states past `last`, and leaves its chance of escape to them on the diagonal.
 */
static void eliminate(double *chain, size_t states, size_t last)
{
    double *const leaving = chain + last * states;
    leaving[last] = 0;
    for (size_t to = 0; to < last; to++) {
        leaving[last] += leaving[to];
    }
    for (size_t from = 0; from < last && leaving[last] > 0; from++) {
        const double through = chain[from * states + last] / leaving[last];
        for (size_t to = 0; to < last; to++) {
            chain[from * states + to] += through * leaving[to];
        }
    }
}

static bl_status count_visits(const double *chain, size_t states, double *visits, size_t *trap,
                              bl_error *error)
{
    for (size_t to = 1; to < states; to++) {
        double inflow = chain[to];
        for (size_t from = 1; from < to; from++) {
            inflow += visits[from - 1] * chain[from * states + to];
        }
        const double escape = chain[to * states + to];
        if (inflow > 0 && escape == 0) {
            *trap = to - 1;
            return BL_FAIL(error, BL_INVALID, "jobs that come here can never end");
        }
        visits[to - 1] = inflow > 0 ? inflow / escape : 0;
    }
    return BL_OK;
}

bl_status bl_routing_visits(const bl_routing *routing, double *visits, size_t *trap,
                            bl_error *error)
{
    const size_t states = routing->count + 1;
    double *chain = bl_allocate(states * states, sizeof *chain);
    if (chain == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    fill(routing, chain);
    for (size_t last = states - 1; last > 0; last--) {
        eliminate(chain, states, last);
    }
    const bl_status status = count_visits(chain, states, visits, trap, error);
    free(chain);
    return status;
}
