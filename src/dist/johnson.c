#include "dist/johnson.h"

#include <stdbool.h>

#include "dist/normal.h"

const char *const bl_johnson_family_names[BL_JOHNSON_FAMILIES] = {"SN", "SL", "SB",
                                                                  "SU", "ST", "constant"};

/* A family's g, of a distance from xi. Beyond the support it is infinite. */
typedef struct {
    double (*forward)(double distance, double lambda);
    double (*slope)(double distance, double lambda);
    double (*inverse)(double w); /* in units of lambda */
} translation;

static double linear(double distance, double lambda)
{
    return distance / lambda;
}

static double linear_slope(double distance, double lambda)
{
    (void)distance;
    return 1 / lambda;
}

static double identity(double w)
{
    return w;
}

static double logarithm(double distance, double lambda)
{
    return log(fmax(distance / lambda, 0));
}

static double logarithm_slope(double distance, double lambda)
{
    (void)lambda;
    return 1 / fabs(distance);
}

static double logit(double distance, double lambda)
{
    return log(fmax(distance, 0) / (distance < lambda ? lambda - distance : 0));
}

static double logit_slope(double distance, double lambda)
{
    return 1 / distance + 1 / (lambda - distance);
}

static double logistic(double w)
{
    return 1 / (1 + exp(-w));
}

static double arcsinh(double distance, double lambda)
{
    return asinh(distance / lambda);
}

static double arcsinh_slope(double distance, double lambda)
{
    return 1 / hypot(distance, lambda);
}

static const translation translations[BL_JOHNSON_CURVES] = {
    [BL_JOHNSON_SN] = {linear, linear_slope, identity},
    [BL_JOHNSON_SL] = {logarithm, logarithm_slope, exp},
    [BL_JOHNSON_SB] = {logit, logit_slope, logistic},
    [BL_JOHNSON_SU] = {arcsinh, arcsinh_slope, sinh},
};

static bool is_curve(const bl_johnson *self)
{
    return self->family <= BL_JOHNSON_SU;
}

/* A mirrored lognormal falls as its normal variate rises, so the variate's sign is turned. */
static double direction(const bl_johnson *self)
{
    return self->lambda < 0 ? -1 : 1;
}

bl_johnson bl_johnson_make(bl_johnson_family family, double gamma, double delta, double xi,
                           double lambda)
{
    return (bl_johnson){family, gamma, delta, xi, lambda, -HUGE_VAL, HUGE_VAL};
}

bl_johnson bl_johnson_constant(double value)
{
    return bl_johnson_make(BL_JOHNSON_CONSTANT, 0, 1, value, 0);
}

static bl_status check_lambda(const bl_johnson *self, bl_error *error)
{
    const char *name = bl_johnson_family_names[self->family];
    if (self->family == BL_JOHNSON_CONSTANT) {
        return self->lambda == 0 ? BL_OK
                                 : BL_FAIL(error, BL_INVALID, "lambda must be 0 for a constant");
    }
    if (self->family == BL_JOHNSON_SL) {
        return self->lambda != 0 ? BL_OK : BL_FAIL(error, BL_INVALID, "lambda must not be 0");
    }
    if (self->lambda <= 0) {
        return BL_FAIL(error, BL_INVALID, "lambda must be above 0 for %s, not %g", name,
                       self->lambda);
    }
    return BL_OK;
}

bl_status bl_johnson_check(const bl_johnson *self, bl_error *error)
{
    if (!isfinite(self->gamma) || !isfinite(self->delta) || !isfinite(self->xi + self->lambda)) {
        return BL_FAIL(error, BL_INVALID, "gamma, delta and xi + lambda must be finite");
    }
    if (self->delta <= 0) {
        return BL_FAIL(error, BL_INVALID, "delta must be above 0, not %g", self->delta);
    }
    if (!(self->lower <= self->upper && self->lower < HUGE_VAL && self->upper > -HUGE_VAL)) {
        return BL_FAIL(error, BL_INVALID, "lower (%g) must not exceed upper (%g)", self->lower,
                       self->upper);
    }
    return check_lambda(self, error);
}

double bl_johnson_transform(const bl_johnson *self, double z)
{
    double y = z > self->gamma ? 1 : 0;
    if (is_curve(self)) {
        y = translations[self->family].inverse((direction(self) * z - self->gamma) / self->delta);
    }
    const double x = self->xi + self->lambda * y;
    if (x < self->lower) {
        return self->lower;
    }
    return x > self->upper ? self->upper : x;
}

static double unbounded_score(const bl_johnson *self, double x)
{
    if (is_curve(self)) {
        const double w = translations[self->family].forward(x - self->xi, self->lambda);
        return direction(self) * (self->gamma + self->delta * w);
    }
    if (x < self->xi) {
        return -HUGE_VAL;
    }
    return x < self->xi + self->lambda ? self->gamma : HUGE_VAL;
}

double bl_johnson_score(const bl_johnson *self, double x)
{
    if (x < self->lower) {
        return -HUGE_VAL;
    }
    return x >= self->upper ? HUGE_VAL : unbounded_score(self, x);
}

double bl_johnson_score_before(const bl_johnson *self, double x)
{
    if (x <= self->lower) {
        return -HUGE_VAL;
    }
    if (x > self->upper) {
        return HUGE_VAL;
    }
    return unbounded_score(self, is_curve(self) ? x : nextafter(x, -HUGE_VAL));
}

double bl_johnson_cdf(const bl_johnson *self, double x)
{
    return bl_normal_cdf(bl_johnson_score(self, x));
}

double bl_johnson_sf(const bl_johnson *self, double x)
{
    return bl_normal_cdf(-bl_johnson_score(self, x));
}

double bl_johnson_pdf(const bl_johnson *self, double x)
{
    const double height = is_curve(self) ? bl_normal_pdf(bl_johnson_score(self, x)) : 0;
    if (height * self->delta == 0) {
        return 0;
    }
    return height * self->delta * translations[self->family].slope(x - self->xi, self->lambda);
}

double bl_johnson_quantile(const bl_johnson *self, double p)
{
    return bl_johnson_transform(self, bl_normal_quantile(p));
}
