#include "queueing/linearizer.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static double not_negative(double value)
{
    return value > 0 ? value : 0;
}

static double others_of(const bl_census *census, size_t arriving, size_t class)
{
    return not_negative(bl_census_customers(census, class) - (class == arriving));
}

double bl_census_found(const bl_census *census, size_t arriving, size_t place)
{
    const size_t cell = arriving * census->places + place;
    const double own = bl_census_customers(census, arriving) > 0 ? census->shares[cell] : 0;
    return not_negative(census->totals[place] - own + census->corrections[cell]);
}

double bl_census_found_of(const bl_census *census, size_t arriving, size_t class, size_t place)
{
    const size_t cell = class * census->places + place;
    const double shift = census->shifts != NULL
                             ? census->shifts[arriving * census->classes * census->places + cell]
                             : 0;
    return others_of(census, arriving, class) * not_negative(census->shares[cell] + shift);
}

typedef struct {
    const bl_residence_rule *rule;
    bl_convergence *convergence;
    const bl_task *task;
    bl_census census;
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
    bl_census *census = &self->census;
    census->shares = from;
    for (size_t place = 0; place < census->places; place++) {
        census->totals[place] = 0;
        for (size_t c = 0; c < census->classes; c++) {
            census->totals[place] += bl_census_queue(census, c, place);
        }
    }
    self->rule->reside(self->rule->context, census, self->residence);
    share_out(self, to);
}

static void correct(const bl_census *census, size_t arriving)
{
    double *const corrections = census->corrections + arriving * census->places;
    const double *shift = census->shifts + arriving * census->classes * census->places;
    memset(corrections, 0, census->places * sizeof *corrections);
    for (size_t c = 0; c < census->classes; c++) {
        const double others = others_of(census, arriving, c);
        for (size_t place = 0; place < census->places; place++) {
            corrections[place] += others * *shift++;
        }
    }
}

static bl_status settle(estimate *self, size_t absent, double *shares, bl_error *error)
{
    const bool shifting = self->census.shifts != NULL;
    const bl_map map = {shifting ? "Linearizer" : "Schweitzer's method", self->cells, self,
                        improve};
    self->census.absent = absent;
    for (size_t arriving = 0; shifting && arriving < self->census.classes; arriving++) {
        correct(&self->census, arriving);
    }
    return bl_fixed_point(&map, shares, self->convergence, self->task, error);
}

static bl_status estimate_shifts(estimate *self, bl_error *error)
{
    const size_t classes = self->census.classes;
    for (size_t absent = 0; absent < classes; absent++) {
        memcpy(self->fewer, self->full, self->cells * sizeof *self->full);
        BL_TRY(settle(self, absent, self->fewer, error));
        for (size_t cell = 0; cell < self->cells; cell++) {
            self->next_shifts[absent * self->cells + cell] = self->fewer[cell] - self->full[cell];
        }
    }
    memcpy(self->census.shifts, self->next_shifts, classes * self->cells * sizeof(double));
    return BL_OK;
}

static bl_status refine(estimate *self, bl_error *error)
{
    share_out(self, self->full);
    BL_TRY(settle(self, self->census.classes, self->full, error));
    for (unsigned round = 0; self->census.shifts != NULL && round < BL_LINEARIZER_ROUNDS; round++) {
        BL_TRY(estimate_shifts(self, error));
        BL_TRY(settle(self, self->census.classes, self->full, error));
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
    self.census = (bl_census){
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
