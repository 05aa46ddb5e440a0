#include "queueing/linearizer.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static double not_negative(double value)
{
    return value > 0 ? value : 0;
}

static double others_of(const bl_occupancy *occupancy, size_t arriving, size_t class)
{
    return not_negative(bl_occupancy_customers(occupancy, class) - (class == arriving));
}

double bl_occupancy_found(const bl_occupancy *occupancy, size_t arriving, size_t place)
{
    const size_t cell = arriving * occupancy->places + place;
    const double own =
        bl_occupancy_customers(occupancy, arriving) > 0 ? occupancy->shares[cell] : 0;
    return not_negative(occupancy->totals[place] - own + occupancy->corrections[cell]);
}

double bl_occupancy_found_of(const bl_occupancy *occupancy, size_t arriving, size_t class,
                             size_t place)
{
    const size_t cell = class * occupancy->places + place;
    const double shift =
        occupancy->shifts != NULL
            ? occupancy->shifts[arriving * occupancy->classes * occupancy->places + cell]
            : 0;
    return others_of(occupancy, arriving, class) * not_negative(occupancy->shares[cell] + shift);
}

typedef struct {
    const bl_residence_rule *rule;
    bl_convergence *convergence;
    const bl_task *task;
    bl_occupancy occupancy;
    size_t cells;
    double *residence;
    double *full;  /* the shares at the full population */
    double *fewer; /* the shares with a customer absent */
    double *next_shifts;
} estimate;

/* A class's share at a place is the part of its cycle that it spends there. */
static void share_out(const estimate *self, double *shares)
{
    const size_t places = self->rule->places;
    for (size_t c = 0; c < self->rule->classes; c++) {
        double cycle = self->rule->think[c];
        for (size_t cell = c * places; cell < (c + 1) * places; cell++) {
            cycle += self->residence[cell];
        }
        for (size_t cell = c * places; cell < (c + 1) * places; cell++) {
            shares[cell] = self->residence[cell] / cycle;
        }
    }
}

static void improve(void *context, const double *from, double *to)
{
    estimate *self = context;
    bl_occupancy *occupancy = &self->occupancy;
    occupancy->shares = from;
    for (size_t place = 0; place < occupancy->places; place++) {
        occupancy->totals[place] = 0;
        for (size_t c = 0; c < occupancy->classes; c++) {
            occupancy->totals[place] += bl_occupancy_queue(occupancy, c, place);
        }
    }
    self->rule->reside(self->rule->context, occupancy, self->residence);
    share_out(self, to);
}

static void correct(const bl_occupancy *occupancy, size_t arriving)
{
    double *const corrections = occupancy->corrections + arriving * occupancy->places;
    const double *shift = occupancy->shifts + arriving * occupancy->classes * occupancy->places;
    memset(corrections, 0, occupancy->places * sizeof *corrections);
    for (size_t c = 0; c < occupancy->classes; c++) {
        const double others = others_of(occupancy, arriving, c);
        for (size_t place = 0; place < occupancy->places; place++) {
            corrections[place] += others * *shift++;
        }
    }
}

static bl_status settle(estimate *self, size_t absent, double *shares, bl_error *error)
{
    const bool shifting = self->occupancy.shifts != NULL;
    const bl_map map = {shifting ? "Linearizer" : "Schweitzer's method", self->cells, self,
                        improve};
    self->occupancy.absent = absent;
    for (size_t arriving = 0; shifting && arriving < self->occupancy.classes; arriving++) {
        correct(&self->occupancy, arriving);
    }
    return bl_fixed_point(&map, shares, self->convergence, self->task, error);
}

static bl_status estimate_shifts(estimate *self, bl_error *error)
{
    const size_t classes = self->occupancy.classes;
    for (size_t absent = 0; absent < classes; absent++) {
        memcpy(self->fewer, self->full, self->cells * sizeof *self->full);
        BL_TRY(settle(self, absent, self->fewer, error));
        for (size_t cell = 0; cell < self->cells; cell++) {
            self->next_shifts[absent * self->cells + cell] = self->fewer[cell] - self->full[cell];
        }
    }
    memcpy(self->occupancy.shifts, self->next_shifts, classes * self->cells * sizeof(double));
    return BL_OK;
}

static bl_status refine(estimate *self, bl_error *error)
{
    share_out(self, self->full);
    BL_TRY(settle(self, self->occupancy.classes, self->full, error));
    for (unsigned round = 0; self->occupancy.shifts != NULL && round < BL_LINEARIZER_ROUNDS;
         round++) {
        BL_TRY(estimate_shifts(self, error));
        BL_TRY(settle(self, self->occupancy.classes, self->full, error));
    }
    return BL_OK;
}

bl_status bl_linearize(const bl_residence_rule *rule, double *residence,
                       bl_convergence *convergence, const bl_task *task, bl_error *error)
{
    const size_t cells = rule->classes * rule->places;
    const size_t shifts = rule->shifting ? rule->classes * cells : 0;
    double *room = bl_allocate(3 * cells + rule->places + 2 * shifts, sizeof *room);
    if (room == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    estimate self = {
        .rule = rule, .task = task, .cells = cells, .full = room, .fewer = room + cells};
    self.convergence = convergence;
    self.residence = residence;
    self.next_shifts = room + 3 * cells + rule->places;
    self.occupancy = (bl_occupancy){
        .classes = rule->classes,
        .places = rule->places,
        .population = rule->population,
        .corrections = room + 2 * cells,
        .totals = room + 3 * cells,
        .shifts = rule->shifting ? self.next_shifts + shifts : NULL,
    };
    const bl_status status = refine(&self, error);
    free(room);
    return status;
}
