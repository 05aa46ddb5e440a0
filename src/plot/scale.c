#include "plot/scale.h"

#include <float.h>
#include <string.h>

enum { STEPS_TRIED = 12, RUNG_MAX = 540, NAME_COLUMNS = 7 };

/* Ranges narrower than these, relatively and absolutely, have no room for distinct ticks. */
#define FINEST_SHARE 1e-14
#define FINEST_RANGE 1e-300

/* In cells: keeps rounding from moving a tick off the edge that it was placed on. */
#define SLACK 1e-6

/* A scale being fitted. */
typedef struct {
    bl_scale *scale;
    const bl_axis_unit *unit;
    double finest_step;
    double last_tick;
} ruler;

int bl_scale_cell(const bl_scale *scale, double value)
{
    return (int)(bl_scale_position(scale, value) + SLACK);
}

bool bl_scale_covers(const bl_scale *scale, double value)
{
    const double along = bl_scale_position(scale, value) - scale->origin;
    return along >= -SLACK && along <= scale->length + SLACK;
}

static void set_range(bl_scale *scale, double least, double most)
{
    scale->least = least;
    scale->most = most;
    scale->offset = bl_scale_level(scale, least);
    scale->span = bl_scale_level(scale, most) - scale->offset;
}

/* Moves a value outwards, up for a `direction` of 1 and down for -1. */
static double widen(const bl_axis *axis, double value, double direction)
{
    if (axis->log) {
        return fmin(fmax(value * pow(10, direction), DBL_TRUE_MIN), DBL_MAX);
    }
    const double margin = fabs(value) > FINEST_RANGE ? fabs(value) / 2 : 1;
    return fmin(fmax(value + direction * margin, -DBL_MAX), DBL_MAX);
}

static void choose_range(bl_scale *scale, const bl_axis *axis, bl_extent extent)
{
    if (extent.least > extent.most) {
        extent = axis->log ? (bl_extent){1, 10, true} : (bl_extent){0, 1, true};
    }
    double least = isnan(axis->min) ? fmin(extent.least, axis->max) : axis->min;
    double most = isnan(axis->max) ? fmax(extent.most, least) : axis->max;
    const double finest = fmax(fabs(most) * FINEST_SHARE, axis->log ? 0 : FINEST_RANGE);
    if (most - least <= finest || (axis->log && log(most) <= log(least))) {
        const bool floored = !isnan(axis->min) || least == 0;
        least = floored && most < DBL_MAX / 2 ? least : widen(axis, least, -1);
        most = widen(axis, most, 1);
    }
    set_range(scale, least, most);
}

static void add_tick(ruler *self, double value, double step, double largest)
{
    bl_scale *scale = self->scale;
    if (scale->tick_count < BL_TICKS_MAX && value <= self->last_tick &&
        bl_scale_covers(scale, value)) {
        scale->ticks[scale->tick_count++] =
            (bl_tick){.value = value, .number = self->unit->write(value, step, largest)};
    }
}

/* The fewest rows from one tick to the next. */
static double row_spacing(const bl_scale *scale)
{
    return scale->length < 4 ? 1 : 2 + floor(scale->length / 16);
}

static bool ticks_fit(const bl_scale *scale)
{
    for (size_t i = 1; i < scale->tick_count; i++) {
        const bl_tick *pair = &scale->ticks[i - 1];
        const size_t letters = strlen(pair[0].number.text) + strlen(pair[1].number.text);
        const double columns = fmax((double)letters / 2 + 3, 5 + scale->length / 40);
        const double apart =
            bl_scale_position(scale, pair[1].value) - bl_scale_position(scale, pair[0].value);
        if (apart + SLACK < (scale->vertical ? row_spacing(scale) * 0.75 : columns)) {
            return false;
        }
    }
    return scale->tick_count < BL_TICKS_MAX;
}

static void tick_every(ruler *self, double step)
{
    bl_scale *scale = self->scale;
    const double first = floor(scale->least / step);
    const double largest = fmax(fabs(scale->least), fabs(scale->most));
    scale->tick_count = 0;
    for (int i = 0; i <= BL_TICKS_MAX; i++) {
        add_tick(self, (first + i) * step, step, largest);
    }
}

static double first_step(const ruler *self)
{
    const bl_scale *scale = self->scale;
    const double spacing = scale->vertical ? row_spacing(scale) : 5;
    const double intervals = fmin(fmax(scale->length / spacing, 1), BL_TICKS_MAX - 2);
    const double least = (scale->most / 2 - scale->least / 2) / intervals * 2;
    return self->unit->step(fmin(fmax(fmax(least, self->finest_step), DBL_MIN), DBL_MAX / 2));
}

