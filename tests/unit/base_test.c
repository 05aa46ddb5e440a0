#include "support/unit.h"

#include <stdlib.h>

#include "base/event_list.h"
#include "base/names.h"
#include "base/random.h"
#include "base/sort.h"
#include "base/statistics.h"
#include "base/task.h"
#include "base/text.h"
#include "base/time.h"

enum { MANY = 5000 };

static int compare_integers(const void *a, const void *b)
{
    const int64_t left = *(const int64_t *)a;
    const int64_t right = *(const int64_t *)b;
    return (left > right) - (left < right);
}

UNIT_TEST(sorting_agrees_with_qsort_and_is_stable)
{
    static int64_t original[MANY];
    static int64_t keys[MANY];
    static int64_t expected[MANY];
    static uint32_t rows[MANY];
    bl_error error;
    for (unsigned round = 0; round < 64; round++) {
        bl_random random = bl_random_stream(1, round);
        const size_t count = bl_random_below(&random, round % 2 ? MANY : 100);
        for (size_t i = 0; i < count; i++) {
            original[i] = keys[i] = expected[i] = (int64_t)(bl_random_bits(&random) >> round) - 9;
            rows[i] = (uint32_t)i;
        }
        qsort(expected, count, sizeof *expected, compare_integers);
        assert_ok(bl_sort_rows(keys, rows, count, &error));
        for (size_t i = 0; i < count; i++) {
            assert_true(keys[i] == expected[i] && original[rows[i]] == keys[i]);
            assert_true(i == 0 || keys[i - 1] < keys[i] || rows[i - 1] < rows[i]);
        }
    }
}

UNIT_TEST(reals_sort_across_zero)
{
    double values[] = {2.5, -1e300, 0, -0.25, HUGE_VAL, 1e-300};
    const double expected[] = {-1e300, -0.25, 0, 1e-300, 2.5, HUGE_VAL};
    bl_error error;
    assert_ok(bl_sort_reals(values, BL_COUNT(values), &error));
    assert_memory_equal(values, expected, sizeof values);
}

UNIT_TEST(events_leave_by_key_then_order)
{
    bl_event_list list = {0};
    bl_random random = bl_random_stream(2, 0);
    bl_error error;
    for (uint64_t i = 0; i < MANY; i++) {
        const int64_t key = bl_event_key(bl_random_below(&random, 300) / 7.0);
        assert_ok(bl_event_list_push(&list, (bl_scheduled){key, i, {i}}, &error));
    }
    bl_scheduled last = bl_event_list_pop(&list);
    for (size_t i = 1; i < MANY; i++) {
        const bl_scheduled next = bl_event_list_pop(&list);
        assert_true(bl_event_key_time(last.key) < bl_event_key_time(next.key) ||
                    (last.key == next.key && last.order < next.order));
        last = next;
    }
    assert_null(bl_event_list_first(&list));
    bl_event_list_release(&list);
}

/* By hand from the definition: rotl(1 + 4, 23) + 1, then the same on the next state. */
UNIT_TEST(the_generator_is_xoshiro256_plus_plus)
{
    bl_random random = {{1, 2, 3, 4}};
    assert_int_equal(bl_random_bits(&random), 41943041);
    assert_int_equal(bl_random_bits(&random), 58720359);
}

UNIT_TEST(every_bit_of_a_seed_counts)
{
    bl_random zero = bl_random_stream(0, 0);
    const uint64_t first = bl_random_bits(&zero);
    for (unsigned bit = 0; bit < 64; bit++) {
        bl_random by_seed = bl_random_stream(UINT64_C(1) << bit, 0);
        bl_random by_stream = bl_random_stream(0, UINT64_C(1) << bit);
        assert_int_not_equal(bl_random_bits(&by_seed), first);
        assert_int_not_equal(bl_random_bits(&by_stream), first);
    }
}

UNIT_TEST(statistics_match_hand_values)
{
    const double values[] = {1, 2, 3, 10};
    bl_tally tally = {0};
    for (size_t i = 0; i < BL_COUNT(values); i++) {
        bl_tally_add(&tally, values[i]);
    }
    assert_relative(bl_tally_variance(&tally), 50.0 / 3, 1e-12);
    assert_relative(bl_tally_half_width(&tally), 3.182446305 * sqrt(50.0 / 12), 1e-9);
    const bl_moments moments = bl_sample_moments(values, BL_COUNT(values));
    assert_relative(moments.skewness, 45 / pow(12.5, 1.5), 1e-12);
    assert_relative(moments.kurtosis, 348.5 / (12.5 * 12.5), 1e-12);
}

UNIT_TEST(names_keep_their_numbers_as_the_table_grows)
{
    bl_names *names = bl_names_new();
    bl_error error;
    uint32_t number = 0;
    for (uint32_t i = 0; i < 2 * MANY; i++) {
        bl_error name;
        bl_error_set(&name, "file %u", i % MANY);
        assert_ok(bl_names_intern(names, name.message, strlen(name.message), &number, &error));
        assert_int_equal(number, i % MANY);
        assert_string_equal(bl_names_text(names, number), name.message);
    }
    assert_fails(bl_names_intern(names, "\xe9t\xe9", 3, &number, &error), BL_BAD_INPUT, "UTF-8");
    bl_names_free(names);
}

static bl_status fail_from_1000(void *context, size_t item, const bl_worker *worker,
                                bl_error *error)
{
    (void)worker;
    ((bool *)context)[item] = true;
    return item < 1000 ? BL_OK : BL_FAIL(error, BL_INVALID, "item %zu failed", item);
}

UNIT_TEST(a_loop_reports_its_lowest_failure_or_the_cancel)
{
    static bool done[MANY];
    atomic_bool cancel = false;
    const bl_task task = {.threads = 4, .cancel = &cancel};
    bl_error error;
    assert_fails(bl_task_for_each(&task, "", MANY, fail_from_1000, done, &error), BL_INVALID,
                 "item 1000 ");
    assert_null(memchr(done, false, 1000));
    cancel = true;
    assert_fails(bl_task_for_each(&task, "", 10, fail_from_1000, done, &error), BL_CANCELLED,
                 "interrupted");
}

UNIT_TEST(times_and_text_show_as_people_read_them)
{
    assert_int_equal(bl_time_from_seconds(1700000000.25), INT64_C(1700000000250000000));
    const bl_duration_text shown[] = {bl_duration_format(0.25), bl_duration_format(0.99999),
                                      bl_duration_format(7200)};
    assert_string_equal(shown[0].text, "250ms");
    assert_string_equal(shown[1].text, "1s");
    assert_string_equal(shown[2].text, "2h");
    const bl_glyph glyphs[] = {bl_text_glyph("\x1b[2J", 4, false),
                               bl_text_glyph("\xc2\x9b", 2, false),
                               bl_text_glyph("\xff", 1, false)};
    assert_string_equal(glyphs[0].shown, "\\x1b");
    assert_string_equal(glyphs[1].shown, "\\u009b");
    assert_string_equal(glyphs[2].shown, "\\xff");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sorting_agrees_with_qsort_and_is_stable),
        cmocka_unit_test(reals_sort_across_zero),
        cmocka_unit_test(events_leave_by_key_then_order),
        cmocka_unit_test(the_generator_is_xoshiro256_plus_plus),
        cmocka_unit_test(every_bit_of_a_seed_counts),
        cmocka_unit_test(statistics_match_hand_values),
        cmocka_unit_test(names_keep_their_numbers_as_the_table_grows),
        cmocka_unit_test(a_loop_reports_its_lowest_failure_or_the_cancel),
        cmocka_unit_test(times_and_text_show_as_people_read_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
