/* The moments of a Johnson distribution: closed forms where they exist, quadrature otherwise. */
#include <stdbool.h>

#include "dist/johnson.h"
#include "dist/normal.h"

/* The normal density is below a double's precision from REACH on, and underflows from LIMIT on. */
#define REACH 8.5
#define LIMIT 38.0
#define NARROWEST_PANEL 1e-9

/* LIMIT each way in panels of 1, and twice the 53 that widen by half from NARROWEST_PANEL to 1. */
enum { PANELS_MAX = 192, PANEL_POINTS = 8 };

/* Closed forms, for xi = 0 and lambda = 1 */

static bl_moments normal_moments(double gamma, double delta)
{
    return (bl_moments){-gamma / delta, 1 / (delta * delta), 0, 3};
}

static bl_moments lognormal_moments(double gamma, double delta)
{
    const double excess = expm1(1 / (delta * delta));
    const double omega = 1 + excess;
    const double mean = exp((0.5 / delta - gamma) / delta);
    return (bl_moments){mean, mean * mean * excess, (omega + 2) * sqrt(excess),
                        omega * omega * (omega * (omega + 2) + 3) - 3};
}

static bl_moments unbounded_moments(double gamma, double delta)
{
    const double excess = expm1(1 / (delta * delta));
    const double omega = 1 + excess;
    /* Further out the shape is the lognormal's to every digit, and cosh would overflow. */
    const double tilt = fmax(-20, fmin(gamma / delta, 20));
    const double spread = cosh(2 * tilt) + 1 / omega;
    const double third = (omega + 2) * sinh(3 * tilt) + 3 * sinh(tilt) / omega;
    const double fourth = lognormal_moments(0, delta).kurtosis * cosh(4 * tilt) +
                          4 * (omega + 2) * cosh(2 * tilt) + 3 * (2 + 1 / omega) / omega;
    return (bl_moments){
        .mean = tilt == 0 ? 0 : -sqrt(omega) * sinh(gamma / delta),
        .variance = excess * (omega * cosh(2 * gamma / delta) + 1) / 2,
        .skewness = tilt == 0 ? 0 : -third * sqrt(excess / (2 * spread)) / spread,
        .kurtosis = fourth / (2 * spread * spread),
    };
}

typedef bl_moments closed_form(double gamma, double delta);

static closed_form *const closed_forms[BL_JOHNSON_FAMILIES] = {
    [BL_JOHNSON_SN] = normal_moments,
    [BL_JOHNSON_SL] = lognormal_moments,
    [BL_JOHNSON_SU] = unbounded_moments,
};

/* Quadrature over the normal score */

/* The distribution as point masses: Gauss-Legendre nodes, and an atom at each end. */
typedef struct {
    size_t count;
    double value[PANELS_MAX * PANEL_POINTS + 2];
    double mass[PANELS_MAX * PANEL_POINTS + 2];
} masses;

static void add_mass(masses *points, const bl_johnson *shape, double z, double mass)
{
    if (mass > 0) {
        points->value[points->count] = bl_johnson_transform(shape, z);
        points->mass[points->count++] = mass;
    }
}

static void add_panel(masses *points, const bl_johnson *shape, double from, double to)
{
    static const double nodes[PANEL_POINTS / 2] = {0.1834346424956498, 0.5255324099163290,
                                                   0.7966664774136267, 0.9602898564975363};
    static const double weights[PANEL_POINTS / 2] = {0.3626837833783620, 0.3137066458778873,
                                                     0.2223810344533745, 0.1012285362903763};
    const double half = (to - from) / 2;
    for (size_t i = 0; i < PANEL_POINTS; i++) {
        const double z = from + half + (i % 2 == 0 ? half : -half) * nodes[i / 2];
        add_mass(points, shape, z, half * weights[i / 2] * bl_normal_pdf(z));
    }
}

