/*
 * The exact solution with load-dependent centres. Textbook MVA finds the chance of an idle centre
 * by subtracting from 1, and the error grows until throughput is negative. Here everything is a sum
 * of positive terms: the weight of each queue length at a centre comes from the normalising
 * constant of the network without it (Buzen, 1973), in numbers that cannot overflow.
 *
 * A stage adds one centre to the stage before it. The stages form a tree with a leaf for each
 * centre, which adds that centre last; halving the centres at each fork takes K log K stages.
 */
#include <stdlib.h>

#include "base/memory.h"
#include "queueing/lattice.h"
#include "queueing/solvers.h"
#include "queueing/wide.h"

enum { POLL_MASK = 0x3f, STEPS_PER_TERM = 4 };

/*
 * A stage has levels + 2 cells in each slot: its normalising constant; the weights of 0, 1, ...
 * present, the last of them taking in all longer queues; and, for a leaf, the same tail weighted by
 * 1, 2, ... Cell 0 of a slot is the constant of the delays alone.
 */
typedef struct {
    size_t centre;
    size_t input; /* the cell with the constant before this stage */
    size_t first;
    bool leaf;
} stage;

typedef struct {
    const bl_closed *closed;
    stage *stages; /* NULL while only counting them */
    size_t count;
    size_t width; /* cells in a slot */
} tree;

static size_t add_stage(tree *self, size_t centre, size_t input, bool leaf)
{
    const size_t first = self->width;
    if (self->stages != NULL) {
        self->stages[self->count] = (stage){centre, input, first, leaf};
    }
    self->count++;
    self->width += self->closed->centres[centre].levels + 2;
    return first;
}

static size_t add_copies(tree *self, size_t centre, uint32_t copies, size_t input)
{
    for (uint32_t copy = 0; copy < copies; copy++) {
        input = add_stage(self, centre, input, false);
    }
    return input;
}

static size_t add_centres(tree *self, size_t from, size_t to, size_t input)
{
    for (size_t k = from; k < to; k++) {
        input = add_copies(self, k, self->closed->centres[k].copies, input);
    }
    return input;
}

/* `input` holds every centre outside the range, which is not empty. */
static void branch(tree *self, size_t from, size_t to, size_t input)
{
    const size_t middle = from + (to - from) / 2;
    const uint32_t copies = self->closed->centres[from].copies;
    if (middle > from) {
        branch(self, from, middle, add_centres(self, middle, to, input));
        branch(self, middle, to, add_centres(self, from, middle, input));
    } else if (copies > 0) {
        add_stage(self, from, add_copies(self, from, copies - 1, input), true);
    }
}

static tree grow(const bl_closed *closed, stage *stages)
{
    tree self = {.closed = closed, .stages = stages, .width = 1};
    branch(&self, 0, closed->centre_count, 0);
    return self;
}

static bl_solver_cost cost(const bl_closed *closed)
{
    const double width = (double)grow(closed, NULL).width;
    const double terms = bl_lattice_points(closed) * (double)closed->class_count * width;
    return (bl_solver_cost){terms * STEPS_PER_TERM,
                            bl_lattice_slots(closed) * width * sizeof(bl_wide)};
}

/* The ways into one centre at one population: a class's demand, and the slot without its customer.
 */
typedef struct {
    size_t count;
    bl_wide demand[BL_LATTICE_CLASSES_MAX];
    const bl_wide *slot[BL_LATTICE_CLASSES_MAX];
} entrances;

static void find_entrances(const tree *self, const bl_lattice *lattice, const bl_wide *ring,
                           size_t k, entrances *ways)
{
    const bl_closed *closed = self->closed;
    ways->count = 0;
    for (size_t c = 0; c < closed->class_count; c++) {
        const double demand = closed->demand[c * closed->centre_count + k];
        if (lattice->at[c] > 0 && demand > 0) {
            ways->demand[ways->count] = bl_wide_of(demand / closed->centres[k].copies);
            ways->slot[ways->count++] = ring + bl_lattice_before(lattice, c) * self->width;
        }
    }
}

/* The weight of a cell's states with one more customer at the centre, who is served at `rate`. */
static bl_wide enter(const entrances *ways, size_t cell, double rate)
{
    bl_wide sum = {0};
    for (size_t way = 0; way < ways->count; way++) {
        sum = bl_wide_add(sum, bl_wide_multiply(ways->demand[way], ways->slot[way][cell]));
    }
    return bl_wide_scaled(sum.digits / rate, sum.scale);
}

