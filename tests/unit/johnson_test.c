#include "support/unit.h"

#include "base/sort.h"
#include "dist/goodness.h"
#include "dist/johnson_fit.h"
#include "dist/normal.h"
#include "dist/ranks.h"

enum { COUNT = 200, STEPS = 200000 };

static const bl_johnson shapes[] = {
    {BL_JOHNSON_SN, 0.5, 2, 1, 3, -HUGE_VAL, HUGE_VAL},
    {BL_JOHNSON_SN, 0, 1, 1, 2, 0, HUGE_VAL},
    {BL_JOHNSON_SL, 0.3, 1.5, 2, 1, -HUGE_VAL, HUGE_VAL},
    {BL_JOHNSON_SL, 0.3, 1.5, 2, -4, -HUGE_VAL, HUGE_VAL},
    {BL_JOHNSON_SL, 0, 0.8, 0, -1, -20, -0.1},
    {BL_JOHNSON_SB, -1, 0.7, 5, 2, -HUGE_VAL, HUGE_VAL},
    {BL_JOHNSON_SB, 2, 0.05, 0, 1, -HUGE_VAL, HUGE_VAL},
    {BL_JOHNSON_SU, -1, 1.2, 0, 2, -HUGE_VAL, HUGE_VAL},
    {BL_JOHNSON_SU, -1, 1.2, 0, 2, 0, 30},
};

static void draw_sorted(const bl_johnson *shape, double *values, size_t count)
{
    bl_error error;
    bl_random random = bl_random_stream(1, 0);
    for (size_t i = 0; i < count; i++) {
        values[i] = bl_johnson_draw(shape, &random);
    }
    assert_ok(bl_sort_reals(values, count, &error));
}

static double midpoint_moment(const bl_johnson *shape, double centre, int power)
{
    double sum = 0;
    for (size_t step = 0; step < STEPS; step++) {
        const double z = -14 + 28 * ((double)step + 0.5) / STEPS;
        sum += pow(bl_johnson_transform(shape, z) - centre, power) * bl_normal_pdf(z);
    }
    return sum * 28 / STEPS;
}

UNIT_TEST(moments_agree_with_the_midpoint_rule)
{
    for (size_t i = 0; i < BL_COUNT(shapes); i++) {
        const bl_moments moments = bl_johnson_moments(&shapes[i]);
        const double mean = midpoint_moment(&shapes[i], 0, 1);
        const double variance = midpoint_moment(&shapes[i], mean, 2);
        assert_relative(moments.mean, mean, 1e-7);
        assert_relative(moments.variance, variance, 1e-7);
        assert_near(moments.skewness, midpoint_moment(&shapes[i], mean, 3) / pow(variance, 1.5),
                    1e-6);
        assert_relative(moments.kurtosis,
                        midpoint_moment(&shapes[i], mean, 4) / (variance * variance), 1e-6);
    }
}

UNIT_TEST(the_density_is_the_slope_of_the_cdf_that_the_quantile_inverts)
{
    for (size_t i = 0; i < BL_COUNT(shapes); i++) {
        const double low = bl_johnson_quantile(&shapes[i], 0.6 - 1e-5);
        const double middle = bl_johnson_quantile(&shapes[i], 0.6);
        const double high = bl_johnson_quantile(&shapes[i], 0.6 + 1e-5);
        assert_relative(bl_johnson_cdf(&shapes[i], middle), 0.6, 1e-12);
        assert_relative(bl_johnson_sf(&shapes[i], middle), 0.4, 1e-12);
        assert_relative(bl_johnson_pdf(&shapes[i], middle), 2e-5 / (high - low), 1e-6);
    }
}

UNIT_TEST(goodness_agrees_with_the_textbook_sums)
{
    const bl_johnson *shape = &shapes[7];
    double values[COUNT];
    draw_sorted(shape, values, COUNT);
    values[11] = values[10];
    bl_goodness expected = {0, -COUNT, 1.0 / (12 * COUNT)};
    for (size_t i = 0; i < COUNT; i++) {
        const double u = bl_johnson_cdf(shape, values[i]);
        const double middle = ((double)i + 0.5) / COUNT;
        expected.kolmogorov_smirnov =
            fmax(expected.kolmogorov_smirnov, fabs(u - middle) + 0.5 / COUNT);
        expected.cramer_von_mises += (u - middle) * (u - middle);
        expected.anderson_darling -=
            2 * middle * log(u * bl_johnson_sf(shape, values[COUNT - 1 - i]));
    }
    bl_error error;
    bl_goodness found;
    assert_ok(bl_johnson_goodness(shape, values, COUNT, &(bl_task){0}, &found, &error));
    assert_relative(found.kolmogorov_smirnov, expected.kolmogorov_smirnov, 1e-12);
    assert_relative(found.cramer_von_mises, expected.cramer_von_mises, 1e-10);
    assert_relative(found.anderson_darling, expected.anderson_darling, 1e-9);
}

