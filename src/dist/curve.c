#include "dist/curve.h"

#include <float.h>

#include "dist/normal.h"

enum { GUESSES = 3 }; /* for each bend */

#define ANCHOR_LEVEL 0.16
#define SCORE_MAX 8.0
#define RISE_MAX 8.0

/* Beyond this many ranges from the data, an end of the support no longer shapes the curve. */
#define FAR 1e4

/* A family's g at one value, and its derivative by each bend. */
typedef struct {
    double g;
    double slope[BL_CURVE_BENDS];
} translated;

/* What a bend sets. Each is a length in the data's unit, and all but CENTRE are logarithmic. */
typedef enum { UNUSED, MARGIN_BELOW, MARGIN_ABOVE, CENTRE, WIDTH } bend_kind;

struct bl_curve_form {
    bl_johnson_family family;
    bend_kind bends[BL_CURVE_BENDS];
    translated (*translate)(const bl_curve *self, const double *lengths, double x);

    /* Sets xi and lambda, for the distribution whose score is gamma + delta g. */
    void (*place)(const bl_curve *self, const double *lengths, bl_johnson *result);
};

static translated translate_normal(const bl_curve *self, const double *lengths, double x)
{
    (void)lengths;
    return (translated){(x - self->anchors[0]->value) / self->spread, {0, 0}};
}

static void place_normal(const bl_curve *self, const double *lengths, bl_johnson *result)
{
    (void)lengths;
    const double deviation = self->spread / result->delta;
    *result = bl_johnson_make(BL_JOHNSON_SN, 0, 1,
                              self->anchors[0]->value - result->gamma * deviation, deviation);
}

static translated translate_lognormal(const bl_curve *self, const double *lengths, double x)
{
    const double distance = x - self->least + lengths[0];
    return (translated){log(distance / self->spread), {lengths[0] / distance, 0}};
}

/* SL has a parameter to spare. Lambda takes the scale, so that gamma is the same in any unit. */
static void place_lognormal(const bl_curve *self, const double *lengths, bl_johnson *result)
{
    *result = bl_johnson_make(BL_JOHNSON_SL, 0, result->delta, self->least - lengths[0],
                              self->spread * exp(-result->gamma / result->delta));
}

static translated translate_mirrored(const bl_curve *self, const double *lengths, double x)
{
    const double distance = self->most - x + lengths[0];
    return (translated){-log(distance / self->spread), {-lengths[0] / distance, 0}};
}

static void place_mirrored(const bl_curve *self, const double *lengths, bl_johnson *result)
{
    *result = bl_johnson_make(BL_JOHNSON_SL, 0, result->delta, self->most + lengths[0],
                              -self->spread * exp(result->gamma / result->delta));
}

static translated translate_bounded(const bl_curve *self, const double *lengths, double x)
{
    const double below = x - self->least + lengths[0];
    const double above = self->most - x + lengths[1];
    return (translated){log(below / above), {lengths[0] / below, -lengths[1] / above}};
}

static void place_bounded(const bl_curve *self, const double *lengths, bl_johnson *result)
{
    result->xi = self->least - lengths[0];
    result->lambda = self->most + lengths[1] - result->xi;
}

static translated translate_unbounded(const bl_curve *self, const double *lengths, double x)
{
    const double y = (x - self->anchors[0]->value - lengths[0]) / lengths[1];
    const double root = sqrt(1 + y * y);
    return (translated){copysign(log(fabs(y) + root), y),
                        {-self->spread / (lengths[1] * root), -y / root}};
}

static void place_unbounded(const bl_curve *self, const double *lengths, bl_johnson *result)
{
    result->xi = self->anchors[0]->value + lengths[0];
    result->lambda = lengths[1];
}

static const bl_curve_form forms[BL_JOHNSON_CURVES] = {
    {BL_JOHNSON_SN, {UNUSED, UNUSED}, translate_normal, place_normal},
    {BL_JOHNSON_SL, {MARGIN_BELOW, UNUSED}, translate_lognormal, place_lognormal},
    {BL_JOHNSON_SB, {MARGIN_BELOW, MARGIN_ABOVE}, translate_bounded, place_bounded},
    {BL_JOHNSON_SU, {CENTRE, WIDTH}, translate_unbounded, place_unbounded},
};

static const bl_curve_form mirrored_form = {
    BL_JOHNSON_SL, {MARGIN_ABOVE, UNUSED}, translate_mirrored, place_mirrored};

/* The box */

/* The first point from `first` to `last` that reaches `level`. A nudge keeps rounding out of it. */
static const bl_rank *point_at(const bl_rank *first, const bl_rank *last, double level)
{
    while (first < last && first->level < level - 1e-9) {
        first++;
    }
    return first;
}

static void set_box(bl_curve *self, size_t coordinate, double floor, double ceiling)
{
    self->floor.at[coordinate] = fmin(floor, ceiling);
    self->ceiling.at[coordinate] = ceiling;
}

/* A margin may shrink far below the gap next to it, but must survive being added to its end. */
static void box_margin(bl_curve *self, size_t coordinate, double end, double neighbour)
{
    const double narrowest = fmax(1e-6 * fabs(neighbour - end), 64 * DBL_EPSILON * fabs(end));
    set_box(self, coordinate, log(narrowest / self->spread),
            log(FAR * (self->most - self->least) / self->spread));
}

static void box_bend(bl_curve *self, size_t bend, const bl_ranks *ranks)
{
    const size_t coordinate = BL_CURVE_BEND + bend;
    const double far = FAR * (self->most - self->least) / self->spread;
    switch (self->form->bends[bend]) {
    case MARGIN_BELOW:
        box_margin(self, coordinate, self->least, ranks->points[1].value);
        break;
    case MARGIN_ABOVE:
        box_margin(self, coordinate, self->most, ranks->points[ranks->count - 2].value);
        break;
    case CENTRE:
        set_box(self, coordinate, -far, far);
        break;
    case WIDTH:
        set_box(self, coordinate, log(1e-12), log(far));
        break;
    case UNUSED:
        return;
    }
    self->dimensions++;
}

