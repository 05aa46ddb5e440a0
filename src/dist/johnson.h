/*
 * The Johnson translation system (Johnson, 1949): gamma + delta g((X - xi) / lambda) is standard
 * normal. A distribution is a plain value. It may be held within bounds: whatever would fall beyond
 * a bound falls on it, which keeps a time from going negative and lets tied values be an atom.
 */
#ifndef BL_DIST_JOHNSON_H
#define BL_DIST_JOHNSON_H

#include <jansson.h>

#include "base/error.h"
#include "base/random.h"
#include "base/statistics.h"

typedef enum {
    BL_JOHNSON_SN,       /* normal: g is the identity */
    BL_JOHNSON_SL,       /* lognormal: g is log; a negative lambda mirrors it */
    BL_JOHNSON_SB,       /* bounded: g is logit */
    BL_JOHNSON_SU,       /* unbounded: g is asinh */
    BL_JOHNSON_ST,       /* SB as delta vanishes: xi with chance Phi(gamma), else xi + lambda */
    BL_JOHNSON_CONSTANT, /* always xi */
} bl_johnson_family;

enum { BL_JOHNSON_CURVES = BL_JOHNSON_SU + 1, BL_JOHNSON_FAMILIES = BL_JOHNSON_CONSTANT + 1 };

extern const char *const bl_johnson_family_names[BL_JOHNSON_FAMILIES];

typedef struct {
    bl_johnson_family family;
    double gamma;
    double delta;
    double xi;
    double lambda;
    double lower; /* -INFINITY for none */
    double upper; /* INFINITY for none */
} bl_johnson;

/* Without bounds. */
bl_johnson bl_johnson_make(bl_johnson_family family, double gamma, double delta, double xi,
                           double lambda);
bl_johnson bl_johnson_constant(double value);

/* Everything below takes a distribution that passes, and then never returns NaN. */
BL_MUST_CHECK bl_status bl_johnson_check(const bl_johnson *self, bl_error *error);

/* The value whose normal score is z. It never decreases with z. */
double bl_johnson_transform(const bl_johnson *self, double z);

static inline double bl_johnson_draw(const bl_johnson *self, bl_random *random)
{
    return bl_johnson_transform(self, bl_random_normal(random));
}

/* The z for which P(X <= x) = Phi(z), and that for P(X < x). They differ at an atom. */
double bl_johnson_score(const bl_johnson *self, double x);
double bl_johnson_score_before(const bl_johnson *self, double x);

double bl_johnson_cdf(const bl_johnson *self, double x);
double bl_johnson_sf(const bl_johnson *self, double x);

/* The density of the continuous part: atoms add nothing to it. */
double bl_johnson_pdf(const bl_johnson *self, double x);

/* For p from 0 to 1. */
double bl_johnson_quantile(const bl_johnson *self, double p);

/* Bounds included. A moment too large for a double is infinite. */
bl_moments bl_johnson_moments(const bl_johnson *self);

/* NULL when out of memory. */
json_t *bl_johnson_to_json(const bl_johnson *self);

/* Anything but a sound distribution is BL_BAD_INPUT. */
BL_MUST_CHECK bl_status bl_johnson_from_json(json_t *json, bl_johnson *result, bl_error *error);

#endif