UNIT_TEST(thinned_ranks_keep_both_ends_and_all_the_weight)
{
    double values[COUNT];
    draw_sorted(&shapes[1], values, COUNT);
    bl_ranks ranks;
    bl_ranks_take(&ranks, values, COUNT, 32, 0);
    double shares = 0;
    for (size_t i = 0; i < ranks.count; i++) {
        assert_true(i == 0 || ranks.points[i].level > ranks.points[i - 1].level);
        shares += ranks.points[i].share;
    }
    assert_in_range(ranks.count, 16, 32);
    assert_true(ranks.tied && ranks.points[0].value == 0);
    assert_true(ranks.points[ranks.count - 1].value == values[COUNT - 1]);
    assert_relative(shares, COUNT / (COUNT + 1.0), 1e-12);
}

UNIT_TEST(a_fit_honours_its_lower_bound_and_refuses_what_it_cannot_fit)
{
    double values[] = {9, 1, 2, 1.5, 30, 4, 3, 7};
    bl_error error;
    bl_johnson_fitted fit;
    bl_johnson_options options = {
        .has_family = true, .family = BL_JOHNSON_SN, .has_lower = true, .lower = 1};
    assert_ok(bl_johnson_fit(values, BL_COUNT(values), &options, &fit, &error));
    assert_near(bl_johnson_quantile(&fit.distribution, 0), 1, 0);
    options.lower = 2;
    assert_fails(bl_johnson_fit(values, BL_COUNT(values), &options, &fit, &error), BL_INVALID,
                 "below the lower bound");
    assert_fails(bl_johnson_fit(values, 0, &options, &fit, &error), BL_INVALID, "no values");
    values[3] = (double)NAN;
    assert_fails(bl_johnson_fit(values, BL_COUNT(values), &options, &fit, &error), BL_INVALID,
                 "cannot fit");
}

UNIT_TEST(json_keeps_every_digit)
{
    bl_error error;
    for (size_t i = 0; i < BL_COUNT(shapes); i++) {
        json_t *json = bl_johnson_to_json(&shapes[i]);
        bl_johnson read;
        assert_ok(bl_johnson_from_json(json, &read, &error));
        assert_int_equal(read.family, shapes[i].family);
        assert_memory_equal(&read.gamma, &shapes[i].gamma,
                            sizeof read - offsetof(bl_johnson, gamma));
        json_decref(json);
    }
}

UNIT_TEST(damaged_json_is_refused)
{
    static const char *const cases[][3] = {{"delta", "0", "delta must be above 0"},
                                           {"family", "\"SX\"", "no Johnson family"},
                                           {"xi", "\"one\"", "not a Johnson distribution"},
                                           {"upper", "-1", "must not exceed"}};
    for (size_t i = 0; i < BL_COUNT(cases); i++) {
        json_t *json = bl_johnson_to_json(&shapes[1]);
        json_object_set_new(json, cases[i][0], json_loads(cases[i][1], JSON_DECODE_ANY, NULL));
        bl_error error;
        bl_johnson read;
        assert_fails(bl_johnson_from_json(json, &read, &error), BL_BAD_INPUT, cases[i][2]);
        json_decref(json);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(moments_agree_with_the_midpoint_rule),
        cmocka_unit_test(the_density_is_the_slope_of_the_cdf_that_the_quantile_inverts),
        cmocka_unit_test(goodness_agrees_with_the_textbook_sums),
        cmocka_unit_test(thinned_ranks_keep_both_ends_and_all_the_weight),
        cmocka_unit_test(a_fit_honours_its_lower_bound_and_refuses_what_it_cannot_fit),
        cmocka_unit_test(json_keeps_every_digit),
        cmocka_unit_test(damaged_json_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