/* With a small delta, SB climbs almost in one step at gamma, so panels narrow towards it. */
static double panel_width(const bl_johnson *shape, double z)
{
    const double graded = fmax(shape->delta, fabs(z - shape->gamma) / (z < shape->gamma ? 3 : 2));
    return shape->family == BL_JOHNSON_SB ? fmin(1, fmax(graded, NARROWEST_PANEL)) : 1;
}

/* A fourth power of exp(z / delta) moves the integrand's peak out to 4 / delta. */
static double reach(const bl_johnson *shape)
{
    const double peak = shape->family == BL_JOHNSON_SN ? 0 : 4 / shape->delta;
    return fmin(LIMIT,
                REACH + fmin(peak, shape->family == BL_JOHNSON_SB ? fabs(shape->gamma) : HUGE_VAL));
}

static void discretise(const bl_johnson *shape, masses *points)
{
    points->count = 0;
    if (shape->family >= BL_JOHNSON_ST) {
        add_mass(points, shape, -HUGE_VAL, bl_normal_cdf(shape->gamma));
        add_mass(points, shape, HUGE_VAL, bl_normal_cdf(-shape->gamma));
        return;
    }
    const double far = reach(shape);
    const double first = fmin(far, fmax(-far, bl_johnson_score(shape, shape->lower)));
    const double last = fmax(first, fmin(far, bl_johnson_score_before(shape, shape->upper)));
    add_mass(points, shape, first, bl_normal_cdf(first));
    add_mass(points, shape, last, bl_normal_cdf(-last));
    double from = first;
    for (size_t panel = 0; panel < PANELS_MAX && from < last; panel++) {
        const double to = fmin(last, from + panel_width(shape, from));
        add_panel(points, shape, from, to);
        from = to;
    }
}

static bl_moments integrate(const bl_johnson *shape)
{
    masses points;
    discretise(shape, &points);
    const double median = bl_johnson_transform(shape, 0);
    double shift = 0;
    for (size_t i = 0; i < points.count; i++) {
        shift += points.mass[i] * (points.value[i] - median);
    }
    double sums[3] = {0};
    for (size_t i = 0; i < points.count; i++) {
        const double deviation = points.value[i] - median - shift;
        const double square = points.mass[i] * deviation * deviation;
        sums[0] += square;
        sums[1] += square * deviation;
        sums[2] += square * deviation * deviation;
    }
    if (sums[0] == 0) {
        return (bl_moments){median + shift, 0, 0, 3};
    }
    return (bl_moments){median + shift, sums[0], sums[1] / sums[0] / sqrt(sums[0]),
                        sums[2] / sums[0] / sums[0]};
}

static bool bounds_matter(const bl_johnson *shape)
{
    return bl_johnson_score(shape, shape->lower) > -reach(shape) ||
           bl_johnson_score_before(shape, shape->upper) < reach(shape);
}

/* NaN comes only from one overflow meeting another. */
static double or_else(double value, double overflowed)
{
    return isnan(value) ? overflowed : value;
}

bl_moments bl_johnson_moments(const bl_johnson *self)
{
    if (self->family == BL_JOHNSON_CONSTANT) {
        return (bl_moments){bl_johnson_transform(self, 0), 0, 0, 3};
    }
    /* In units of lambda from xi, so that neither the unit nor an offset costs digits. */
    const double scale = self->lambda;
    const double ends[] = {(self->lower - self->xi) / scale, (self->upper - self->xi) / scale};
    const bl_johnson shape = {self->family,           self->gamma,           self->delta, 0, 1,
                              fmin(ends[0], ends[1]), fmax(ends[0], ends[1])};
    closed_form *const formula = bounds_matter(&shape) ? NULL : closed_forms[self->family];
    const bl_moments unit = formula != NULL ? formula(self->gamma, self->delta) : integrate(&shape);
    const double mean = or_else(self->xi + scale * unit.mean, HUGE_VAL);
    return (bl_moments){fmax(self->lower, fmin(mean, self->upper)),
                        or_else(scale * (scale * unit.variance), HUGE_VAL),
                        (scale < 0 ? -1 : 1) * or_else(unit.skewness, HUGE_VAL),
                        or_else(unit.kurtosis, HUGE_VAL)};
}