static void run_stage(const stage *self, const bl_centre *centre, const entrances *ways,
                      bl_wide *here)
{
    const size_t tail = self->first + centre->levels;
    const double last_rate = centre->rates[centre->levels - 1];
    bl_wide head = {0};
    here[self->first + 1] = here[self->input];
    for (size_t cell = self->first + 1; cell < tail; cell++) {
        head = bl_wide_add(head, here[cell]);
        here[cell + 1] = enter(ways, cell, centre->rates[cell - self->first - 1]);
    }
    here[tail] = bl_wide_add(here[tail], enter(ways, tail, last_rate));
    here[self->first] = bl_wide_add(head, here[tail]);
    if (self->leaf) {
        here[tail + 1] = bl_wide_add(here[tail], enter(ways, tail + 1, last_rate));
    }
}

/* The product over the classes of delay^n / n!. */
static bl_wide delay_constant(const tree *self, const bl_lattice *lattice, const bl_wide *ring)
{
    const bl_closed *closed = self->closed;
    for (size_t c = 0; c < closed->class_count; c++) {
        if (lattice->at[c] > 0) {
            double delay = closed->think[c];
            for (size_t k = 0; k < closed->centre_count; k++) {
                const double demand = closed->demand[c * closed->centre_count + k];
                delay += closed->centres[k].copies == 0 ? demand : 0;
            }
            return bl_wide_multiply(ring[bl_lattice_before(lattice, c) * self->width],
                                    bl_wide_of(delay / lattice->at[c]));
        }
    }
    return bl_wide_of(1);
}

static void step(const tree *self, const bl_lattice *lattice, bl_wide *ring)
{
    bl_wide *const here = ring + lattice->slot * self->width;
    here[0] = delay_constant(self, lattice, ring);
    for (const stage *next = self->stages; next < self->stages + self->count; next++) {
        entrances ways;
        find_entrances(self, lattice, ring, next->centre, &ways);
        run_stage(next, &self->closed->centres[next->centre], &ways, here);
    }
}

static double stretch_of(const bl_centre *centre, const bl_wide *cells)
{
    const uint32_t levels = centre->levels;
    const double tail = bl_wide_ratio(cells[levels + 1], cells[0]) +
                        (levels - 1) * bl_wide_ratio(cells[levels], cells[0]);
    double stretch = tail / centre->rates[levels - 1];
    for (uint32_t present = 1; present < levels; present++) {
        stretch += present / centre->rates[present - 1] * bl_wide_ratio(cells[present], cells[0]);
    }
    return stretch;
}

static void read_stretches(const tree *self, const bl_wide *slot, double *stretch)
{
    for (size_t k = 0; k < self->closed->centre_count; k++) {
        stretch[k] = 1;
    }
    for (const stage *next = self->stages; next < self->stages + self->count; next++) {
        if (next->leaf) {
            stretch[next->centre] =
                stretch_of(&self->closed->centres[next->centre], slot + next->first);
        }
    }
}

static bl_status walk(const bl_solver_job *job, const tree *self, bl_wide *ring, bl_error *error)
{
    bl_lattice lattice = bl_lattice_start(job->closed);
    do {
        BL_TRY(bl_lattice_poll(&lattice, POLL_MASK, job->task, error));
        step(self, &lattice, ring);
    } while (bl_lattice_next(&lattice));
    for (size_t c = 0; c <= job->closed->class_count; c++) {
        read_stretches(self, ring + bl_lattice_before(&lattice, c) * self->width,
                       job->stretch + c * job->closed->centre_count);
    }
    return BL_OK;
}

static bl_status solve(const bl_solver_job *job, bl_error *error)
{
    const tree size = grow(job->closed, NULL);
    stage *stages = bl_allocate(size.count, sizeof *stages);
    bl_wide *ring = bl_allocate((size_t)bl_lattice_slots(job->closed) * size.width, sizeof *ring);
    const tree self = grow(job->closed, stages);
    const bl_status status = stages != NULL && ring != NULL ? walk(job, &self, ring, error)
                                                            : (bl_status)BL_FAIL_MEMORY(error);
    free(stages);
    free(ring);
    return status;
}

const bl_solver bl_convolution_solver = {cost, solve};