/* Whether the middle point lies nearer the upper anchor than a normal curve would put it. */
static bool leans_left(const bl_curve *self)
{
    const bl_rank *low = self->anchors[0];
    const bl_rank *high = self->anchors[1];
    const bl_rank *middle = point_at(low + 1, high - 1, 0.5);
    const double base = bl_normal_quantile(low->level);
    return (middle->value - low->value) / self->spread >
           1e-9 + (bl_normal_quantile(middle->level) - base) /
                      (bl_normal_quantile(high->level) - base);
}

bl_curve bl_curve_make(bl_johnson_family family, const bl_ranks *ranks)
{
    const bl_rank *last = &ranks->points[ranks->count - 1];
    const bl_rank *low = point_at(ranks->points, last - 2, ANCHOR_LEVEL);
    const bl_rank *high = point_at(low + 2, last, 1 - ANCHOR_LEVEL);
    bl_curve self = {.form = &forms[family],
                     .dimensions = BL_CURVE_BEND,
                     .anchors = {low, high},
                     .least = ranks->points[0].value,
                     .most = last->value,
                     .spread = high->value - low->value};
    if (family == BL_JOHNSON_SL && leans_left(&self)) {
        self.form = &mirrored_form;
    }
    set_box(&self, BL_CURVE_SCORE, -SCORE_MAX, SCORE_MAX);
    set_box(&self, BL_CURVE_RISE, -RISE_MAX, RISE_MAX);
    for (size_t bend = 0; bend < BL_CURVE_BENDS; bend++) {
        box_bend(&self, bend, ranks);
    }
    return self;
}

bl_coordinates bl_curve_confine(const bl_curve *self, bl_coordinates place)
{
    for (size_t i = 0; i < BL_CURVE_COORDINATES; i++) {
        place.at[i] = fmax(self->floor.at[i], fmin(place.at[i], self->ceiling.at[i]));
    }
    return place;
}

/* Data that spans decades needs a margin on the scale of its smallest values, not of its spread. */
static double guess(const bl_curve *self, size_t bend, size_t which)
{
    const double below = log((self->anchors[0]->value - self->least) / self->spread);
    const double above = log((self->most - self->anchors[1]->value) / self->spread);
    const double guesses[][GUESSES] = {[MARGIN_BELOW] = {below - 2, -2.5, 0.5},
                                       [MARGIN_ABOVE] = {above - 2, -2.5, 0.5},
                                       [CENTRE] = {0, 0.5, 1},
                                       [WIDTH] = {fmin(below, above), -2, 0}};
    return guesses[self->form->bends[bend]][which];
}

size_t bl_curve_starts(const bl_curve *self, bl_coordinates *starts)
{
    static const size_t counts[BL_CURVE_BENDS + 1] = {1, GUESSES, BL_CURVE_STARTS};
    const double score = bl_normal_quantile(self->anchors[0]->level);
    const double rise = log(bl_normal_quantile(self->anchors[1]->level) - score);
    const size_t count = counts[self->dimensions - BL_CURVE_BEND];
    for (size_t i = 0; i < count; i++) {
        starts[i] =
            bl_curve_confine(self, (bl_coordinates){{score, rise, guess(self, 0, i % GUESSES),
                                                     guess(self, 1, i / GUESSES)}});
    }
    return count;
}

/* Evaluation */

/* What every value's score needs from a place. */
typedef struct {
    double lengths[BL_CURVE_BENDS];
    translated low;
    translated high;
    double delta;
} frame;

static frame frame_at(const bl_curve *self, const bl_coordinates *place)
{
    frame result;
    for (size_t bend = 0; bend < BL_CURVE_BENDS; bend++) {
        const double at = place->at[BL_CURVE_BEND + bend];
        result.lengths[bend] = self->spread * (self->form->bends[bend] == CENTRE ? at : exp(at));
    }
    result.low = self->form->translate(self, result.lengths, self->anchors[0]->value);
    result.high = self->form->translate(self, result.lengths, self->anchors[1]->value);
    result.delta = exp(place->at[BL_CURVE_RISE]) / (result.high.g - result.low.g);
    return result;
}

void bl_curve_scores(const bl_curve *self, const bl_coordinates *place, const bl_rank *points,
                     size_t count, bl_score *scores)
{
    const frame at = frame_at(self, place);
    const double per_span = 1 / (at.high.g - at.low.g);
    for (size_t i = 0; i < count; i++) {
        const translated here = self->form->translate(self, at.lengths, points[i].value);
        const double climb = here.g - at.low.g;
        scores[i] = (bl_score){place->at[BL_CURVE_SCORE] + at.delta * climb, {1, at.delta * climb}};
        for (size_t bend = 0; bend < BL_CURVE_BENDS; bend++) {
            const double stretch = at.high.slope[bend] - at.low.slope[bend];
            scores[i].slope[BL_CURVE_BEND + bend] =
                at.delta * (here.slope[bend] - at.low.slope[bend] - climb * per_span * stretch);
        }
    }
}

bl_johnson bl_curve_distribution(const bl_curve *self, const bl_coordinates *place)
{
    const frame at = frame_at(self, place);
    bl_johnson result = bl_johnson_make(
        self->form->family, place->at[BL_CURVE_SCORE] - at.delta * at.low.g, at.delta, 0, 1);
    self->form->place(self, at.lengths, &result);
    return result;
}
