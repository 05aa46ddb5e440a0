#include "support/unit.h"

#include "queueing/lattice.h"
#include "queueing/solve.h"
#include "queueing/wide.h"

static const bl_job_class classes[] = {
    {.name = "a", .population = 2, .think = 1},
    {.name = "b", .population = 9},
    {.name = "c", .population = 3},
};
static const double demands[] = {1, 2, 3};
static const bl_station stations[] = {{"s", BL_STATION_SERVERS, 2, NULL, demands}};
static const bl_network network = {BL_COUNT(classes), BL_COUNT(stations), classes, stations};

UNIT_TEST(wide_numbers_keep_their_digits_far_past_a_double)
{
    bl_wide factorial = bl_wide_of(1);
    bl_wide previous = factorial;
    bl_wide power = bl_wide_of(1);
    bl_wide series = bl_wide_of(1);
    for (int n = 1; n <= 5000; n++) {
        previous = factorial;
        factorial = bl_wide_multiply(factorial, bl_wide_of(n));
        power = bl_wide_multiply(power, bl_wide_of(3));
        series = bl_wide_add(series, power);
    }
    assert_relative(bl_wide_ratio(factorial, previous), 5000.0, 1e-15);
    assert_relative(bl_wide_ratio(series, power), 1.5, 1e-14);
    assert_near(bl_wide_ratio(bl_wide_add((bl_wide){0}, power), power), 1, 0);
    assert_near(bl_wide_ratio(power, factorial), 0, 0);
}

UNIT_TEST(the_ring_holds_one_slice_and_still_every_neighbour)
{
    bl_error error;
    bl_closed closed;
    assert_ok(bl_closed_init(&network, &(bl_task){0}, &closed, &error));
    bl_lattice lattice = bl_lattice_start(&closed);
    uint32_t ring[3 * 4 + 1][3];
    assert_int_equal(lattice.slots, BL_COUNT(ring));
    do {
        for (size_t c = 0; c < closed.class_count; c++) {
            for (size_t other = 0; lattice.at[c] > 0 && other < closed.class_count; other++) {
                assert_int_equal(ring[bl_lattice_before(&lattice, c)][other],
                                 lattice.at[other] - (other == c));
            }
        }
        memcpy(ring[lattice.slot], lattice.at, sizeof ring[0]);
    } while (bl_lattice_next(&lattice));
    assert_int_equal(lattice.visited + 1, 3 * 10 * 4);
    bl_closed_release(&closed);
}

/* Creeps or swings towards 2, by the factor in the context. */
static void approach_two(void *context, const double *from, double *to)
{
    *to = fmin(2 * pow(*from / 2, *(const double *)context), 8);
}

UNIT_TEST(fixed_points_are_found_where_plain_iteration_creeps_or_swings)
{
    double factors[] = {0.999, -1, -3};
    for (size_t i = 0; i < BL_COUNT(factors); i++) {
        bl_error error;
        bl_convergence convergence = {.tolerance = 1e-11, .limit = 2000};
        const bl_map map = {"the test", 1, &factors[i], approach_two};
        double value = 1.9;
        assert_ok(bl_fixed_point(&map, &value, &convergence, &(bl_task){0}, &error));
        assert_relative(value, 2.0, 1e-7);
    }
}

static void square(void *context, const double *from, double *to)
{
    (void)context;
    *to = *from * *from;
}

UNIT_TEST(an_overflow_is_no_fixed_point)
{
    bl_error error;
    bl_convergence convergence = BL_DEFAULT_CONVERGENCE;
    const bl_map map = {"the test", 1, NULL, square};
    double value = 1e100;
    assert_fails(bl_fixed_point(&map, &value, &convergence, &(bl_task){0}, &error),
                 BL_NO_CONVERGENCE, "range of numbers");
}

UNIT_TEST(every_method_stops_when_asked)
{
    const atomic_bool cancel = true;
    const bl_task task = {.cancel = &cancel};
    double room[BL_COUNT(classes) * 5] = {0};
    assert_int_equal(bl_measures_size(&network), BL_COUNT(room));
    const bl_measures measures = bl_measures_in(&network, room);
    for (bl_mva_method method = 0; method <= BL_MVA_AUTO; method++) {
        bl_error error;
        bl_mva_run run = {method, BL_DEFAULT_CONVERGENCE};
        assert_fails(bl_mva_solve(&network, &run, &task, &measures, &error), BL_CANCELLED,
                     "interrupted");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wide_numbers_keep_their_digits_far_past_a_double),
        cmocka_unit_test(the_ring_holds_one_slice_and_still_every_neighbour),
        cmocka_unit_test(fixed_points_are_found_where_plain_iteration_creeps_or_swings),
        cmocka_unit_test(an_overflow_is_no_fixed_point),
        cmocka_unit_test(every_method_stops_when_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