static double next_step(const ruler *self, double step)
{
    return step < DBL_MAX / 4 ? self->unit->step(step * 1.1) : step;
}

static void tick_evenly(ruler *self)
{
    double step = first_step(self);
    tick_every(self, step);
    for (int tried = 0; tried < STEPS_TRIED && !ticks_fit(self->scale); tried++) {
        step = next_step(self, step);
        tick_every(self, step);
    }
}

/*
 * Rows are so coarse that ticks look uneven unless a whole number of them lies between each two.
 * This stretches the range to make it so, by the step that wastes the fewest rows.
 */
static bool tick_on_rows(ruler *self, bool keep_least)
{
    bl_scale *scale = self->scale;
    struct {
        double step, least, most, cost;
    } best = {.cost = INFINITY};
    double step = first_step(self);
    for (int tried = 0; tried < 3; tried++) {
        const double least = floor(scale->least / step + SLACK) * step;
        const double rows = floor(scale->length * (step / (scale->most - least)) + SLACK);
        const double most = least + step * (scale->length / rows);
        const double cost = (most - least) * (1 + 0.15 * tried);
        if (rows >= row_spacing(scale) && rows <= scale->length && cost < best.cost &&
            least <= scale->least && (!keep_least || least == scale->least)) {
            best.step = step;
            best.least = least;
            best.most = fmax(most, scale->most);
            best.cost = cost;
        }
        step = next_step(self, step);
    }
    if (!(best.cost < 2 * (scale->most - scale->least))) {
        return false;
    }
    self->last_tick = scale->most + best.step * (1 - SLACK);
    set_range(scale, best.least, best.most);
    tick_every(self, best.step);
    return true;
}

/* Every `stride`th rung, or with a stride of 0 the round values between them too. */
static void tick_rungs(ruler *self, int stride)
{
    self->scale->tick_count = 0;
    for (int number = -RUNG_MAX; number < RUNG_MAX; number++) {
        const double rung = self->unit->rung(number);
        const double next = self->unit->rung(number + 1);
        if (rung < DBL_MIN || rung > self->scale->most * 2 || next < self->scale->least) {
            continue;
        }
        double value = rung;
        while (stride == 0 ? value < next * (1 - SLACK) : value == rung && number % stride == 0) {
            add_tick(self, value, value, value);
            value = self->unit->step(fmin(value * 1.9, DBL_MAX));
        }
    }
}

static void tick_logarithmically(ruler *self)
{
    static const int strides[] = {0, 1, 2, 3, 5, 10, 20, 50, 100, 200, RUNG_MAX};
    for (size_t i = 0; i < sizeof strides / sizeof *strides; i++) {
        tick_rungs(self, strides[i]);
        if (ticks_fit(self->scale)) {
            break;
        }
    }
    if (self->scale->tick_count < 3 && self->scale->most < 10 * self->scale->least) {
        tick_evenly(self);
    }
}

static void tick_names(bl_scale *scale, const bl_axis *axis)
{
    const double room = fmin(fmax(scale->length / NAME_COLUMNS, 1), BL_TICKS_MAX);
    const size_t stride = (size_t)ceil((double)axis->name_count / room);
    for (size_t i = 0; i < axis->name_count && scale->tick_count < BL_TICKS_MAX; i += stride) {
        if (bl_scale_covers(scale, (double)i + 1)) {
            scale->ticks[scale->tick_count++] =
                (bl_tick){.value = (double)i + 1, .name = axis->names[i]};
        }
    }
}

void bl_scale_fit(bl_scale *scale, const bl_axis *axis, bl_extent extent)
{
    ruler self = {scale, bl_axis_unit_find(axis->unit), 0, INFINITY};
    scale->log = axis->log;
    scale->tick_count = 0;
    choose_range(scale, axis, extent);
    if (extent.whole && self.unit->name == NULL && scale->most - scale->least >= 1) {
        self.finest_step = 1;
    }
    if (axis->name_count > 0) {
        tick_names(scale, axis);
    } else if (axis->log) {
        tick_logarithmically(&self);
    } else if (!scale->vertical || !isnan(axis->max) || !tick_on_rows(&self, !isnan(axis->min))) {
        tick_evenly(&self);
    }
}
