/* Johnson distributions as Lua objects. */
#include <stdlib.h>

#include "base/sort.h"
#include "bind/module.h"
#include "bind/support.h"
#include "dist/goodness.h"
#include "dist/johnson_fit.h"

enum { SAMPLE_MAX = 100000000, DRAWS_PER_STEP = 1 << 16 };

#define ANY_NUMBER BL_BETWEEN(-HUGE_VAL, HUGE_VAL)

typedef struct {
    bl_johnson_fitted fit;
    size_t count; /* of the values fitted; 0 for a distribution given by its parameters */
} johnson_object;

static const bl_lua_class johnson_class;

static const bl_johnson *check_johnson(lua_State *L)
{
    const johnson_object *self = bl_lua_check(L, 1, &johnson_class);
    return &self->fit.distribution;
}

static int push_johnson(lua_State *L, johnson_object value)
{
    johnson_object *self = bl_lua_new_zeroed(L, &johnson_class, sizeof *self);
    *self = value;
    return 1;
}

static const double *check_sorted(lua_State *L, int index, size_t *count)
{
    double *values = bl_lua_numbers(L, index, "values", BL_ANY_FINITE, count);
    if (*count == 0) {
        bl_lua_fail(L, "there are no values; give at least one");
    }
    bl_error error;
    bl_lua_raise_if(L, bl_sort_reals(values, *count, &error), &error);
    return values;
}

/* Making and fitting */

static int johnson_new(lua_State *L)
{
    static const char *const keys[] = {"family", "gamma", "delta", "xi",
                                       "lambda", "lower", "upper", NULL};
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    const size_t family =
        bl_lua_option_choice(options, "family", BL_JOHNSON_FAMILIES,
                             BL_CHOICES(bl_johnson_family_names, bl_johnson_family_names));
    if (family == BL_JOHNSON_FAMILIES) {
        bl_lua_fail(L, "a Johnson distribution needs a family: SN, SL, SB or SU");
    }
    const bl_johnson distribution = {
        .family = (bl_johnson_family)family,
        .gamma = bl_lua_option_number(options, "gamma", 0, BL_ANY_FINITE),
        .delta = bl_lua_option_number(options, "delta", 1, BL_POSITIVE),
        .xi = bl_lua_option_number(options, "xi", 0, BL_ANY_FINITE),
        .lambda =
            bl_lua_option_number(options, "lambda", family != BL_JOHNSON_CONSTANT, BL_ANY_FINITE),
        .lower = bl_lua_option_number(options, "lower", -HUGE_VAL, ANY_NUMBER),
        .upper = bl_lua_option_number(options, "upper", HUGE_VAL, ANY_NUMBER),
    };
    bl_error error;
    bl_lua_raise_if(L, bl_johnson_check(&distribution, &error), &error);
    return push_johnson(L, (johnson_object){.fit.distribution = distribution});
}

static bl_johnson_options check_fit_options(lua_State *L, int index)
{
    static const char *const keys[] = {"method", "family", "lower", "points", NULL};
    const bl_lua_options options = bl_lua_check_options(L, index, keys);
    const bl_lua_choices curves = {bl_johnson_family_names, sizeof bl_johnson_family_names[0],
                                   BL_JOHNSON_CURVES};
    const size_t family = bl_lua_option_choice(options, "family", BL_JOHNSON_CURVES, curves);
    const double lower =
        bl_lua_option_number(options, "lower", HUGE_VAL, BL_BETWEEN(-HUGE_VAL, DBL_MAX));
    return (bl_johnson_options){
        .method = (bl_johnson_method)bl_lua_option_choice(
            options, "method", BL_JOHNSON_DWLS,
            BL_CHOICES(bl_johnson_method_names, bl_johnson_method_names)),
        .has_family = family < BL_JOHNSON_CURVES,
        .family = (bl_johnson_family)family,
        .has_lower = lower < HUGE_VAL,
        .lower = lower,
        .points = (size_t)bl_lua_option_integer(options, "points", 0, BL_JOHNSON_POINTS_MIN,
                                                BL_JOHNSON_POINTS_MAX),
    };
}

