#include "spec/builtins.h"

#include <gsl/gsl_randist.h>
#include <string.h>

#define UNDEFINED ((double)NAN)

static double floor_divide(const double *x, bl_random *random)
{
    (void)random;
    return floor(bl_spec_divide(x[0], x[1]));
}

/* With the divisor's sign, as in Lua. */
static double modulo(const double *x, bl_random *random)
{
    (void)random;
    const double rest = fmod(x[0], x[1]);
    return rest != 0 && (rest < 0) != (x[1] < 0) ? rest + x[1] : rest;
}

static double power(const double *x, bl_random *random)
{
    (void)random;
    return pow(x[0] + 0.0, x[1]);
}

static double absolute(const double *x, bl_random *random)
{
    (void)random;
    return fabs(x[0]);
}

static double round_up(const double *x, bl_random *random)
{
    (void)random;
    return ceil(x[0]);
}

static double round_down(const double *x, bl_random *random)
{
    (void)random;
    return floor(x[0]);
}

static double exponent(const double *x, bl_random *random)
{
    (void)random;
    return exp(x[0]);
}

static double logarithm(const double *x, bl_random *random)
{
    (void)random;
    return log(x[0]);
}

static double root(const double *x, bl_random *random)
{
    (void)random;
    return sqrt(x[0]);
}

static double sine(const double *x, bl_random *random)
{
    (void)random;
    return sin(x[0]);
}

static double least(const double *x, bl_random *random)
{
    (void)random;
    return x[1] < x[0] ? x[1] : x[0];
}

static double most(const double *x, bl_random *random)
{
    (void)random;
    return x[0] < x[1] ? x[1] : x[0];
}

static double chance(const double *x, bl_random *random)
{
    return x[0] >= 0 && x[0] <= 1 ? (double)(bl_random_uniform(random) < x[0]) : UNDEFINED;
}

static double whole_between(const double *x, bl_random *random)
{
    if (!(x[0] <= x[1]) || x[0] != floor(x[0]) || x[1] != floor(x[1])) {
        return UNDEFINED;
    }
    return x[0] + floor(bl_random_uniform(random) * (x[1] - x[0] + 1));
}

static double uniform(const double *x, bl_random *random)
{
    return x[0] <= x[1] ? x[0] + bl_random_uniform(random) * (x[1] - x[0]) : UNDEFINED;
}

static double exponential(const double *x, bl_random *random)
{
    return x[0] >= 0 ? bl_random_exponential(random, x[0]) : UNDEFINED;
}

static double normal(const double *x, bl_random *random)
{
    return x[1] >= 0 ? x[0] + x[1] * bl_random_normal(random) : UNDEFINED;
}

static double lognormal(const double *x, bl_random *random)
{
    return exp(normal(x, random));
}

static double gamma_variate(const double *x, bl_random *random)
{
    const gsl_rng view = bl_random_for_gsl(random);
    return x[0] > 0 && isfinite(x[0]) && x[1] >= 0 ? gsl_ran_gamma(&view, x[0], x[1]) : UNDEFINED;
}

static double weibull(const double *x, bl_random *random)
{
    return x[0] > 0 && x[1] >= 0 ? x[1] * pow(bl_random_exponential(random, 1), 1 / x[0])
                                 : UNDEFINED;
}

static double pareto(const double *x, bl_random *random)
{
    return x[0] > 0 && x[1] > 0 ? x[1] * pow(bl_random_uniform(random), -1 / x[0]) : UNDEFINED;
}

static double triangular(const double *x, bl_random *random)
{
    if (!(x[0] <= x[1] && x[1] <= x[2])) {
        return UNDEFINED;
    }
    const double width = x[2] - x[0];
    const double place = bl_random_uniform(random) * width;
    return place < x[1] - x[0] ? x[0] + sqrt(place * (x[1] - x[0]))
                               : x[2] - sqrt((width - place) * (x[2] - x[1]));
}

static double geometric(const double *x, bl_random *random)
{
    return x[0] > 0 && x[0] <= 1 ? 1 + floor(log(bl_random_uniform(random)) / log1p(-x[0]))
                                 : UNDEFINED;
}

static double poisson(const double *x, bl_random *random)
{
    const gsl_rng view = bl_random_for_gsl(random);
    return x[0] >= 0 && x[0] <= 1e9 ? (double)gsl_ran_poisson(&view, x[0]) : UNDEFINED;
}

const bl_spec_builtin bl_spec_builtins[] = {
    {"//", 2, BL_GIVES_SAME, floor_divide, NULL, false},
    {"%", 2, BL_GIVES_SAME, modulo, NULL, false},
    {"^", 2, BL_GIVES_REAL, power, NULL, false},
    {"abs", 1, BL_GIVES_SAME, absolute, NULL, false},
    {"ceil", 1, BL_GIVES_INTEGER, round_up, NULL, false},
    {"floor", 1, BL_GIVES_INTEGER, round_down, NULL, false},
    {"exp", 1, BL_GIVES_REAL, exponent, NULL, false},
    {"log", 1, BL_GIVES_REAL, logarithm, NULL, false},
    {"sqrt", 1, BL_GIVES_REAL, root, NULL, false},
    {"sin", 1, BL_GIVES_REAL, sine, NULL, false},
    {"min", 2, BL_GIVES_LEAST, least, NULL, false},
    {"max", 2, BL_GIVES_MOST, most, NULL, false},
    {"chance", 1, BL_GIVES_BOOLEAN, chance, "a probability from 0 to 1", true},
    {"random", 2, BL_GIVES_INTEGER, whole_between, "whole numbers, the lower first", false},
    {"uniform", 2, BL_GIVES_REAL, uniform, "the lower bound first", false},
    {"exponential", 1, BL_GIVES_REAL, exponential, "a mean of 0 or more", true},
    {"normal", 2, BL_GIVES_REAL, normal, "a deviation of 0 or more", false},
    {"lognormal", 2, BL_GIVES_REAL, lognormal, "a sigma of 0 or more", true},
    {"gamma", 2, BL_GIVES_REAL, gamma_variate, "a positive shape and scale", true},
    {"weibull", 2, BL_GIVES_REAL, weibull, "a positive shape and scale", true},
    {"pareto", 2, BL_GIVES_REAL, pareto, "a positive shape and least value", true},
    {"triangular", 3, BL_GIVES_REAL, triangular, "least <= mode <= most", false},
    {"geometric", 1, BL_GIVES_INTEGER, geometric, "a probability above 0, up to 1", true},
    {"poisson", 1, BL_GIVES_INTEGER, poisson, "a mean from 0 to 1e9", true},
    {NULL, 0, BL_GIVES_REAL, NULL, NULL, false},
};

const bl_spec_builtin *bl_spec_find_builtin(const char *name)
{
    for (const bl_spec_builtin *builtin = bl_spec_builtins; builtin->name != NULL; builtin++) {
        if (strcmp(builtin->name, name) == 0) {
            return builtin;
        }
    }
    return NULL;
}
