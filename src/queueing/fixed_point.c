#include "queueing/fixed_point.h"

#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { STEPS_PER_DAMPING = 300, DAMPINGS = 10 };

/* Two steps of the iteration, from `start` through `middle` to `end`. */
typedef struct {
    size_t count;
    double *start;
    double *middle;
    double *end;
} path;

static double largest_change(size_t count, const double *from, const double *to)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        const double change = fabs(to[i] - from[i]);
        const double size = to[i] > from[i] ? to[i] : from[i];
        if (!isfinite(change)) {
            return HUGE_VAL;
        }
        if (change > largest * size) {
            largest = change / size;
        }
    }
    return largest;
}

static double bend_at(const path *self, size_t i)
{
    return (self->end[i] - self->middle[i]) - (self->middle[i] - self->start[i]);
}

/* A length of 1 leads to `end`; a shorter one damps an oscillation. */
static double point_at(const path *self, size_t i, double length)
{
    const double slope = self->middle[i] - self->start[i];
    return self->start[i] + length * (2 * slope + length * bend_at(self, i));
}

static double best_length(const path *self)
{
    double slopes = 0;
    double bends = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (self->end[i] > 0) {
            const double slope = (self->middle[i] - self->start[i]) / self->end[i];
            const double bend = bend_at(self, i) / self->end[i];
            slopes += slope * slope;
            bends += bend * bend;
        }
    }
    return bends > 0 ? sqrt(slopes / bends) : 1;
}

static bool is_moderate(const path *self, double length)
{
    for (size_t i = 0; i < self->count; i++) {
        const double point = point_at(self, i, length);
        if (!(point >= self->end[i] / 2 && point <= self->end[i] * 2)) {
            return false;
        }
    }
    return true;
}

static void extrapolate(const path *self, double longest)
{
    double length = fmin(best_length(self), longest);
    while (length > 1 && !is_moderate(self, length)) {
        length = fmax(length / 2, 1);
    }
    for (size_t i = 0; i < self->count; i++) {
        self->start[i] = length == 1 ? self->end[i] : point_at(self, i, length);
    }
}

/*
 * Long leaps can fall into a cycle, and short ones can creep. The allowed length therefore doubles
 * with each leap, and starts again from 1 at intervals.
 */
static double longest_leap(uint64_t leaps)
{
    return ldexp(1, (int)(leaps % 32));
}

/*
 * A station that speeds up faster than its queue grows makes the iteration overshoot. A search that
 * lasts therefore tries ever shorter steps, and then full ones again.
 */
static void damp(size_t count, const double *from, double *to, uint64_t steps)
{
    const double share = ldexp(1, -(int)(steps / STEPS_PER_DAMPING % DAMPINGS));
    for (size_t i = 0; share < 1 && i < count; i++) {
        to[i] = from[i] + share * (to[i] - from[i]);
    }
}

static bl_status search(const bl_map *map, const path *self, bl_convergence *convergence,
                        const bl_task *task, bl_error *error)
{
    double change = HUGE_VAL;
    for (uint64_t steps = 0; steps < convergence->limit; steps++) {
        const double *from = steps % 3 == 2 ? self->middle : self->start;
        double *to = steps % 3 == 2 ? self->end : self->middle;
        BL_TRY(steps % 64 == 63 ? bl_task_step(task, "solving", -1, error)
                                : bl_task_check(task, error));
        map->apply(map->context, from, to);
        convergence->steps++;
        change = largest_change(self->count, from, to);
        if (change <= convergence->tolerance) {
            memcpy(self->start, to, self->count * sizeof *to);
            return BL_OK;
        }
        if (change == HUGE_VAL) {
            return BL_FAIL(error, BL_NO_CONVERGENCE,
                           "%s did not converge: its values pass the range of numbers", map->name);
        }
        damp(self->count, from, to, steps);
        if (steps % 3 == 0) {
            memcpy(self->start, to, self->count * sizeof *to);
        } else if (steps % 3 == 2) {
            extrapolate(self, longest_leap(steps / 3));
        }
    }
    return BL_FAIL(error, BL_NO_CONVERGENCE,
                   "%s did not converge in %" PRIu64 " iterations: values still change by %.2g, "
                   "above the tolerance of %.2g",
                   map->name, convergence->limit, change, convergence->tolerance);
}

bl_status bl_fixed_point(const bl_map *map, double *values, bl_convergence *convergence,
                         const bl_task *task, bl_error *error)
{
    double *room = bl_allocate(2 * map->count, sizeof *room);
    if (room == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    path self = {.count = map->count, .middle = room, .end = room + map->count};
    self.start = values;
    const bl_status status = search(map, &self, convergence, task, error);
    free(room);
    return status;
}