static int johnson_fit(lua_State *L)
{
    const bl_johnson_options options = check_fit_options(L, 2);
    johnson_object result;
    const double *sorted = check_sorted(L, 1, &result.count);
    bl_error error;
    bl_lua_raise_if(L, bl_johnson_fit_sorted(sorted, result.count, &options, &result.fit, &error),
                    &error);
    return push_johnson(L, result);
}

/* Methods */

static int push_value(lua_State *L, double (*function)(const bl_johnson *, double),
                      const char *name, bl_lua_range range)
{
    const bl_johnson *self = check_johnson(L);
    lua_pushnumber(L, function(self, bl_lua_number(L, 2, name, range)));
    return 1;
}

static int johnson_cdf(lua_State *L)
{
    return push_value(L, bl_johnson_cdf, "x", ANY_NUMBER);
}

static int johnson_sf(lua_State *L)
{
    return push_value(L, bl_johnson_sf, "x", ANY_NUMBER);
}

static int johnson_pdf(lua_State *L)
{
    return push_value(L, bl_johnson_pdf, "x", ANY_NUMBER);
}

static int johnson_quantile(lua_State *L)
{
    return push_value(L, bl_johnson_quantile, "p", BL_BETWEEN(0, 1));
}

static int johnson_sample(lua_State *L)
{
    const bl_johnson self = *check_johnson(L);
    const int64_t count = bl_lua_integer(L, 2, "the count", 0, SAMPLE_MAX);
    const int64_t seed = lua_isnoneornil(L, 3) ? BL_DEFAULT_SEED
                                               : bl_lua_integer(L, 3, "seed", INT64_MIN, INT64_MAX);
    bl_random random = bl_random_stream((uint64_t)seed, 0);
    bl_lua_new_list(L, (size_t)count);
    for (int64_t place = 1; place <= count; place++) {
        lua_pushnumber(L, bl_johnson_draw(&self, &random));
        lua_rawseti(L, -2, place);
        if (place % DRAWS_PER_STEP == 0) {
            bl_error error;
            const double done = (double)place / (double)count;
            bl_lua_raise_if(L, bl_task_step(bl_lua_task(L), "sampling", done, &error), &error);
        }
    }
    return 1;
}

static int johnson_moments(lua_State *L)
{
    static const bl_lua_column fields[] = {
        {"mean", BL_SHOW_NUMBER},     {"variance", BL_SHOW_NUMBER}, {"skewness", BL_SHOW_NUMBER},
        {"kurtosis", BL_SHOW_NUMBER}, {NULL, BL_SHOW_TEXT},
    };
    const bl_moments moments = bl_johnson_moments(check_johnson(L));
    bl_lua_new_record(L, fields);
    bl_lua_set_number(L, "mean", moments.mean);
    bl_lua_set_number(L, "variance", moments.variance);
    bl_lua_set_number(L, "skewness", moments.skewness);
    bl_lua_set_number(L, "kurtosis", moments.kurtosis);
    return 1;
}

static void push_parameters(lua_State *L, bl_johnson self)
{
    static const bl_lua_column fields[] = {
        {"family", BL_SHOW_TEXT},  {"gamma", BL_SHOW_NUMBER},  {"delta", BL_SHOW_NUMBER},
        {"xi", BL_SHOW_NUMBER},    {"lambda", BL_SHOW_NUMBER}, {"lower", BL_SHOW_NUMBER},
        {"upper", BL_SHOW_NUMBER}, {NULL, BL_SHOW_TEXT},
    };
    bl_lua_new_record(L, fields);
    bl_lua_set_string(L, "family", bl_johnson_family_names[self.family]);
    bl_lua_set_number(L, "gamma", self.gamma);
    bl_lua_set_number(L, "delta", self.delta);
    bl_lua_set_number(L, "xi", self.xi);
    bl_lua_set_number(L, "lambda", self.lambda);
    bl_lua_set_number(L, "lower", isinf(self.lower) ? (double)NAN : self.lower);
    bl_lua_set_number(L, "upper", isinf(self.upper) ? (double)NAN : self.upper);
}

static int johnson_parameters(lua_State *L)
{
    push_parameters(L, *check_johnson(L));
    return 1;
}

