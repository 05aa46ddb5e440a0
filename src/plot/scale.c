#include "plot/scale.h"

#include <float.h>
#include <string.h>

enum { STEPS_TRIED = 12, RUNG_MAX = 540, NAME_COLUMNS = 7 };

/* Ranges narrower than these, relatively and absolutely, have no room for distinct ticks. */
#define FINEST_SHARE 1e-14
#define FINEST_RANGE 1e-300

/* A range that starts within this share of 0 starts at 0. */
#define NEAR_ZERO 0.02

/* A scale being fitted. */
typedef struct {
    bl_scale *scale;
    const bl_axis_unit *unit;
    double finest_step;
    double last_tick;
} ruler;

int bl_scale_cell(const bl_scale *scale, double value)
{
    return (int)(bl_scale_position(scale, value) + BL_SLACK);
}

bool bl_scale_covers(const bl_scale *scale, double value)
{
    const double along = bl_scale_position(scale, value) - scale->origin;
    return along >= -BL_SLACK && along <= scale->length + BL_SLACK;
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
    if (!axis->log && extent.least > 0 && extent.least < extent.most * NEAR_ZERO) {
        extent.least = 0;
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
        if (apart + BL_SLACK < (scale->vertical ? row_spacing(scale) * 0.75 : columns)) {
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
        const double finer = step;
        step = next_step(self, step);
        tick_every(self, step);
        if (self->scale->tick_count < 2) {
            /* One tick gives no sense of scale; crowded ones are thinned as they are drawn. */
            tick_every(self, finer);
            return;
        }
    }
}

/* A range stretched so that a whole number of rows lies between each two ticks. */
typedef struct {
    double step;
    double least;
    double most;
    double cost;
} stretch;

static stretch stretch_for(const bl_scale *scale, double step)
{
    const double range = scale->most - scale->least;
    const double tick_below = floor(scale->least / step + BL_SLACK) * step;
    const int most_rows = (int)fmin(scale->length * (step / range) + BL_SLACK, scale->length);
    for (int rows = most_rows; rows >= row_spacing(scale); rows--) {
        const double row = step / rows;
        const double height = row * scale->length;
        const double lowest = scale->most - height - row * BL_SLACK;
        const double row_below = floor(scale->least / row + BL_SLACK) * row;
        const double least = fmin(tick_below >= lowest ? tick_below : row_below, scale->least);
        if (least >= lowest) {
            /* Both empty rows and sparse ticks count against it. */
            const double cost = height / range * (1 + step / range);
            return (stretch){step, least, fmax(least + height, scale->most), cost};
        }
    }
    return (stretch){.cost = INFINITY};
}

/* Rows are so coarse that ticks rounded to the nearest one look uneven. */
static bool tick_on_rows(ruler *self, bool keep_least)
{
    bl_scale *scale = self->scale;
    stretch best = {.cost = INFINITY};
    double step = first_step(self);
    for (int tried = 0; tried < 3; tried++) {
        const stretch next = stretch_for(scale, step);
        if (next.cost < best.cost && isfinite(next.most - next.least) &&
            (!keep_least || next.least == scale->least)) {
            best = next;
        }
        step = next_step(self, step);
    }
    if (isinf(best.cost)) {
        return false;
    }
    self->last_tick = scale->most + best.step * (1 - BL_SLACK);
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
        if (rung < DBL_MIN || rung / 2 > self->scale->most || next < self->scale->least) {
            continue;
        }
        if (stride == 0 || number % stride == 0) {
            add_tick(self, rung, rung, rung);
        }
        double value = next_step(self, rung * 1.5);
        while (stride == 0 && value < fmin(next * (1 - BL_SLACK), DBL_MAX / 8)) {
            add_tick(self, value, value, value);
            value = next_step(self, value * 1.5);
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
    if (self->scale->tick_count < 3 && self->scale->most < 20 * self->scale->least) {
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