static int johnson_goodness(lua_State *L)
{
    static const bl_lua_column fields[] = {
        {"count", BL_SHOW_COUNT}, {"ks", BL_SHOW_NUMBER}, {"ad", BL_SHOW_NUMBER},
        {"cvm", BL_SHOW_NUMBER},  {NULL, BL_SHOW_TEXT},
    };
    const bl_johnson self = *check_johnson(L);
    size_t count = 0;
    const double *sorted = check_sorted(L, 2, &count);
    bl_goodness goodness;
    bl_error error;
    bl_lua_raise_if(L, bl_johnson_goodness(&self, sorted, count, bl_lua_task(L), &goodness, &error),
                    &error);
    bl_lua_new_record(L, fields);
    bl_lua_set_count(L, "count", count);
    bl_lua_set_number(L, "ks", goodness.kolmogorov_smirnov);
    bl_lua_set_number(L, "ad", goodness.anderson_darling);
    bl_lua_set_number(L, "cvm", goodness.cramer_von_mises);
    return 1;
}

/* The parameters are fields too, along with how the fit went. */
static bool johnson_field(lua_State *L, const char *key)
{
    const johnson_object self = *(const johnson_object *)bl_lua_check(L, 1, &johnson_class);
    push_parameters(L, self.fit.distribution);
    if (self.count > 0) {
        const bl_johnson_fallback_text *fallback = &bl_johnson_fallback_texts[self.fit.fallback];
        bl_lua_set_count(L, "count", self.count);
        bl_lua_set_string(L, "method", bl_johnson_method_names[self.fit.method]);
        bl_lua_set_string(L, "fallback", fallback->name);
        bl_lua_set_string(L, "note", fallback->explanation);
    }
    return lua_getfield(L, -1, key) != LUA_TNIL;
}

/* The wording is in lua/burstlab/dist.lua. */
static int johnson_describe(lua_State *L)
{
    check_johnson(L);
    lua_getfield(L, 1, "render");
    lua_pushvalue(L, 1);
    lua_call(L, 1, 1);
    return 1;
}

static const bl_lua_class johnson_class = {
    .name = "distribution",
    .methods = (const luaL_Reg[]){{"cdf", johnson_cdf},
                                  {"sf", johnson_sf},
                                  {"pdf", johnson_pdf},
                                  {"quantile", johnson_quantile},
                                  {"sample", johnson_sample},
                                  {"moments", johnson_moments},
                                  {"parameters", johnson_parameters},
                                  {"goodness", johnson_goodness},
                                  {NULL, NULL}},
    .metamethods = (const luaL_Reg[]){{"__tostring", johnson_describe}, {NULL, NULL}},
    .free = free,
    .field = johnson_field,
};

/* The mean of some numbers and the half width of its 95% interval, for replicated runs. */
static int mean_interval(lua_State *L)
{
    size_t count = 0;
    const double *values = bl_lua_numbers(L, 1, "values", BL_ANY_FINITE, &count);
    bl_tally tally = {0};
    for (size_t i = 0; i < count; i++) {
        bl_tally_add(&tally, values[i]);
    }
    lua_pushnumber(L, tally.mean);
    lua_pushnumber(L, bl_tally_half_width(&tally));
    return 2;
}

/* bl.johnson is a table that can be called. */
void bl_lua_open_dist(lua_State *L)
{
    static const luaL_Reg functions[] = {{"mean_interval", mean_interval}, {NULL, NULL}};
    bl_lua_add_functions(L, "system", functions);
    bl_lua_define(L, &johnson_class);
    lua_newtable(L);
    lua_pushcfunction(L, johnson_fit);
    lua_setfield(L, -2, "fit");
    bl_lua_new_list(L, BL_JOHNSON_METHODS);
    for (size_t method = 0; method < BL_JOHNSON_METHODS; method++) {
        lua_pushstring(L, bl_johnson_method_names[method]);
        bl_lua_append(L);
    }
    lua_setfield(L, -2, "methods");
    lua_newtable(L);
    lua_pushcfunction(L, johnson_new);
    lua_setfield(L, -2, "__call");
    lua_setmetatable(L, -2);
    lua_setfield(L, -2, "johnson");
}
